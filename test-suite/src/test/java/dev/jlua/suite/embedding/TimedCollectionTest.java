package dev.jlua.suite.embedding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jlua.Lua;
import dev.jlua.LuaException;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** Running the collector for a given time, from Java and from a sandbox. */
class TimedCollectionTest {
  private static final String GARBAGE =
      """
      local all = {newproxy(true)}
      getmetatable(all[1]).__gc = function() finalized = true end
      for i = 2, 1e5 do all[i] = {i} end
      collectgarbage()
      """;

  @Test
  void aHostFinishesACycleInSlicesAndItsFinalizersRun() {
    try (Lua lua = Lua.builder().sandbox().build()) {
      lua.run(GARBAGE);
      long before = lua.statistics().bytesInUse();
      assertThat(lua.statistics().heldBytes()).isBetween(before, 3 * before);

      int slices = 1;
      while (!lua.collectGarbageFor(Duration.ZERO)) {
        slices++;
      }

      assertThat(slices).isGreaterThan(10);
      assertThat(lua.statistics().bytesInUse()).isLessThan(before / 10);
      assertThat(lua.globals().get("finalized")).isEqualTo(true);
      assertThat(lua.collectGarbageFor(Duration.ofSeconds(Long.MAX_VALUE))).isTrue();
      assertThatIllegalArgumentException()
          .isThrownBy(() -> lua.collectGarbageFor(Duration.ofNanos(-1)));
    }
  }

  @Test
  void aSandboxHasItOnlyIfTheHostAllowsAndGetsNothingElse() {
    String script =
        "local gc = require 'jlua.gc' return gc.step_for(1e9), next(gc, 'step_for'), (next(gc))";
    try (Lua plain = Lua.builder().sandbox().build();
        Lua allowed = Lua.builder().sandbox().allowTimedCollection().build()) {
      assertThatThrownBy(() -> plain.run(script))
          .hasMessageContaining("no module 'jlua.gc' in the sandbox");
      assertThat(allowed.run(script).toString()).isEqualTo("[true, null, step_for]");
    }
  }

  @Test
  void aSandboxPaysForItInSteps() {
    try (Lua lua = Lua.builder().sandbox().allowTimedCollection().maxSteps(200_000).build()) {
      lua.run("kept = {} for i = 1, 1e5 do kept[i] = {} end");

      assertThatThrownBy(() -> lua.run("for _ = 1, 1e4 do require('jlua.gc').step_for(1e6) end"))
          .isInstanceOfSatisfying(
              LuaException.class,
              stop -> assertThat(stop.kind()).isEqualTo(LuaException.Kind.STEP_LIMIT));
    }
  }
}
