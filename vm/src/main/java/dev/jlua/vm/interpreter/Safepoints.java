package dev.jlua.vm.interpreter;

import static dev.jlua.vm.heap.Values.NIL;

import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Metatables;
import dev.jlua.vm.heap.Threads;
import org.jspecify.annotations.Nullable;

/**
 * All that interrupts running code: limits, other threads, finalizers and the profiler.
 *
 * <p>Code pays one unit of {@link Vm#fuel} for each Lua call and each pass of a loop, in either
 * tier, and comes here when that runs out. So there is one check, and steps are counted exactly.
 */
public final class Safepoints {
  public static final long UNLIMITED = Long.MAX_VALUE;

  private static final int DEFAULT_INTERVAL = 8192;
  private static final int FINALIZERS_PER_POLL = 32;

  private final Vm vm;
  private int interval = DEFAULT_INTERVAL;

  /** The steps used are {@code granted - fuel}. */
  private long granted;

  private long stepLimit = UNLIMITED;
  private boolean hasDeadline;
  private long deadline;
  private boolean isRequested;
  private boolean isFinalizing;
  private @Nullable Runnable sampler;
  private volatile boolean isInterrupted;
  private volatile @Nullable String pendingError;

  Safepoints(Vm vm) {
    this.vm = vm;
  }

  public long stepsUsed() {
    return granted - vm.fuel;
  }

  /** Allows so many more steps, or {@link #UNLIMITED}. */
  public void setStepsLeft(long steps) {
    stepLimit = steps > UNLIMITED - stepsUsed() ? UNLIMITED : stepsUsed() + steps;
    grant(0);
  }

  /** Stops the script after so many nanoseconds from now, or never for {@link #UNLIMITED}. */
  public void setTimeLeft(long nanoseconds) {
    hasDeadline = nanoseconds != UNLIMITED;
    deadline = System.nanoTime() + nanoseconds;
  }

  /** Stops the script, from any thread, until this is called again with false. */
  public void setInterrupted(boolean on) {
    isInterrupted = on;
  }

  /** Raises an ordinary error at the next safepoint. Any thread may call it. */
  public void raiseSoon(String message) {
    pendingError = message;
  }

  /**
   * Runs {@code newSampler} about every {@code steps}; it may look at the stack but not allocate.
   */
  public void setSampler(@Nullable Runnable newSampler, int steps) {
    sampler = newSampler;
    interval = newSampler == null ? DEFAULT_INTERVAL : steps;
  }

  void request() {
    isRequested = true;
    grant(0);
  }

  /** Handles all that is waiting, and leaves fuel for at least one step. The top must be set. */
  void poll() {
    checkStops(1);
    String message = pendingError;
    if (message != null) {
      pendingError = null;
      throw vm.raise(vm.string(message));
    }
    if (isRequested && !isFinalizing) {
      isRequested = false;
      Errors.coverRegisters(vm.heap, vm.thread);
      Threads.shrink(vm.heap, vm.thread);
      vm.buffer.releaseIfIdle();
      int due = vm.collector.dueFinalizerCount();
      runFinalizers(Math.max(FINALIZERS_PER_POLL, due >> 10));
      checkStops(1);
    }
    grant(isRequested && !isFinalizing ? 1 : interval);
  }

  /** Checks only the limits, because a native function is in the middle of its work. */
  void pollInNative() {
    checkStops(0);
    grant(isRequested ? 0 : interval);
  }

  /** Throws {@link Stop} if a limit has been reached. For natives that wait or call the host. */
  public void checkStops() {
    checkStops(0);
  }

  private void checkStops(int stepsWanted) {
    if (sampler != null) {
      sampler.run();
    }
    if (isInterrupted) {
      throw stop(Stop.Reason.INTERRUPTED);
    }
    if (stepsUsed() + stepsWanted > stepLimit) {
      throw stop(Stop.Reason.STEP_LIMIT);
    }
    if (hasDeadline && System.nanoTime() - deadline >= 0) {
      throw stop(Stop.Reason.TIMEOUT);
    }
  }

  private Stop stop(Stop.Reason reason) {
    grant(0);
    return new Stop(reason);
  }

  private void grant(int steps) {
    long used = stepsUsed();
    vm.fuel = (int) Math.max(0, Math.min(steps, stepLimit - used));
    granted = used + vm.fuel;
  }

  /** Runs up to {@code count} due finalizers. An error in one reaches the running code. */
  public void runFinalizers(int count) {
    boolean wasFinalizing = isFinalizing;
    boolean wereHooksSuspended = vm.hooks.suspended;
    isFinalizing = true;
    vm.hooks.suspended = true;
    try {
      // Those that come due meanwhile wait, or one that makes its own successor would never end.
      int left = Math.min(count, vm.collector.dueFinalizerCount());
      for (; left > 0 && vm.collector.dueFinalizerCount() > 0; left--) {
        int slot = vm.top();
        if (pushFinalizer()) {
          vm.call(slot, 0);
        }
      }
    } finally {
      isFinalizing = wasFinalizing;
      vm.hooks.suspended = wereHooksSuspended;
      isRequested |= vm.collector.dueFinalizerCount() > 0;
    }
  }

  void runFinalizersQuietly() {
    isFinalizing = true;
    vm.hooks.suspended = true;
    while (vm.collector.dueFinalizerCount() > 0) {
      int slot = vm.top();
      if (pushFinalizer()) {
        vm.protectedCall(slot, 0, Vm.NO_HANDLER);
        vm.setTop(slot);
      }
    }
  }

  private boolean pushFinalizer() {
    long object = vm.collector.takeDueFinalizer();
    long finalizer = vm.heap.metatables().handler(object, Metatables.GC);
    if (finalizer == NIL) {
      return false;
    }
    LuaThread thread = vm.thread;
    thread.stack[thread.top++] = finalizer;
    thread.stack[thread.top++] = object;
    return true;
  }
}
