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
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * An asynchronous call: a coroutine that is suspended whenever a Java function returns an
 * unfinished stage, and gets its next turn on an executor when that completes. The turns share one
 * budget.
 *
 * <p>Any thread may end the call. One that is not running ends at once. A running one is stopped at
 * its next safepoint, and its own thread completes the future after leaving the state.
 */
final class Task {
  private static final int POLL_MILLISECONDS = 5;

  private final Executor executor;
  private final CompletableFuture<LuaValues> outcome = new CompletableFuture<>();

  /** Null once the call has ended, since a stage that never completes keeps the call. */
  private @Nullable State state;

  private boolean isRunning;
  private volatile @Nullable String stopMessage;

  /** The call inside whose turn this one's is being taken. */
  private @Nullable Task outer;

  private long stepsUsed;
  private long nanosecondsUsed;
  private @Nullable LuaCoroutine coroutine;
  private @Nullable LuaThread thread;
  private @Nullable CompletionStage<?> awaited;

  private Task(State state, Executor executor) {
    this.state = state;
    this.executor = executor;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The action cannot fail.
  static CompletableFuture<LuaValues> start(
      LuaFunction function, Executor executor, LuaValues arguments) {
    State state = function.state();
    Task task = new Task(state, executor);
    state.scheduler.add(task);
    task.outcome.whenComplete((results, failure) -> task.endIfIdle());
    task.schedule(function, arguments, null);
    return task.outcome;
  }

  /** Whether the script is to be stopped, because nobody wants this call or one around it. */
  boolean isAbandoned() {
    Task around = outer;
    return stopMessage != null || outcome.isDone() || (around != null && around.isAbandoned());
  }

  void requestStop(String message) {
    stopMessage = message;
  }

  /** Ends an abandoned call, unless it is running: then its turn will. */
  void endIfIdle() {
    synchronized (this) {
      if (isRunning || state == null) {
        return;
      }
      state.scheduler.remove(this);
      state = null;
      thread = null;
    }
    if (coroutine != null) {
      coroutine.close();
    }
    String message = stopMessage;
    if (message != null && !outcome.isDone()) {
      outcome.completeExceptionally(
          new LuaException(LuaException.Kind.INTERRUPTED, message, message, null, null));
    }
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
    } catch (RuntimeException refused) {
      outcome.completeExceptionally(refused);
    } catch (OutOfMemoryError jvmIsFull) {
      outcome.completeExceptionally(Failures.noMemory(null));
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The action hands on all that it learns.
  private void takeTurn(
      @Nullable LuaFunction body, @Nullable Object input, @Nullable Throwable failure) {
    try {
      LuaValues results = runInTurn(body, input, failure);
      CompletionStage<?> next = awaited;
      awaited = null;
      if (results != null && next == null) {
        outcome.complete(results);
      } else if (next != null && stopMessage == null && !outcome.isDone()) {
        next.whenComplete((value, thrown) -> schedule(null, value, thrown));
      } else {
        endIfIdle();
      }
    } catch (OutOfMemoryError jvmIsFull) {
      outcome.completeExceptionally(Failures.noMemory(null));
    } catch (RuntimeException | Error thrown) {
      outcome.completeExceptionally(thrown);
    }
    if (outcome.isDone()) {
      endIfIdle();
    }
  }

  /** Returns what the script has returned or yielded, or null if it must not run any more. */
  private @Nullable LuaValues runInTurn(
      @Nullable LuaFunction body, @Nullable Object input, @Nullable Throwable failure) {
    State open = stateIfWanted();
    if (open == null) {
      return null;
    }
    // The turns of a state's calls queue here, so the executor may have many threads.
    outer = open.scheduler.beginTurn(this);
    try {
      return startRunning() ? open.perform(() -> resume(open, body, input, failure)) : null;
    } finally {
      open.scheduler.endTurn(outer);
      stopRunning();
    }
  }

  private synchronized @Nullable State stateIfWanted() {
    return stopMessage == null && !outcome.isDone() ? state : null;
  }

  private synchronized boolean startRunning() {
    isRunning = stateIfWanted() != null;
    return isRunning;
  }

  private synchronized void stopRunning() {
    isRunning = false;
    outer = null;
  }

  private LuaValues resume(
      State state, @Nullable LuaFunction body, @Nullable Object input, @Nullable Throwable failure) {
    Vm vm = state.vm;
    if (coroutine == null) {
      coroutine = new LuaCoroutine(state.handles.share(vm.coroutines.create(state.toLua.push(body))));
    }
    LuaThread own = Threads.of(vm.heap, coroutine.pushOnto(state));
    thread = own;
    if (state.isOutermost()) {
      state.machine.continueLimits(stepsUsed, nanosecondsUsed);
    } else {
      state.machine.expectStopsToBeLifted();
    }
    long firstStep = vm.safepoints.stepsUsed();
    long start = System.nanoTime();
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
      if (!state.isOutermost() && isAbandoned()) {
        state.machine.liftStop();
      }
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
