package dev.jlua.suite.embedding;

import static dev.jlua.suite.embedding.Failing.failureOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.jlua.Arguments;
import dev.jlua.Lua;
import dev.jlua.LuaException;
import dev.jlua.LuaException.Kind;
import dev.jlua.LuaFunction;
import dev.jlua.LuaTable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class HandlesTest {
  private final Lua lua = Lua.builder().build();

  @Test
  void aHandleKeepsItsObjectUntilItIsClosed() {
    LuaTable table = lua.run("weak = setmetatable({{}}, {__mode = 'v'}) return weak[1]").table(1);
    assertThat(isWeakEntryAlive()).isTrue();
    table.close();
    table.close();
    assertThat(isWeakEntryAlive()).isFalse();
    assertThatIllegalStateException()
        .isThrownBy(table::length)
        .withMessage("this table handle is closed");
  }

  @Test
  void eachHandleOfAnObjectIsClosedByItself() {
    LuaTable first = lua.run("weak = setmetatable({{1}}, {__mode = 'v'}) return weak[1]").table(1);
    LuaTable second = lua.run("return weak[1]").table(1);
    first.close();
    first.close();
    assertThat(isWeakEntryAlive()).isTrue();
    assertThat(second.length()).isEqualTo(1);
    assertThatIllegalStateException().isThrownBy(first::length);
    second.close();
    assertThat(isWeakEntryAlive()).isFalse();
  }

  @Test
  void aDroppedHandleLetsItsObjectGo() throws InterruptedException {
    lua.run("weak = setmetatable({{}}, {__mode = 'v'}) return weak[1]");
    for (int tries = 0; tries < 100 && isWeakEntryAlive(); tries++) {
      System.gc();
      Thread.sleep(10);
    }
    assertThat(isWeakEntryAlive()).isFalse();
  }

  private boolean isWeakEntryAlive() {
    lua.collectGarbage();
    return lua.run("return weak[1] ~= nil").isTrue(1);
  }

  @Test
  void droppedHandlesDoNotUseUpTheMemoryLimit() {
    try (Lua small = Lua.builder().maxMemory(1 << 20).build()) {
      LuaFunction make = small.load("return {('x'):rep(100000)}", "make");
      for (int round = 0; round < 25; round++) {
        assertThat(make.call().table(1).length()).isEqualTo(1);
      }
    }
  }

  @Test
  void everyLimitOnMemoryEndsInAResultOrInNoMemory() {
    Set<Object> outcomes = new HashSet<>();
    long fresh = Lua.builder().sandbox().build().statistics().bytesInUse();
    for (long limit = fresh - 2000; limit < fresh + 12_000; limit += 56) {
      try (Lua lua =
          Lua.builder().sandbox().allow(StringBuilder.class, "append").maxMemory(limit).build()) {
        lua.globals()
            .set("text", new StringBuilder())
            .define("copy", args -> args.table(1).toMap());
        outcomes.add(lua.run("text:append(1) return copy{a = {'ok'}}.a[1]").get(1));
      } catch (LuaException failure) {
        outcomes.add(failure.kind());
      }
    }
    assertThat(outcomes).containsExactlyInAnyOrder("ok", Kind.MEMORY);
  }

  @Test
  void handlesOfOneObjectAreEqual() {
    assertThat(lua.globals())
        .isEqualTo(lua.run("return _G").get(1))
        .hasSameHashCodeAs(lua.globals());
    assertThat(lua.globals())
        .isNotEqualTo(lua.newTable())
        .isNotEqualTo(Lua.builder().build().globals());
  }

  @Test
  void aClosedStateRefusesAllUse() {
    LuaTable table = lua.newTable();
    lua.close();
    lua.close();
    table.close();
    assertThatIllegalStateException()
        .isThrownBy(() -> lua.run(""))
        .withMessage("this Lua state is closed");
    assertThatIllegalStateException()
        .isThrownBy(table::length)
        .withMessage("the Lua state of this table is closed");
    assertThat(lua.interrupt()).isFalse();
  }

  @Test
  void anotherStateRefusesAHandle() {
    try (Lua other = Lua.builder().build()) {
      LuaTable foreign = other.newTable();
      assertThatIllegalArgumentException()
          .isThrownBy(() -> lua.globals().set("t", List.of(foreign)))
          .withMessage("this table belongs to another Lua state");
      lua.globals().define("leak", args -> foreign);
      assertThat(failureOf(() -> lua.run("leak()"))).hasMessageContaining("another Lua state");
    }
  }

  @Test
  void aSecondThreadIsRefusedWhileTheFirstIsInside() {
    LuaTable table = lua.newTable();
    lua.globals()
        .define(
            "visit",
            args ->
                CompletableFuture.supplyAsync(table::length)
                    .handle((length, refusal) -> refusal.getCause().toString()));
    assertThat(lua.run("return visit()").string(1))
        .contains("IllegalStateException", "one thread at a time");
    assertThat(CompletableFuture.supplyAsync(table::length).join()).isZero();
  }

  @Test
  void aStateCannotBeClosedFromInside() {
    lua.globals()
        .define(
            "close",
            args -> {
              args.lua().close();
              return null;
            });
    assertThat(failureOf(() -> lua.run("close()"))).hasCauseInstanceOf(IllegalStateException.class);
    assertThat(lua.run("return 1").integer(1)).isEqualTo(1);
  }

  @Test
  void argumentsEndWithTheirCall() {
    List<Arguments> kept = new ArrayList<>();
    lua.newFunction(kept::add).call("secret");
    assertThatIllegalStateException().isThrownBy(() -> kept.get(0).get(1));
  }
}
