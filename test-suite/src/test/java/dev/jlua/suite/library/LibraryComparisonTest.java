package dev.jlua.suite.library;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.suite.fixture.Outputs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Each script in {@code compared} prints the same on jlua as on the reference with its C modules.
 * The random ones take their seed as an argument; set {@code -Djlua.seed} to try another.
 */
class LibraryComparisonTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "arguments",
        "contents",
        "debug",
        "environments",
        "file-modes",
        "files",
        "folders",
        "format",
        "lfs",
        "locks",
        "modules",
        "numbers",
        "patterns",
        "pipes",
        "processes",
        "resume-limits",
        "sort",
        "table-order"
      })
  void scriptPrintsWhatTheReferencePrints(String script) throws Exception {
    compare(script, "UTC", List.of());
  }

  @ParameterizedTest
  @ValueSource(strings = {"debug", "environments", "lfs", "modules", "processes"})
  void scriptSurvivesCollectionAtEveryAllocation(String script) throws Exception {
    compare(script, "UTC", List.of("--gc-stress=full"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "UTC",
        "America/New_York",
        ":Europe/London",
        "Australia/Lord_Howe",
        "Asia/Kolkata",
        "right/Europe/Berlin",
        "CET-1CEST,M3.5.0,M10.5.0/3",
        "<+0330>-3:30",
        "NZST-12NZDT,J270,95/3",
        "Nowhere"
      })
  void datesFollowTheTimeZone(String zone) throws Exception {
    compare("dates", zone, List.of());
  }

  private void compare(String script, String zone, List<String> options) throws Exception {
    Map<String, String> variables =
        Map.of(
            "LUA_PATH",
            Runs.SCRIPTS + "/?.lua",
            "LUA_CPATH",
            Fixtures.nativeModulePath(),
            "REFERENCE",
            Fixtures.lua().toString(),
            "GREETING",
            "hello",
            "TZ",
            zone);
    Path file = Runs.SCRIPTS.resolve("compared/" + script + ".lua");
    String seed = System.getProperty("jlua.seed", "1");
    Outcome expected =
        Runs.reference(Files.createDirectory(folder.resolve("a")), variables, "", file, seed)
            .orFail();
    Outcome actual =
        Runs.jlua(Files.createDirectory(folder.resolve("b")), variables, "", options, file, seed);
    assertThat(expected.out()).isNotEmpty();
    assertThat(actual.err()).isEqualTo(expected.err());
    Outputs.assertSameLines(actual.out(), expected.out());
    assertThat(actual.status()).isZero();
  }
}
