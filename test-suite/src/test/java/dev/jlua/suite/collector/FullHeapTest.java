package dev.jlua.suite.collector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jlua.Lua;
import dev.jlua.LuaException;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What holds when a state is at one of its limits. */
class FullHeapTest {
  private static final String FILL = "t = {} while true do t = {t} end";

  @ParameterizedTest
  @ValueSource(longs = {64 << 10, 256 << 10, 1 << 20, 16 << 20})
  void theHostCanEmptyAHeapThatAScriptHasFilled(long limit) {
    try (Lua lua = Lua.builder().sandbox().maxMemory(limit).build()) {
      assertThatThrownBy(() -> lua.run(FILL)).hasMessage("not enough memory");
      lua.run("t = nil");
      assertThatThrownBy(() -> lua.run(FILL)).hasMessage("not enough memory");
      lua.globals().set("t", null);

      assertThat(lua.run("return #('x'):rep(9999)").integer(1)).isEqualTo(9999);
      assertThat(lua.statistics().peakBytes()).isLessThanOrEqualTo(limit);
    }
  }

  @Test
  void aCollectionThatATableStoreForcesLosesNoFinalizer() {
    try (Lua lua = Lua.builder().maxMemory(1 << 20).build()) {
      String script =
          """
          local ran = 0
          local function note() ran = ran + 1 end
          local function litter() for _ = 1, 9 do local _ = ("x"):rep(80000) end end
          for _ = 1, 20 do
            collectgarbage()
            collectgarbage("stop")
            litter()
            local meta = getmetatable(newproxy(true))
            for n = 1, 30000 do meta[n] = n end
            meta.__gc = note
          end
          collectgarbage()
          return ran""";

      assertThat(lua.run(script).integer(1)).isEqualTo(20);
    }
  }

  @Test
  void theTimeOutEndsACompilationHalfway() {
    // The syntax error at the end is reached only if the whole text is compiled.
    String source = "x = x + 1\n".repeat(3_000_000) + "=";
    try (Lua lua = Lua.builder().timeout(Duration.ofMillis(1)).build()) {
      assertThatThrownBy(() -> lua.load(source, "long.lua"))
          .isInstanceOfSatisfying(
              LuaException.class, e -> assertThat(e.kind()).isEqualTo(LuaException.Kind.TIMEOUT));
    }
  }

  @Test
  void aPauseOfOneHundredStillEarnsEachCycle() {
    try (Lua lua = Lua.builder().build()) {
      lua.run(
          "collectgarbage('setpause', 100) collectgarbage() for _ = 1, 2e5 do local _ = {} end");

      assertThat(lua.statistics().cycles()).isBetween(100L, 1000L);
    }
  }
}
