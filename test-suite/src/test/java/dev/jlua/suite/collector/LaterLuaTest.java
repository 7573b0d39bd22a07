package dev.jlua.suite.collector;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.InProcess;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.suite.fixture.Project;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The rules that {@code --with} turns on. */
class LaterLuaTest {
  private static final Path FOLDER = Project.path("test-suite/src/test/later-lua");

  private static final List<List<String>> SETTINGS =
      List.of(
          List.of(),
          List.of("--gc", "generational"),
          List.of("--tier", "compiled"),
          List.of("--tier", "compiled", "--gc-stress"),
          List.of("--gc-stress", "--gc", "generational"),
          List.of("--gc-stress=full"));

  static List<Path> scripts() {
    return Project.luaFiles(FOLDER).stream().map(Path::getFileName).toList();
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("scripts")
  void printsWhatLua54Prints(Path script) {
    Outcome expected = Command.of(Fixtures.lua54(), script).in(FOLDER).run().orFail();
    for (List<String> setting : SETTINGS) {
      assertThat(InProcess.jlua(FOLDER, "--with", "all", setting, script))
          .as("%s", setting)
          .isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "ephemerons, 'table-gc,pairs,yieldable', ephemerons-free-a-value-that-holds-its-key.lua",
    "table-gc, 'ephemerons,pairs,yieldable', tables-are-finalized-newest-first.lua",
    "pairs, 'ephemerons,table-gc,yieldable', pairs-calls-its-metamethod.lua",
    "yieldable, 'ephemerons,table-gc,pairs', yields-cross-pcall.lua"
  })
  void eachRuleHasItsOwnName(String rule, String others, String script) {
    Outcome withAll = InProcess.jlua(FOLDER, "--with", "all", script);
    assertThat(InProcess.jlua(FOLDER, "--with", rule, script)).isEqualTo(withAll);
    assertThat(InProcess.jlua(FOLDER, "--with", others, script))
        .isEqualTo(InProcess.jlua(FOLDER, script))
        .isNotEqualTo(withAll);
  }

  /** Lua 5.2 has this, and 5.4 no longer. */
  @Test
  void ipairsCallsItsMetamethod() {
    String code =
        """
        local proxy = newproxy(true)
        getmetatable(proxy).__ipairs = function() return ipairs{"a", "b"} end
        for index, value in ipairs(proxy) do io.write(index, value) end
        for index, value in ipairs{"c"} do io.write(index, value) end
        """;
    assertThat(InProcess.jlua(FOLDER, "--with", "pairs", "-e", code).out()).isEqualTo("1a2b1c");
  }

  /** Steps are counted, not timed: each does a fixed amount of work. */
  @Test
  void aChainOfEphemeronsTakesLinearWork() {
    String code =
        """
        local function steps(length)
          local links, first = setmetatable({}, {__mode = "k"}), {}
          local key = first
          for _ = 1, length do
            links[key] = {}
            key = links[key]
          end
          key = nil
          collectgarbage()
          local count = 1
          while not collectgarbage("step") do count = count + 1 end
          for _ = 1, length do first = assert(links[first]) end
          return count
        end
        io.write(steps(2 ^ 16) / steps(2 ^ 13))
        """;
    Outcome outcome = InProcess.jlua(FOLDER, "--with", "ephemerons", "-e", code).orFail();
    assertThat(Double.parseDouble(outcome.out())).isBetween(6.0, 9.0);
  }
}
