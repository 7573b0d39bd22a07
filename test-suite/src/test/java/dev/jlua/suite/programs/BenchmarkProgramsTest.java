package dev.jlua.suite.programs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.InProcess;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.suite.fixture.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The benchmark programs run long enough to reach compiled code and many collections. */
class BenchmarkProgramsTest {
  static Stream<Path> programs() {
    return Stream.of("programs", "corners")
        .flatMap(set -> Project.luaFiles(Project.path("test-suite/bench/" + set)).stream());
  }

  @ParameterizedTest
  @MethodSource("programs")
  void printsWhatTheReferencePrinted(Path program) throws IOException {
    String expected = Files.readString(Path.of(program.toString().replaceFirst("lua$", "out")));
    Map<String, String> environment = Map.of("LUA_PATH", Fixtures.corpusModules() + "/?.lua");
    assertThat(InProcess.jluaWith(environment, program.getParent(), program))
        .as("%s", program)
        .isEqualTo(new Outcome(0, expected, ""));
  }
}
