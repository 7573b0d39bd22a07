package dev.jlua.vm.host;

import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.host.admission.TurnTaker;
import dev.jlua.vm.host.convert.ResultMaker;
import dev.jlua.vm.host.error.Failure;
import dev.jlua.vm.interpreter.Coroutines;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.error.StackLevel;
import java.util.Objects;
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
final class AsyncCall<V> implements TurnTaker {
  private static final int POLL_MILLISECONDS = 5;

  private final ApiTypes api;
  private final Executor executor;
  private final ResultMaker<V> resultMaker;
  private final CompletableFuture<V> outcome = new CompletableFuture<>();

  /** Null once the call has ended, since a stage that never completes keeps the call. */
  private @Nullable HostState state;

  private boolean isRunning;
  private volatile @Nullable String stopMessage;

  /** The call inside whose turn this one's is being taken. */
  private @Nullable AsyncCall<?> outer;

  private long stepsUsed;
  private long nanosecondsUsed;
  private @Nullable Anchor coroutine;
  private @Nullable LuaThread thread;
  private @Nullable CompletionStage<?> awaited;

  AsyncCall(HostState state, Executor executor, ResultMaker<V> resultMaker) {
    this.state = state;
    this.api = state.api;
    this.executor = executor;
    this.resultMaker = resultMaker;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The action cannot fail.
  CompletableFuture<V> start(Object function, @Nullable Object[] arguments) {
    Objects.requireNonNull(state).scheduler.add(this);
    outcome.whenComplete((results, failure) -> endIfIdle());
    schedule(function, new HostFunction.Several(arguments, false), null);
    return outcome;
  }

  @Override
  public boolean isAbandoned() {
    AsyncCall<?> around = outer;
    return stopMessage != null || outcome.isDone() || (around != null && around.isAbandoned());
  }

  @Override
  public void requestStop(String message) {
    stopMessage = message;
  }

  @Override
  public void endIfIdle() {
    synchronized (this) {
      if (isRunning || state == null) {
        return;
      }
      state.scheduler.remove(this);
      state = null;
      thread = null;
    }
    if (coroutine != null) {
      coroutine.letGo();
    }
    String message = stopMessage;
    if (message != null && !outcome.isDone()) {
      outcome.completeExceptionally(
          api.exception(new Failure(Failure.Kind.INTERRUPTED, message, message, null, null)));
    }
  }

  /** Makes the running Java function's results those of a stage; returns as a native does. */
  static int await(HostState state, CompletionStage<?> stage) {
    Vm vm = state.vm;
    CompletableFuture<?> future = stage.toCompletableFuture();
    AsyncCall<?> call = state.asyncCall;
    if (call == null || future.isDone()) {
      return state.library.pushResults(waitFor(state, future));
    }
    if (vm.thread() != call.thread || !vm.coroutines.canSuspendForHost()) {
      // Blocking instead could stall the very executor that is to complete the stage.
      throw vm.error("attempt to wait inside a nested coroutine or a call from Java");
    }
    call.awaited = future;
    return vm.coroutines.suspendForHost(0);
  }

  private static @Nullable Object waitFor(HostState state, CompletableFuture<?> future) {
    while (true) {
      try {
        return future.get(POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
      } catch (TimeoutException notYet) {
        state.vm.safepoints.checkStops();
      } catch (ExecutionException | InterruptedException | CancellationException failure) {
        throw state.errors.intoLua(unwrap(failure));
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
      @Nullable Object body, @Nullable Object input, @Nullable Throwable failure) {
    try {
      executor.execute(() -> takeTurn(body, input, failure));
    } catch (RuntimeException refused) {
      outcome.completeExceptionally(refused);
    } catch (OutOfMemoryError jvmIsFull) {
      outcome.completeExceptionally(api.noMemory(null));
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The action hands on all that it learns.
  private void takeTurn(
      @Nullable Object body, @Nullable Object input, @Nullable Throwable failure) {
    try {
      V results = runInTurn(body, input, failure);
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
      outcome.completeExceptionally(api.noMemory(null));
    } catch (RuntimeException | Error thrown) {
      outcome.completeExceptionally(thrown);
    }
    if (outcome.isDone()) {
      endIfIdle();
    }
  }

  /** Returns what the script has returned or yielded, or null if it must not run any more. */
  private @Nullable V runInTurn(
      @Nullable Object body, @Nullable Object input, @Nullable Throwable failure) {
    HostState open = stateIfWanted();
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

  private synchronized @Nullable HostState stateIfWanted() {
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

  private V resume(
      HostState state, @Nullable Object body, @Nullable Object input, @Nullable Throwable failure) {
    Vm vm = state.vm;
    if (coroutine == null) {
      coroutine = state.anchors.add(vm.coroutines.create(state.toLua.push(body)));
    }
    LuaThread own = state.calls.threadOf(coroutine);
    thread = own;
    if (state.isOutermost()) {
      state.machine.continueLimits(stepsUsed, nanosecondsUsed);
    } else {
      state.machine.expectStopsToBeLifted();
    }
    long firstStep = vm.safepoints.stepsUsed();
    long start = System.nanoTime();
    state.asyncCall = this;
    int top = vm.top();
    try {
      int count;
      if (failure == null) {
        count = vm.coroutines.resume(own, state.library.pushResults(input));
      } else {
        state.errors.pushValueOf(unwrap(failure), StackLevel.where(vm.heap, own, 1));
        count = vm.coroutines.resumeWithError(own);
      }
      if (count == Coroutines.FAILED) {
        throw state.errors.ofResume(own);
      }
    } finally {
      state.asyncCall = outer;
      if (!state.isOutermost() && isAbandoned()) {
        state.machine.liftStop();
      }
      stepsUsed += vm.safepoints.stepsUsed() - firstStep;
      nanosecondsUsed += System.nanoTime() - start;
    }
    if (own.status() == LuaThread.Status.SUSPENDED) {
      // A script may know this coroutine from coroutine.running(), but only we may resume it.
      own.setStatus(LuaThread.Status.NORMAL);
      if (awaited == null) {
        throw state.errors.ofMessage("attempt to yield from outside a coroutine");
      }
    }
    return state.toJava.results(top, resultMaker);
  }
}
