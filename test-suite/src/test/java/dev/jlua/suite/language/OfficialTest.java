package dev.jlua.suite.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.InProcess;
import dev.jlua.suite.fixture.Modes;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.suite.fixture.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The official Lua 5.1 tests that the reference itself passes. Of the others in this copy, math,
 * pm, main, all and big fail on it, and api, code and checktable need its C test build.
 */
class OfficialTest {
  private static final String NAMES =
      "attrib calls closure constructs db errors events files gc literals locals nextvar sort"
          + " strings vararg verybig";

  @TempDir Path work;

  static Stream<Arguments> filesInEveryTier() {
    return Stream.of(NAMES.split(" "))
        .flatMap(name -> Modes.tiers().stream().map(tier -> arguments(name, tier)));
  }

  @BeforeEach
  void copyTheTests() throws IOException {
    Project.copyTree(Fixtures.officialTests(), work);
    Files.createDirectories(work.resolve("libs/P1"));
  }

  @ParameterizedTest(name = "{0} {1}")
  @MethodSource("filesInEveryTier")
  void passesFromSource(String name, List<String> tier) {
    assertPasses(tier, name + ".lua");
  }

  @ParameterizedTest(name = "{0} {1}")
  @MethodSource("filesInEveryTier")
  void passesAsTheReferenceCompilersChunk(String name, List<String> tier) {
    Command.of(Fixtures.luac(), "-o", name + ".luac", name + ".lua").in(work).run().orFail();
    assertPasses(tier, name + ".luac");
  }

  private void assertPasses(List<String> tier, String file) {
    Outcome outcome = InProcess.jluaWith(Map.of("LUA_PATH", "?;./?.lua"), work, tier, file);
    assertThat(outcome.status()).as("%s %s: %s", file, tier, outcome.err()).isZero();
    assertThat(outcome.out()).contains(file.startsWith("files.") ? "test done on" : "OK\n");
  }
}
