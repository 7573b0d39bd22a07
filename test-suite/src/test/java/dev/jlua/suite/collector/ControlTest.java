package dev.jlua.suite.collector;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.suite.fixture.InProcess;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.suite.fixture.Project;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The collector's options, and the module {@code jlua.gc}. */
class ControlTest {
  private static final String OLD_OBJECTS =
      """
      old = {}
      for i = 1, 1e5 do old[i] = {i} end
      collectgarbage()
      """;

  private static Outcome outcome(String code, String... options) {
    return InProcess.jlua(Project.root(), List.of(options), "-e", "gc = require 'jlua.gc' " + code);
  }

  private static String output(String code, String... options) {
    return outcome(code, options).orFail().out();
  }

  @ParameterizedTest
  @CsvSource({
    "standard, 200, 200",
    "game, 150, 250",
    "server, 140, 400",
    "batch, 250, 150",
    "embedded, 115, 500"
  })
  void aPresetSetsThePace(String preset, int pause, int stepMultiplier) {
    String code = "print(collectgarbage('setpause', 1), collectgarbage('setstepmul', 1))";
    assertThat(output(code, "--gc-preset", preset)).isEqualTo(pause + "\t" + stepMultiplier + "\n");
  }

  @ParameterizedTest
  @CsvSource({
    "--gc, fast, use incremental or generational",
    "--gc-preset, '', 'game, server, batch or embedded'",
    "--with, 'pairs,goto', '''--with goto'': use ephemerons'"
  })
  void aBadValueIsToldTheChoices(String option, String value, String message) {
    Outcome outcome = outcome("", option, value);
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).contains(message);
  }

  @Test
  void theSummaryIsPrintedHoweverTheRunEnds() {
    for (String ending : List.of("", "os.exit(3)", "error('failed')")) {
      assertThat(outcome("collectgarbage() " + ending, "--gc-stats").err())
          .contains("collector  incremental, ", "at peak", "P99.99", "\nproto ");
    }
  }

  @Test
  void theStatisticsAddUp() {
    String code =
        """
        collectgarbage()
        collectgarbage("stop")
        local before = gc.stats()
        local kept = {}
        for i = 1, 100 do kept[i] = newproxy() end
        local after, objects, bytes = gc.stats(), 0, 0
        for _, kind in pairs(after.kinds) do
          objects, bytes = objects + kind.objects, bytes + kind.bytes
        end
        print(after.kinds.userdata.objects - before.kinds.userdata.objects)
        print(after.allocations - after.frees - objects, after.bytes - bytes)
        print(after.mode, after.phase, after.limit, after.pauses.p50 <= after.pauses.max)
        kept = nil
        collectgarbage()
        print(gc.stats().frees - after.frees > 100, gc.stats().cycles - after.cycles)
        """;
    assertThat(output(code)).isEqualTo("100\n0\t0\nincremental\tpause\tnil\ttrue\ntrue\t1\n");
  }

  @Test
  void stepsInSpareTimeFinishACycleAndLeaveTheCollectorStopped() {
    String code =
        """
        old = nil
        collectgarbage("stop")
        local before, calls = collectgarbage("count"), 1
        while not gc.step_for(0) do calls = calls + 1 end
        print(calls > 10, collectgarbage("count") < before / 10, collectgarbage("isrunning"))
        print(gc.step_for(math.huge), pcall(gc.step_for, -1))
        """;
    assertThat(output(OLD_OBJECTS + code))
        .startsWith("true\ttrue\tfalse\ntrue\tfalse\t")
        .contains("time must not be negative");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "for _ = 1, 100 do recent = {} end",
        "collectgarbage('step', 4)",
        "gc.step_for(0)"
      })
  void finalizersRunAFewAtATime(String frame) {
    String code =
        """
        local finalized, model, all, most = 0, newproxy(true), {}, 0
        getmetatable(model).__gc = function() finalized = finalized + 1 end
        for i = 1, 2e4 do all[i] = newproxy(model) end
        all = nil
        while finalized < 2e4 do
          local before = finalized
          %s
          most = math.max(most, finalized - before)
        end
        io.write(most)
        """;
    assertThat(Integer.parseInt(output(code.formatted(frame)))).isBetween(1, 400);
  }

  @Test
  void stepsEndACycleOnlyOnceItsFinalizersHaveRun() {
    String code =
        """
        local finalized, model, all = 0, newproxy(true), {}
        getmetatable(model).__gc = function() finalized = finalized + 1 end
        for i = 1, 2e4 do all[i] = newproxy(model) end
        collectgarbage()
        all = nil
        repeat until collectgarbage("step")
        print(finalized, gc.stats().held_bytes >= gc.stats().bytes)
        """;
    assertThat(output(code)).isEqualTo("20000\ttrue\n");
  }

  @Test
  void minorCyclesKeepTheHeapWithinAFifthMore() {
    String code =
        """
        local before, start, most = gc.stats(), collectgarbage("count"), 0
        for i = 1, 5e5 do
          recent = {i}
          most = math.max(most, collectgarbage("count"))
        end
        local after = gc.stats()
        print(after.cycles - before.cycles == after.minor_cycles - before.minor_cycles)
        print(after.cycles - before.cycles > 10, most / start > 1.19, most / start < 1.25)
        """;
    assertThat(output(OLD_OBJECTS + code, "--gc", "generational"))
        .isEqualTo("true\ntrue\ttrue\ttrue\n");
  }

  @Test
  void aMajorCycleFindsGarbageThatGrewOld() {
    String code =
        """
        local start, most = collectgarbage("count"), 0
        for i = 1, 1e6 do
          old[i % 1e5 + 1] = {i}
          most = math.max(most, collectgarbage("count"))
        end
        io.write(most / start)
        """;
    // With minor cycles alone, the heap would grow ninefold.
    assertThat(Double.parseDouble(output(OLD_OBJECTS + code, "--gc", "generational")))
        .isBetween(2.0, 4.5);
  }

  @Test
  void minorCyclesStopWhileTheHeapOnlyGrowsAndThenComeBack() {
    String code =
        """
        local function minors_during(action)
          local before = gc.stats().minor_cycles
          action()
          return gc.stats().minor_cycles - before
        end
        local list
        local function grow(count) for _ = 1, count do list = {list} end end
        grow(2e5)
        print(minors_during(function() grow(6e5) end))
        print(minors_during(function() for i = 1, 4e6 do recent = {i} end end) > 0)
        """;
    assertThat(output(code, "--gc", "generational")).isEqualTo("0\ntrue\n");
  }

  @Test
  void theStringTableShrinks() {
    String code =
        """
        collectgarbage()
        local before, words = collectgarbage("count"), {}
        for i = 1, 1e5 do words[i] = "word " .. i end
        words = nil
        collectgarbage()
        io.write(collectgarbage("count") - before)
        """;
    assertThat(Double.parseDouble(output(code))).isLessThan(32);
  }
}
