package dev.jlua.suite.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.InProcess;
import dev.jlua.suite.fixture.Modes;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** No choice of tier or collector may change what a script prints. */
class LanguageTest {
  @TestFactory
  Stream<DynamicTest> scriptsPrintTheExpectedOutputInEveryMode() {
    List<Script> scripts = Script.all();
    return Modes.all().stream()
        .flatMap(options -> scripts.stream().map(script -> test(script, options)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("dev.jlua.suite.language.Script#all")
  void theReferenceCompilersChunkPrintsTheSame(Script script, @TempDir Path work)
      throws IOException {
    Path chunk = work.resolve("script.luac");
    Command.of(Fixtures.luac(), "-o", chunk, script.name()).in(script.folder()).run().orFail();
    assertThat(InProcess.jlua(script.folder(), chunk))
        .as("%s", script)
        .isEqualTo(script.expected());
  }

  private static DynamicTest test(Script script, List<String> options) {
    String name = script + " " + options;
    return dynamicTest(
        name,
        () ->
            assertThat(InProcess.jlua(script.folder(), options, script.name()))
                .as(name)
                .isEqualTo(script.expected()));
  }
}
