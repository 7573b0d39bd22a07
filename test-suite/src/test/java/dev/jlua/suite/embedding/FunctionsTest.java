package dev.jlua.suite.embedding;

import static dev.jlua.suite.embedding.Failing.failureOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jlua.Lua;
import dev.jlua.LuaBuilder.GcStress;
import dev.jlua.LuaCoroutine;
import dev.jlua.LuaException;
import dev.jlua.LuaFunction;
import dev.jlua.LuaTable;
import dev.jlua.LuaValues;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class FunctionsTest {
  private final Lua lua = Lua.builder().gcStress(GcStress.STEP).build();
  private final LuaTable globals = lua.globals();
  private final CompletableFuture<Object> answer = new CompletableFuture<>();

  FunctionsTest() {
    globals.define("ask", args -> answer);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "rep()",
        "rep({}, 1)",
        "rep('x')",
        "rep('x', nil)",
        "rep('x', 'y')",
        "rep('x', print)",
        "local t = {rep = rep} t:rep(1)"
      })
  void argumentErrorsHaveTheLibrarysWording(String call) {
    lua.run("rep = string.rep");
    String expected = failureOf(() -> lua.run(call, "call.lua")).getMessage();
    globals.define("rep", args -> args.string(1).repeat(args.integer(2)));
    assertThat(failureOf(() -> lua.run(call, "call.lua"))).hasMessage(expected);
  }

  @Test
  void aFunctionGivesAnyNumberOfResults() {
    globals
        .define("none", args -> LuaValues.of())
        .define("one", args -> null)
        .define("same", args -> args);
    globals.define("three", args -> LuaValues.of(1, null, "x"));
    assertThat(lua.run("return select('#', none()), select('#', one()), same(three())").toList())
        .containsExactly(0.0, 1.0, 1.0, null, "x");
  }

  @Test
  void javaAndLuaCallEachOtherUpToACleanLimit() {
    globals.define("apply", args -> args.function(1).call(args.get(2)));
    lua.run("function down(n) return n == 0 and 0 or 1 + apply(down, n - 1) end");
    assertThat(lua.run("return down(20)").integer(1)).isEqualTo(20);
    assertThat(failureOf(() -> lua.run("return down(1e6)")))
        .hasMessageContaining("C stack overflow");
    assertThat(lua.run("return down(20)").integer(1)).isEqualTo(20);
  }

  @Test
  void aJavaFunctionCanYield() {
    globals.define("emit", args -> args.yield(args.number(1) * 2, "more"));
    LuaCoroutine coroutine = lua.newCoroutine(lua.load("return 'got ' .. emit(...)", "body"));
    assertThat(coroutine.resume(21).toList()).containsExactly(42.0, "more");
    assertThat(coroutine.status()).isEqualTo(LuaCoroutine.Status.SUSPENDED);
    assertThat(coroutine.resume("it").string(1)).isEqualTo("got it");
    assertThat(failureOf(coroutine::resume)).hasMessage("cannot resume dead coroutine");
    assertThat(failureOf(() -> lua.run("emit(1)"))).hasMessageContaining("attempt to yield");
  }

  private CompletableFuture<LuaValues> start(String source) {
    return lua.load(source, "task.lua").callAsync(Runnable::run);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "return ask()",
        "return select(2, pcall(ask))",
        "return setmetatable({}, {__index = ask}).x",
        "for x in function() return ask() end do return x end"
      })
  void aWaitingScriptHoldsNoThread(String source) {
    CompletableFuture<LuaValues> outcome = start(source);
    assertThat(outcome).isNotDone();
    lua.collectGarbage();
    answer.complete("yes");
    assertThat(outcome.join().toList()).containsExactly("yes");
  }

  @Test
  void aFailedStageIsAnErrorWhereTheScriptWaits() {
    CompletableFuture<LuaValues> caught = start("return pcall(function() ask() end)");
    CompletableFuture<LuaValues> uncaught = start("\nask()");
    IOException cause = new IOException("no line");
    answer.completeExceptionally(cause);
    assertThat(caught.join().toList())
        .containsExactly(false, "task.lua:1: java.io.IOException: no line");
    LuaException failure = (LuaException) uncaught.handle((values, thrown) -> thrown).join();
    assertThat(failure.getCause()).isSameAs(cause);
    assertThat(failure.line()).isEqualTo(2);
  }

  @Test
  void aCancelledCallDoesNotGoOn() {
    start("ask() reached = true").cancel(false);
    answer.complete(1);
    assertThat(globals.get("reached")).isNull();
  }

  @Test
  void aScriptCannotResumeAWaitingCall() {
    CompletableFuture<LuaValues> outcome = start("task = coroutine.running() return ask()");
    assertThat(lua.run("return coroutine.resume(task, 'forged')").isTrue(1)).isFalse();
    answer.complete("real");
    assertThat(outcome.join().string(1)).isEqualTo("real");
  }

  @Test
  void waitingWhereNoCoroutineCanBeSuspendedIsAnError() {
    assertThatThrownBy(start("table.sort({1, 2}, ask)")::join)
        .hasMessageContaining("attempt to wait");
    assertThatThrownBy(start("coroutine.yield()")::join).hasMessageContaining("attempt to yield");
  }

  @Test
  void manyCallsShareAStateOnAPoolOfThreads() {
    ExecutorService pool = Executors.newFixedThreadPool(4);
    try {
      globals.define(
          "later",
          args -> {
            double number = args.number(1);
            return CompletableFuture.supplyAsync(() -> number, pool);
          });
      LuaFunction sum =
          lua.load("local n = 0 for i = 1, 20 do n = n + later(...) end return n", "sum");
      List<CompletableFuture<LuaValues>> sums = new ArrayList<>();
      for (int index = 0; index < 50; index++) {
        sums.add(sum.callAsync(pool, index));
      }
      for (int index = 0; index < 50; index++) {
        assertThat(sums.get(index).join().integer(1)).isEqualTo(20 * index);
      }
    } finally {
      pool.shutdown();
    }
  }
}
