package dev.jlua.suite.embedding;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.Lua;
import dev.jlua.LuaBuilder.Tier;
import dev.jlua.LuaException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A budget must end a script at the same point, however it happens to be run. */
class StepCountTest {
  static Stream<String> programs() {
    return Stream.of(
        "local function fib(n) return n < 2 and n or fib(n - 1) + fib(n - 2) end mark = fib(22)",
        "for i = 1, 300 do for j = 300, 1, -1 do mark = i * j if j == 7 then break end end end",
        "local i = 0 repeat i = i + 1 local j = 0 while j < 5 do j = j + 1 mark = i + j end until i > 2e4",
        "local function down(n, ...) mark = n if n > 0 then return down(n - 1, n) end end down(5e4)",
        "local t = {} for i = 1, 300 do t[i], t['k' .. i] = i, i end for _ = 1, 99 do for k, v in ipairs(t) do mark = v end for k in pairs(t) do end end",
        "local o = setmetatable({}, {__index = function(t, k) return k end, __add = function(a, b) return b end, __call = function() return 1 end}) for i = 1, 2e4 do mark = o[i] + (o + i) + o() end",
        "local step = coroutine.wrap(function() for i = 1, 1e9 do coroutine.yield(i) end end) for i = 1, 2e4 do mark = step() pcall(error, i) end",
        "local t = {} for i = 1, 3000 do table.insert(t, i * 7919 % 3001) end table.sort(t, function(a, b) mark = a return a < b end) while table.remove(t) do end",
        "local s = ('word '):rep(200) for i = 1, 5000 do mark = #(s:sub(i % 900) .. s) + s:byte(i % 900 + 1) + #s:sub(1, 30) end s:gsub('%a+', function(w) return w end)",
        "local x = 0 for i = 1, 2e4 do x = i % 1000 == 0 and '1' or i % 999 == 0 and 0.5 or i mark = x + select('#', x, i) end",
        "local n = 0 for i = 1, 2e4 do local p = newproxy(true) getmetatable(p).__gc = function() n = n + 1 end mark = n end");
  }

  private static List<Object> outcome(String source, Tier tier, long budget) {
    try (Lua lua = Lua.builder().tier(tier).maxSteps(budget).build()) {
      String ending = "returned";
      try {
        lua.run(source);
      } catch (LuaException stopped) {
        ending = stopped.getMessage();
      }
      return Arrays.asList(lua.statistics().steps(), ending, lua.globals().get("mark"));
    }
  }

  @ParameterizedTest
  @MethodSource("programs")
  void everyTierCountsTheSameSteps(String source) {
    List<Object> whole = outcome(source, Tier.INTERPRETER, Long.MAX_VALUE);
    assertThat(whole.get(1)).isEqualTo("returned");
    long steps = (Long) whole.get(0);
    for (long budget : new long[] {steps, steps * 2 / 3}) {
      List<Object> expected = outcome(source, Tier.INTERPRETER, budget);
      assertThat(expected.get(1).equals("returned")).isEqualTo(budget == steps);
      assertThat(outcome(source, Tier.COMPILED, budget)).isEqualTo(expected);
      assertThat(outcome(source, Tier.AUTO, budget)).isEqualTo(expected);
    }
  }
}
