package dev.jlua.vm.interpreter;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.function.Threads;
import dev.jlua.vm.heap.table.Metatables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.error.StackTrace;
import dev.jlua.vm.interpreter.error.Stop;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * All that interrupts running code: limits, other threads, finalizers and the profiler.
 *
 * <p>Code pays one unit of {@link Vm#fuel} for each Lua call and each pass of a loop, in either
 * tier, and comes here when that runs out. So there is one check, and steps are counted exactly.
 */
public final class Safepoints implements BooleanSupplier {
  public static final long UNLIMITED = Long.MAX_VALUE;

  /** A prime, so that the safepoints of a loop fall on each of its steps in turn. */
  private static final int DEFAULT_INTERVAL = 8191;

  /** More than one, so that finalizers keep ahead of the objects that need them. */
  private static final int FINALIZERS_PER_OBJECT = 2;

  /** How many steps inlined calls may take after a safepoint has come due. */
  private static final int MAX_OVERDRAFT = 1 << 12;

  private final Vm vm;
  private int interval = DEFAULT_INTERVAL;

  /** The steps used are {@code granted - fuel}. */
  private long granted;

  private long stepLimit = UNLIMITED;
  private boolean hasDeadline;
  private long deadline;
  private boolean isRequested;

  private @Nullable Runnable sampler;
  private @Nullable BooleanSupplier interruption;

  /** A stop holds until the limits are started again, even if the host's code swallows it. */
  private Stop.@Nullable Reason stoppedFor;

  private volatile @Nullable String pendingError;

  Safepoints(Vm vm) {
    this.vm = vm;
    vm.heap.watch.attach(this);
  }

  /** Returns the steps from one safepoint to the next. */
  public int interval() {
    return interval;
  }

  public long stepsUsed() {
    return granted - vm.fuel;
  }

  /** Allows so many more steps and nanoseconds, either {@link #UNLIMITED}, and ends any stop. */
  public void startLimits(long steps, long nanoseconds) {
    stoppedFor = null;
    vm.heap.watch.reset();
    hasDeadline = nanoseconds != UNLIMITED;
    if (hasDeadline) {
      deadline = System.nanoTime() + nanoseconds;
    }
    if (steps != UNLIMITED) {
      stepLimit = stepsUsed() + Math.min(steps, UNLIMITED - stepsUsed());
      grant(isRequested ? 0 : interval);
    }
  }

  /** Sets what says whether another thread wants the script stopped. */
  public void setInterruption(BooleanSupplier isWanted) {
    interruption = isWanted;
  }

  /**
   * Raises an ordinary error at the next safepoint; null takes that back. Any thread may call it.
   */
  public void raiseSoon(@Nullable String message) {
    pendingError = message;
  }

  /** Raises the error of {@link #raiseSoon} now, if there is one. For natives that have waited. */
  public void raisePending() {
    String message = pendingError;
    if (message != null) {
      pendingError = null;
      throw vm.raise(vm.string(message));
    }
  }

  /**
   * Runs {@code newSampler} about every {@code steps}; it may look at the stack but not allocate.
   */
  public void setSampler(@Nullable Runnable newSampler, int steps) {
    sampler = newSampler;
    interval = newSampler == null ? DEFAULT_INTERVAL : steps;
  }

  public boolean isSampled() {
    return sampler != null;
  }

  /** Sets the steps from one safepoint to the next. */
  public void setInterval(int steps) {
    interval = steps;
  }

  void request() {
    isRequested = true;
    grant(0);
  }

  /** Handles all that is waiting, and leaves fuel for at least one step. The top must be set. */
  void poll() {
    checkStops(1);
    raisePending();
    if (isRequested) {
      isRequested = false;
      Errors.coverRegisters(vm.heap, vm.thread);
      Threads.shrink(vm.heap, vm.thread);
      vm.releaseScratch();
      if (vm.collector.isCompacting()) {
        vm.compact();
      }
      if (vm.heap.areFinalizersOverdue()) {
        giveFinalizersATurn();
        checkStops(1);
      }
    }
    grant(isRequested ? 1 : interval);
  }

  /**
   * Does for compiled code what {@link #poll} would, unless that means running Lua code, moving the
   * stack or throwing. So it needs no registers on the stack.
   */
  public boolean pollQuietly() {
    if (sampler != null) {
      sampler.run();
    }
    return pollQuietly(vm.thread.top + vm.thread.depth());
  }

  /** The same for code that has not written its frames, and knows only a slot that is in use. */
  public boolean pollUnseen(int slot) {
    return sampler == null && pollQuietly(slot);
  }

  private boolean pollQuietly(int slotsInUse) {
    if (reasonToStop(1) != null || pendingError != null) {
      return false;
    }
    if (isRequested) {
      if (vm.heap.areFinalizersOverdue()
          || vm.collector.isCompacting()
          || Threads.fittingLength(vm.thread, slotsInUse) < vm.thread.stack.length) {
        return false;
      }
      isRequested = false;
      vm.releaseScratch();
    }
    grant(interval);
    return true;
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

  /** Whether the script is to be stopped at its next step. */
  public boolean isStopDue() {
    return reasonToStop(0) != null;
  }

  /** Is {@link #isStopDue} for the heap's watch, and brings the next safepoint forward if so. */
  @Override
  public boolean getAsBoolean() {
    boolean isDue = isStopDue();
    if (isDue) {
      grant(0);
    }
    return isDue;
  }

  private void checkStops(int stepsWanted) {
    if (sampler != null) {
      sampler.run();
    }
    Stop.Reason reason = reasonToStop(stepsWanted);
    if (reason != null) {
      stoppedFor = reason;
      grant(0);
      throw new Stop(reason, new StackTrace(vm.heap, vm.thread, 0));
    }
  }

  private Stop.@Nullable Reason reasonToStop(int stepsWanted) {
    if (stoppedFor != null) {
      return stoppedFor;
    }
    if (interruption != null && interruption.getAsBoolean()) {
      return Stop.Reason.INTERRUPTED;
    }
    if (stepsUsed() + stepsWanted > stepLimit) {
      return Stop.Reason.STEP_LIMIT;
    }
    return hasDeadline && System.nanoTime() - deadline >= 0 ? Stop.Reason.TIMEOUT : null;
  }

  private void grant(int steps) {
    long used = stepsUsed();
    vm.fuel = (int) Math.max(0, Math.min(steps, stepLimit - used));
    granted = used + vm.fuel;
    vm.fuelFloor =
        isRequested || steps == 0
            ? 0
            : (int) -Math.max(0, Math.min(MAX_OVERDRAFT, stepLimit - granted));
  }

  /**
   * Runs the finalizers that new objects have paid for. As in the reference, this follows an
   * instruction or a library function that made one, so code that makes none is never interrupted.
   */
  void giveFinalizersATurn() {
    int objects = Math.max(1, Math.min(vm.heap.objectsSinceFinalizing(), 1 << 20));
    runFinalizers(objects * FINALIZERS_PER_OBJECT);
  }

  /** Runs up to {@code count} due finalizers. An error in one reaches the running code. */
  public void runFinalizers(int count) {
    boolean wasFinalizing = vm.collector.setFinalizing(true);
    boolean wereHooksSuspended = vm.hooks.suspended;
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
      vm.collector.setFinalizing(wasFinalizing);
      vm.hooks.suspended = wereHooksSuspended;
    }
  }

  /** A stop passes on only at the end, so that no script can keep the host's from running. */
  void runFinalizersQuietly() {
    vm.collector.setFinalizing(true);
    vm.hooks.suspended = true;
    Stop stopped = null;
    int left = vm.collector.dueFinalizerCount();
    for (; left > 0 && vm.collector.dueFinalizerCount() > 0; left--) {
      int slot = vm.top();
      try {
        if (pushFinalizer() && (stopped == null || Values.isNative(vm.get(slot)))) {
          vm.protectedCall(slot, 0, Vm.NO_HANDLER);
        }
      } catch (Stop stop) {
        stopped = stopped == null ? stop : stopped;
      }
      vm.setTop(slot);
    }
    if (stopped != null) {
      throw stopped;
    }
  }

  private boolean pushFinalizer() {
    long object = vm.collector.takeDueFinalizer();
    long finalizer = Metatables.handler(vm.heap, object, Metatables.GC);
    if (finalizer == NIL) {
      return false;
    }
    LuaThread thread = vm.thread;
    thread.stack[thread.top++] = finalizer;
    thread.stack[thread.top++] = object;
    return true;
  }
}
