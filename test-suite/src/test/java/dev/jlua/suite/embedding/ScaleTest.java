package dev.jlua.suite.embedding;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.Lua;
import dev.jlua.LuaBuilder;
import dev.jlua.LuaScript;
import dev.jlua.LuaTable;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** {@code bin/bench embed} has the larger runs, and measures what the JVM holds. */
class ScaleTest {
  private final LuaBuilder builder = Lua.builder().sandbox();

  @Test
  void aThousandStatesLiveAtOnce() {
    LuaScript keep = LuaScript.compile("id = ...", "keep.lua");
    List<Lua> states = new ArrayList<>();
    for (int id = 0; id < 1000; id++) {
      states.add(builder.build());
      states.get(id).run(keep, id);
    }
    for (int id = 0; id < 1000; id++) {
      assertThat(states.get(id).globals().get("id")).isEqualTo((double) id);
    }
  }

  @Test
  void aHundredThousandSuspendedCoroutinesFitIn64Megabytes() {
    Lua lua = builder.maxMemory(64 << 20).build();
    String source =
        """
        local all, sum = {}, 0
        local function body(n) coroutine.yield() return n end
        for i = 1, 1e5 do all[i] = coroutine.create(body) assert(coroutine.resume(all[i], i)) end
        for i = 1, 1e5 do sum = sum + select(2, coroutine.resume(all[i])) end
        return sum
        """;
    assertThat(lua.run(source).number(1)).isEqualTo(5_000_050_000.0);
  }

  @Test
  void aClosedStateHoldsNothingEvenIfItsHandlesAreKept() throws InterruptedException {
    Lua lua = builder.build();
    LuaTable globals = lua.globals().set("held", new Object());
    WeakReference<Object> held = new WeakReference<>(globals.get("held"));
    lua.close();
    for (int tries = 0; tries < 100 && !held.refersTo(null); tries++) {
      System.gc();
      Thread.sleep(10);
    }
    assertThat(held.get()).isNull();
    Reference.reachabilityFence(List.of(lua, globals));
  }
}
