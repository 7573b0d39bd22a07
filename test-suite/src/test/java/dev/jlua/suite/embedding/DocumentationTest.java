package dev.jlua.suite.embedding;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.Lua;
import dev.jlua.suite.fixture.Project;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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
 * Compiles and runs each {@code java} block of the README and the docs. A block is the body of a
 * method; a {@code text} block right after it is what it prints.
 */
@Isolated("it replaces System.out")
class DocumentationTest {
  private static final Pattern EXAMPLE =
      Pattern.compile(
          "^```java\\R(.*?)^```$(?:\\s*^```text\\R(.*?)^```$)?",
          Pattern.DOTALL | Pattern.MULTILINE);
  private static final Pattern IMPORT = Pattern.compile("^import .*;$", Pattern.MULTILINE);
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
  void everyTestThatTheSandboxPageNamesExists() throws Exception {
    String page = Files.readString(Project.path("docs/sandbox.md"));
    List<MatchResult> names =
        Pattern.compile("`(\\w+Test)\\.(\\w+)`").matcher(page).results().toList();
    assertThat(names).isNotEmpty();
    for (MatchResult name : names) {
      Class<?> test = Class.forName(getClass().getPackageName() + "." + name.group(1));
      assertThat(test.getDeclaredMethods()).extracting(Method::getName).contains(name.group(2));
    }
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
    words.addAll(
        List.of(
            "-cp",
            Path.of(Lua.class.getProtectionDomain().getCodeSource().getLocation().toURI())
                .toString()));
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
}
