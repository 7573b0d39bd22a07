package dev.jlua.suite.embedding;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.Lua;
import dev.jlua.suite.fixture.Project;
import dev.jlua.tools.HeapReport;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/**
 * Checks the examples, the links and the names of tests in the README and the docs.
 *
 * <p>A {@code java} block is the body of a method, and a {@code text} block right after it is what
 * it prints. A block whose first line names a file is a whole program, which the tutorial's own
 * test runs.
 */
@Isolated("it replaces System.out")
class DocumentationTest {
  private static final Pattern EXAMPLE =
      Pattern.compile(
          "^```java\\R(?!// \\w+\\.java$)(.*?)^```$(?:\\s*^```text\\R(.*?)^```$)?",
          Pattern.DOTALL | Pattern.MULTILINE);
  private static final Pattern IMPORT = Pattern.compile("^import .*;$", Pattern.MULTILINE);
  private static final Pattern TEST_NAME = Pattern.compile("\\b([A-Z]\\w+Test)\\b(?:\\.(\\w+))?");
  private static final Pattern LINK = Pattern.compile("]\\(([\\w./-]*)(?:#([^)]+))?\\)");
  private static final Pattern HEADING = Pattern.compile("^#+ (.*)$", Pattern.MULTILINE);
  private static final Path DEVELOPMENT_PAGE = Project.path("docs/development.md");
  private static final String USUAL_IMPORTS =
      """
      import dev.jlua.*; import java.io.*; import java.nio.file.*; import java.time.*;
      import java.util.*; import java.util.concurrent.*; import java.util.function.*;
      import javax.script.*;
      """;

  private record Example(String place, String className, String output) {}

  @TempDir Path folder;

  @TestFactory
  Stream<DynamicTest> everyJavaExampleRuns() throws Exception {
    List<Example> examples = new ArrayList<>();
    for (Path page : pages()) {
      String text = Files.readString(page);
      for (Matcher block = EXAMPLE.matcher(text); block.find(); ) {
        long line = text.substring(0, block.start()).lines().count() + 1;
        String name = page.getFileName().toString().replaceAll("\\W", "_") + "_" + line;
        Files.writeString(folder.resolve(name + ".java"), asClass(name, block.group(1)));
        examples.add(new Example(page.getFileName() + ":" + line, name, block.group(2)));
      }
    }
    assertThat(examples).isNotEmpty();
    compile(examples);
    return examples.stream()
        .map(example -> DynamicTest.dynamicTest(example.place(), () -> run(example)));
  }

  @Test
  void everyTestThatTheDevelopmentPageNamesExists() throws IOException {
    List<MatchResult> names =
        TEST_NAME.matcher(Files.readString(DEVELOPMENT_PAGE)).results().toList();
    assertThat(names).isNotEmpty();
    Map<String, String> sources = testSources();
    for (MatchResult name : names) {
      String source = sources.get(name.group(1) + ".java");
      assertThat(source).as(name.group()).isNotNull();
      if (name.group(2) != null) {
        assertThat(source.contains(" void " + name.group(2) + "(")).as(name.group()).isTrue();
      }
    }
  }

  @Test
  void onlyTheDevelopmentPageNamesTests() throws IOException {
    for (Path page : pages()) {
      if (!page.equals(DEVELOPMENT_PAGE)) {
        assertThat(TEST_NAME.matcher(Files.readString(page)).results().map(MatchResult::group))
            .as("%s", page)
            .isEmpty();
      }
    }
  }

  @Test
  void everyLinkLeadsToAFileAndAHeading() throws IOException {
    for (Path page : pages()) {
      for (MatchResult link : LINK.matcher(Files.readString(page)).results().toList()) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        assertThat(target).as("%s in %s", link.group(), page).exists();
        if (link.group(2) != null) {
          assertThat(anchors(target)).as("%s in %s", link.group(), page).contains(link.group(2));
        }
      }
    }
  }

  private static List<String> anchors(Path page) throws IOException {
    return HEADING
        .matcher(Files.readString(page))
        .results()
        .map(heading -> heading.group(1).toLowerCase(Locale.ROOT))
        .map(title -> title.replaceAll("[^\\w -]", "").replace(' ', '-'))
        .toList();
  }

  /** The text of every module's test classes, by file name. Namesakes are joined. */
  private static Map<String, String> testSources() throws IOException {
    Map<String, String> sources = new HashMap<>();
    try (Stream<Path> modules = Files.list(Project.root())) {
      for (Path tests : modules.map(module -> module.resolve("src/test/java")).toList()) {
        try (Stream<Path> files = Files.isDirectory(tests) ? Files.walk(tests) : Stream.empty()) {
          for (Path file : files.filter(Files::isRegularFile).toList()) {
            sources.merge(file.getFileName().toString(), Files.readString(file), String::concat);
          }
        }
      }
    }
    return sources;
  }

  private static List<Path> pages() throws IOException {
    try (Stream<Path> top = Files.list(Project.root());
        Stream<Path> docs = Files.walk(Project.path("docs"))) {
      return Stream.concat(top, docs)
          .filter(file -> file.toString().endsWith(".md"))
          .sorted()
          .toList();
    }
  }

  private static String asClass(String name, String block) {
    StringBuilder source = new StringBuilder(USUAL_IMPORTS);
    IMPORT.matcher(block).results().forEach(found -> source.append(found.group()));
    String body = IMPORT.matcher(block).replaceAll("");
    return source
        + "public class %s { public static void run() throws Exception {%n%s}}"
            .formatted(name, body);
  }

  private void compile(List<Example> examples) throws Exception {
    List<String> words =
        new ArrayList<>(List.of("-proc:none", "-encoding", "UTF-8", "-d", folder.toString()));
    words.addAll(List.of("-cp", jarOf(Lua.class) + File.pathSeparator + jarOf(HeapReport.class)));
    examples.forEach(
        example -> words.add(folder.resolve(example.className() + ".java").toString()));
    ByteArrayOutputStream messages = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, messages, messages, words.toArray(String[]::new));
    assertThat(status).as(messages.toString(UTF_8)).isZero();
  }

  private void run(Example example) throws Exception {
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    PrintStream usual = System.out;
    ClassLoader usualLoader = Thread.currentThread().getContextClassLoader();
    Thread.currentThread().setContextClassLoader(new WithoutPeers());
    System.setOut(new PrintStream(printed, true, UTF_8));
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, Lua.class.getClassLoader())) {
      loader.loadClass(example.className()).getMethod("run").invoke(null);
    } finally {
      System.setOut(usual);
      Thread.currentThread().setContextClassLoader(usualLoader);
    }
    if (example.output() != null) {
      assertThat(printed.toString(UTF_8)).isEqualToNormalizingNewlines(example.output());
    }
  }

  private static Path jarOf(Class<?> type) throws Exception {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
  }
}
