package dev.jlua.suite.collector;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.InProcess;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.suite.fixture.Project;
import dev.jlua.tools.jlua.Jlua;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class MemoryLimitTest {
  /** Ways to use memory without end. */
  static List<String> hoarders() {
    return List.of(
        "local list while true do list = {list} end",
        "local t = {} for i = 1, 1e9 do t[i] = i end",
        "local t = {} for i = 1, 1e9 do t['key ' .. i] = true end",
        "local s = 'x' while true do s = s .. s end",
        "local f while true do local g = f f = function() return g end end",
        "local t = {} while true do t[#t + 1] = coroutine.create(function() end) end",
        "local t = {} while true do t[#t + 1] = newproxy() end",
        "local t = {} while true do t[#t + 1] = assert(loadstring('return ' .. #t)) end",
        "local function f(...) return 1 + f(1, ...) end f(unpack({}, 1, 5000))",
        "return ('x'):rep(2e9)",
        "local s = ('x'):rep(1e5) return (s:gsub('.', s))",
        "local t, s = {}, ('x'):rep(1e5) for i = 1, 1e4 do t[i] = s end return table.concat(t)");
  }

  private static Outcome limited(String limit, String code, String... options) {
    return InProcess.jlua(Project.root(), "--max-memory", limit, List.of(options), "-e", code);
  }

  @ParameterizedTest
  @MethodSource("hoarders")
  void theLimitIsExactAndItsErrorCanBeCaught(String hoarder) {
    String code =
        """
        for _ = 1, 2 do print(pcall(function(...) %s end)) end
        collectgarbage()
        print(collectgarbage("count") < 200, require("jlua.gc").stats().peak_bytes <= 2 ^ 21)
        """;
    for (String mode : List.of("incremental", "generational")) {
      assertThat(limited("2m", code.formatted(hoarder), "--gc", mode).orFail().out())
          .matches("(false\t.*not enough memory\n){2}true\ttrue\n");
    }
  }

  @Test
  void nearlyAllOfTheLimitCanBeUsed() {
    String code =
        """
        local list
        pcall(function() while true do list = {list} end end)
        list = nil
        io.write(2 ^ 20 - require("jlua.gc").stats().peak_bytes)
        """;
    assertThat(Integer.parseInt(limited("1m", code).orFail().out())).isBetween(0, 39);
  }

  @Test
  void anEmergencyCollectsEvenWhenStoppedButRunsNoFinalizer() {
    String code =
        """
        collectgarbage("stop")
        local finalized, during = false
        getmetatable(newproxy(true)).__gc = function() finalized = true end
        local first = ("x"):rep(6e5)
        first = nil
        local second = ("y"):rep(6e5)
        during = finalized
        print(#second, during, require("jlua.gc").stats().emergencies, collectgarbage("isrunning"))
        """;
    assertThat(limited("1m", code).orFail().out()).isEqualTo("600000\tfalse\t1\tfalse\n");
  }

  @Test
  void compilingIsBoundedByWhatIsLeft() {
    String code = "print(loadstring('return {' .. ('{},'):rep(1e5) .. '}'))";
    assertThat(limited("1500k", code).orFail().out()).isEqualTo("nil\tnot enough memory\n");
    assertThat(limited("64m", code).orFail().out()).startsWith("function");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1", "10k", "1m"})
  void anUncaughtFailureEndsTheRunWithOneLine(String limit) {
    assertThat(limited(limit, "local list while true do list = {list} end"))
        .isEqualTo(new Outcome(1, "", "jlua: not enough memory\n"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "0", "m", "-1m", "1.5g", "64mb", "99999999999g"})
  void aBadSizeIsRefused(String size) {
    Outcome outcome = limited(size, "");
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).contains("use a size such as");
  }

  @Test
  void theJvmRunningOutGivesTheSameError() {
    StringBuilder code = new StringBuilder();
    for (String hoarder : hoarders()) {
      code.append("print(pcall(function(...) ").append(hoarder).append(" end))\n");
    }
    assertThat(inJvm("-Xmx32m", code + "print(#('x'):rep(4e6))").out())
        .matches("(false\t.*(not enough memory|stack overflow)\n){12}4000000\n");
  }

  /** Up to half of the JVM may stay, since a stack that has grown shrinks only in a later cycle. */
  @ParameterizedTest
  @MethodSource("hoarders")
  void whatFilledTheJvmIsGoneOnceItsErrorIsCaught(String hoarder) {
    String code =
        """
        local count = collectgarbage
        pcall(function(...) %s end)
        local left = count("count")
        print(left < 16000 or left, os.date("!%%Y", 0))
        """;
    assertThat(inJvm("-Xmx32m", code.formatted(hoarder)).out()).isEqualTo("true\t1970\n");
  }

  @Test
  void functionsThatAreLoadedAndDroppedLeaveNothing() {
    String code =
        """
        collectgarbage()
        local before = collectgarbage("count")
        for i = 1, 300000 do
          assert(loadstring("local n = " .. i .. " return function() return n end")()() == i)
        end
        collectgarbage()
        io.write(collectgarbage("count") - before)
        """;
    assertThat(Double.parseDouble(inJvm("-Xmx64m", code).out())).isLessThan(64);
  }

  private static Outcome inJvm(String heap, String code) {
    return Command.of(Project.jvm(Jlua.class, heap), "-e", code).run().orFail();
  }
}
