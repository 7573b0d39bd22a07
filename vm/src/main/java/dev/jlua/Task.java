package dev.jlua;

import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Threads;
import dev.jlua.vm.interpreter.Coroutines;
import dev.jlua.vm.interpreter.StackLevel;
import dev.jlua.vm.interpreter.Vm;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * An asynchronous call: a coroutine that is suspended whenever a Java function returns an
 * unfinished stage, and gets its next turn on an executor when that completes. The turns share one
 * budget.
 */
final class Task {
  private static final int POLL_MILLISECONDS = 5;

  private final State state;
  private final Executor executor;
  private final CompletableFuture<LuaValues> outcome = new CompletableFuture<>();
  private long stepsUsed;
  private long nanosecondsUsed;
  private @Nullable LuaCoroutine coroutine;
  private @Nullable LuaThread thread;
  private @Nullable CompletionStage<?> awaited;

  private Task(State state, Executor executor) {
    this.state = state;
    this.executor = executor;
  }

  static CompletableFuture<LuaValues> start(
      LuaFunction function, Executor executor, LuaValues arguments) {
    Task task = new Task(function.state(), executor);
    task.schedule(function, arguments, null);
    return task.outcome;
  }

  /** Makes the running Java function's results those of a stage; returns as a native does. */
  static int await(State state, CompletionStage<?> stage) {
    Vm vm = state.vm;
    CompletableFuture<?> future = stage.toCompletableFuture();
    Task task = state.task;
    if (task == null || future.isDone()) {
      return state.functions.pushResults(waitFor(state, future));
    }
    if (vm.thread() != task.thread || !vm.coroutines.canSuspendForHost()) {
      // Blocking instead could stall the very executor that is to complete the stage.
      throw vm.error("attempt to wait inside a nested coroutine or a call from Java");
    }
    task.awaited = future;
    return vm.coroutines.suspendForHost(0);
  }

  private static @Nullable Object waitFor(State state, CompletableFuture<?> future) {
    while (true) {
      try {
        return future.get(POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
      } catch (TimeoutException notYet) {
        state.vm.safepoints.checkStops();
      } catch (ExecutionException | InterruptedException | CancellationException failure) {
        throw state.failures.intoLua(unwrap(failure));
      }
    }
  }

  private static Throwable unwrap(Throwable failure) {
    boolean isWrapper =
        failure instanceof ExecutionException || failure instanceof CompletionException;
    Throwable cause = failure.getCause();
    return isWrapper && cause != null ? cause : failure;
  }

  private void schedule(
      @Nullable LuaFunction body, @Nullable Object input, @Nullable Throwable failure) {
    try {
      executor.execute(() -> takeTurn(body, input, failure));
    } catch (RejectedExecutionException refused) {
      outcome.completeExceptionally(refused);
      release();
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The action hands on all that it learns.
  private void takeTurn(
      @Nullable LuaFunction body, @Nullable Object input, @Nullable Throwable failure) {
    CompletionStage<?> next = null;
    try {
      if (!outcome.isDone()) {
        LuaValues results;
        // The turns of a state's tasks queue here, so the executor may have many threads.
        synchronized (state) {
          results = state.perform(() -> resume(body, input, failure));
        }
        next = awaited;
        awaited = null;
        if (next == null) {
          outcome.complete(results);
        }
      }
    } catch (RuntimeException | Error thrown) {
      outcome.completeExceptionally(thrown);
    }
    if (next == null) {
      release();
    } else {
      next.whenComplete((value, thrown) -> schedule(null, value, thrown));
    }
  }

  private void release() {
    if (coroutine != null) {
      coroutine.close();
    }
  }

  private LuaValues resume(
      @Nullable LuaFunction body, @Nullable Object input, @Nullable Throwable failure) {
    Vm vm = state.vm;
    if (coroutine == null) {
      coroutine = new LuaCoroutine(state, vm.coroutines.create(state.toLua.push(body)));
    }
    LuaThread own = Threads.of(vm.heap, coroutine.pushOnto(state));
    thread = own;
    if (state.isOutermost()) {
      state.machine.continueLimits(stepsUsed, nanosecondsUsed);
    }
    long firstStep = vm.safepoints.stepsUsed();
    long start = System.nanoTime();
    Task outer = state.task;
    state.task = this;
    int top = vm.top();
    try {
      int count;
      if (failure == null) {
        count = vm.coroutines.resume(own, state.functions.pushResults(input));
      } else {
        state.failures.pushValueOf(unwrap(failure), StackLevel.where(vm.heap, own, 1));
        count = vm.coroutines.resumeWithError(own);
      }
      if (count == Coroutines.FAILED) {
        throw LuaCoroutine.failure(state, own);
      }
    } finally {
      state.task = outer;
      stepsUsed += vm.safepoints.stepsUsed() - firstStep;
      nanosecondsUsed += System.nanoTime() - start;
    }
    if (own.status == LuaThread.Status.SUSPENDED) {
      // A script may know this coroutine from coroutine.running(), but only we may resume it.
      own.status = LuaThread.Status.NORMAL;
      if (awaited == null) {
        throw new LuaException("attempt to yield from outside a coroutine");
      }
    }
    return state.toJava.values(top);
  }
}
