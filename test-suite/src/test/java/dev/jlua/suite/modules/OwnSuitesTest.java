package dev.jlua.suite.modules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.InProcess;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.suite.fixture.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The modules' own tests, from Debian's source packages, and Debian's busted, all unchanged. */
class OwnSuitesTest {
  @TempDir Path work;

  @ParameterizedTest
  @ValueSource(strings = {"--tier=auto", "--gc-stress", InProcess.HASTY})
  void lpegPassesItsOwnTests(String option) {
    assertThat(run(Fixtures.source("lua-lpeg"), option, "test.lua").orFail().out())
        .endsWith("\nOK\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--tier=auto", "--gc-stress"})
  void cjsonPassesItsOwnTests(String option) throws IOException {
    Project.copyTree(Fixtures.source("lua-cjson").resolve("tests"), work);
    int[] points =
        IntStream.rangeClosed(0, Character.MAX_CODE_POINT)
            .filter(point -> point < 0xD800 || point > 0xDFFF)
            .toArray();
    Files.writeString(work.resolve("utf8.dat"), new String(points, 0, points.length));

    assertThat(run(work, option, "test.lua").orFail().out())
        .contains("Summary: all tests succeeded");
  }

  @ParameterizedTest
  @ValueSource(strings = {"mimetest.lua", "excepttest.lua", "ltn12test.lua"})
  void luaSocketPassesItsOwnTestsThatNeedNoServer(String test) throws IOException {
    Project.copyTree(Fixtures.source("lua-socket").resolve("test"), work);
    Outcome expected =
        Command.of(Fixtures.lua(), test).in(work).env(Fixtures.modulePaths()).run().orFail();

    assertThat(withoutTimes(run(work, test).orFail().out()))
        .isNotEmpty()
        .isEqualTo(withoutTimes(expected.out()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"plainTerminal", "TAP", "utfTerminal"})
  void bustedRunsASuite(String format) {
    Path folder = Project.path("test-suite/src/test/resources/dev/jlua/suite/modules");
    List<String> words =
        Command.flatten(
            Fixtures.modulesRoot().resolve("usr/bin/busted"), "-o", format, "sample_spec.lua");
    Outcome expected =
        Command.of(Fixtures.lua(), words).in(folder).env(Fixtures.modulePaths()).run();

    Outcome actual = run(folder, words);

    assertThat(actual.out()).contains("fails on purpose");
    assertThat(withoutTimes(actual.out())).isEqualTo(withoutTimes(expected.out()));
    assertThat(actual.status()).isEqualTo(expected.status()).isOne();
  }

  private static Outcome run(Path folder, Object... words) {
    return InProcess.jluaWith(Fixtures.modulePaths(), folder, words);
  }

  private static String withoutTimes(String output) {
    return output.replaceAll("0x\\p{XDigit}+|\\d+\\.\\d+", "N");
  }
}
