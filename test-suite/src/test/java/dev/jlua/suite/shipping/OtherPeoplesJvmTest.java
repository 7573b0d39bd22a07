package dev.jlua.suite.shipping;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.suite.fixture.Project;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The published jars work whatever else a host has, and bring nothing that could clash with it. */
@Tag("shipping")
class OtherPeoplesJvmTest {
  private static final Path TEST_CLASSES = Project.path("test-suite/target/test-classes");

  @ParameterizedTest
  @CsvSource({"antlr4-runtime-4.7.2.jar, asm-3.3.1.jar", "antlr4-runtime-4.9.3.jar, asm-5.0.4.jar"})
  void oldLibrariesFirstOnTheClassPathChangeNothing(String antlr, String asm) {
    Path folder = Project.path("test-suite/target/old-libraries");
    List<Path> old = List.of(folder.resolve(antlr), folder.resolve(asm));
    assertThat(old).allSatisfy(jar -> assertThat(jar).isNotEmptyFile());

    assertCompilesAndRunsHot(Project.java(), searchPath(old, jars(), TEST_CLASSES));
  }

  @Test
  void aJlinkImageCompilesSourceAndRunsHotCode(@TempDir Path work) {
    Path image = work.resolve("image");
    Command.of(
            Project.java().resolveSibling("jlink"),
            "-J-XX:TieredStopAtLevel=1",
            List.of("--module-path", searchPath(jars())),
            List.of("--add-modules", "dev.jlua.vm,dev.jlua.compiler"),
            List.of("--output", image))
        .run()
        .orFail();

    assertCompilesAndRunsHot(image.resolve("bin/java"), searchPath(TEST_CLASSES));
  }

  @Test
  void noClassHasOrUsesTheNameOfAntlrOrAsm() throws IOException {
    List<String> classes = new ArrayList<>();
    for (Path path : jars()) {
      try (ZipFile jar = new ZipFile(path.toFile())) {
        for (ZipEntry entry : Collections.list(jar.entries())) {
          if (entry.getName().endsWith(".class")) {
            classes.add(entry.getName());
            String content = read(jar, entry.getName());
            assertThat(content.contains("org/objectweb") || content.contains("org/antlr"))
                .as("%s names a library", entry)
                .isFalse();
          }
        }
      }
    }
    assertThat(classes)
        .contains("dev/jlua/vm/asm/ClassWriter.class")
        .allMatch(name -> name.startsWith("dev/jlua/") || name.equals("module-info.class"));
  }

  @Test
  void theLicencesAreInTheJars() throws IOException {
    for (Path path : jars()) {
      try (ZipFile jar = new ZipFile(path.toFile())) {
        assertThat(Project.path("LICENSE")).hasContent(read(jar, "META-INF/LICENSE"));
      }
    }
    try (ZipFile jar = new ZipFile(Built.jar("vm", "").toFile())) {
      assertThat(read(jar, "META-INF/licenses/ASM.txt")).contains("INRIA", "Redistribution");
    }
  }

  private static void assertCompilesAndRunsHot(Path java, String classPath) {
    Outcome outcome = Command.of(java, "-cp", classPath, HotHost.class.getName()).run().orFail();
    assertThat(outcome.err()).isEmpty();
    assertThat(outcome.out()).startsWith("333383335000\n").contains("(square)  compiled");
  }

  private static List<Path> jars() {
    return Built.PUBLISHED_MODULES.stream().map(module -> Built.jar(module, "")).toList();
  }

  private static String searchPath(Object... entries) {
    return String.join(File.pathSeparator, Command.flatten(entries));
  }

  private static String read(ZipFile jar, String name) throws IOException {
    return new String(jar.getInputStream(jar.getEntry(name)).readAllBytes(), ISO_8859_1);
  }
}
