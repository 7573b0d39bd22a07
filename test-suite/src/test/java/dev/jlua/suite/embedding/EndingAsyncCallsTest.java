package dev.jlua.suite.embedding;

import static dev.jlua.suite.embedding.Failing.failureOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.Lua;
import dev.jlua.LuaBuilder;
import dev.jlua.LuaException;
import dev.jlua.LuaException.Kind;
import dev.jlua.LuaFunction;
import dev.jlua.LuaValues;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The scripts here never end by themselves, so a fault shows as the test's own time-out. */
@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class EndingAsyncCallsTest {
  private static final String SPIN =
      "started() while true do pcall(function() repeat until false end) end";

  private final ExecutorService executor = Executors.newSingleThreadExecutor();
  private final Semaphore started = new Semaphore(0);
  private final CompletableFuture<Object> answer = new CompletableFuture<>();
  private Lua lua = open(Lua.builder());

  private Lua open(LuaBuilder builder) {
    Lua opened = builder.build();
    opened
        .globals()
        .define("ask", args -> answer)
        .define(
            "started",
            args -> {
              started.release();
              return null;
            });
    return opened;
  }

  @AfterEach
  void stopThread() {
    executor.shutdownNow();
  }

  private CompletableFuture<LuaValues> running(String source) {
    CompletableFuture<LuaValues> outcome = lua.load(source, "a.lua").callAsync(executor);
    started.acquireUninterruptibly();
    return outcome;
  }

  private CompletableFuture<LuaValues> suspended() {
    return lua.load("pcall(ask) reached = true", "a.lua").callAsync(Runnable::run);
  }

  private static Kind kindOf(CompletableFuture<LuaValues> outcome) {
    return ((LuaException) outcome.handle((values, thrown) -> thrown).join()).kind();
  }

  @ParameterizedTest
  @ValueSource(strings = {SPIN, "started(); ('a'):rep(60):find(('a*'):rep(40) .. '[bc]')"})
  void cancellingStopsARunningScriptAndFreesTheStateAtOnce(String source) {
    for (int round = 0; round < 20; round++) {
      assertThat(running(source).cancel(true)).isTrue();
      assertThat(lua.run("for i = 1, 1e5 do end return 1").integer(1)).isEqualTo(1);
    }
  }

  @Test
  void completingTheFutureStopsTheScriptToo() {
    running(SPIN).complete(LuaValues.of());
    assertThat(lua.run("return 1").integer(1)).isEqualTo(1);
  }

  @Test
  void cancellingOneCallLeavesTheOthers() {
    CompletableFuture<LuaValues> other = suspended();
    running(SPIN).cancel(false);
    assertThat(lua.globals().get("reached")).isNull();
    answer.complete(1);
    other.join();
    assertThat(lua.globals().get("reached")).isEqualTo(true);
  }

  @Test
  void cancellingACallThatRunsInsideAnotherLeavesTheOuterItsLimits() {
    lua = open(Lua.builder().timeout(Duration.ofSeconds(2)));
    List<CompletableFuture<LuaValues>> inner = new ArrayList<>();
    lua.globals()
        .define("wake", args -> answer.complete(1))
        .define("cancel", args -> inner.get(0).cancel(true));
    inner.add(lua.load("ask() cancel() while true do end", "inner").callAsync(Runnable::run));
    LuaException failure = failureOf(() -> lua.run("wake() reached = true while true do end"));
    assertThat(failure.kind()).isEqualTo(Kind.TIMEOUT);
    assertThat(lua.globals().get("reached")).isEqualTo(true);
  }

  @Test
  void interruptEndsSuspendedCallsAndThoseYetToStart() {
    List<Runnable> queue = new ArrayList<>();
    CompletableFuture<LuaValues> waiting = suspended();
    CompletableFuture<LuaValues> queued = lua.load("reached = true", "b").callAsync(queue::add);
    assertThat(lua.interrupt()).isTrue();
    assertThat(List.of(kindOf(waiting), kindOf(queued))).containsOnly(Kind.INTERRUPTED);
    assertThat(answer).isNotDone();
    answer.complete(1);
    queue.forEach(Runnable::run);
    assertThat(lua.globals().get("reached")).isNull();
    assertThat(lua.interrupt()).isFalse();
    assertThat(suspended()).isCompleted();
  }

  @Test
  void interruptEndsACallThatIsAboutToWait() {
    for (int round = 0; round < 200; round++) {
      CompletableFuture<LuaValues> outcome = running("started() ask()");
      assertThat(lua.interrupt()).isTrue();
      assertThat(kindOf(outcome)).isEqualTo(Kind.INTERRUPTED);
    }
  }

  @Test
  void closeEndsASuspendedCall() {
    CompletableFuture<LuaValues> waiting = suspended();
    lua.close();
    assertThat(kindOf(waiting)).isEqualTo(Kind.INTERRUPTED);
  }

  @Test
  void closeEndsARunningCall() {
    CompletableFuture<LuaValues> outcome = running(SPIN);
    lua.close();
    assertThat(kindOf(outcome)).isEqualTo(Kind.INTERRUPTED);
  }

  @Test
  void aCancelledCallLetsItsCoroutineGo() {
    LuaFunction body =
        lua.load("weak = setmetatable({coroutine.running()}, {__mode = 'v'}) ask()", "a");
    body.callAsync(Runnable::run).cancel(false);
    lua.collectGarbage();
    assertThat(lua.run("return weak[1]").get(1)).isNull();
  }

  @Test
  void aStageThatNeverCompletesDoesNotKeepAClosedState() throws InterruptedException {
    WeakReference<Object> held =
        new WeakReference<>(lua.globals().set("held", new Object()).get("held"));
    CompletableFuture<LuaValues> waiting = suspended();
    lua.close();
    for (int tries = 0; tries < 100 && !held.refersTo(null); tries++) {
      System.gc();
      Thread.sleep(10);
    }
    assertThat(held.get()).isNull();
    Reference.reachabilityFence(waiting);
  }
}
