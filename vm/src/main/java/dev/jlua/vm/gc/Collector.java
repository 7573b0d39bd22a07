package dev.jlua.vm.gc;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Reclaimer;
import dev.jlua.vm.heap.value.Tracer;
import jdk.jfr.FlightRecorder;
import org.jspecify.annotations.Nullable;

/**
 * The collector as the rest of the VM sees it: its controls, and the pauses in which it works.
 * {@link Cycle} says how a collection goes, and {@link Pacer} when.
 */
public final class Collector implements Reclaimer {
  /** The work between two looks at the clock in {@link #stepFor}: a few microseconds. */
  private static final int TIMED_WORK = 512;

  /** So many of the smallest frames take more Java stack than a step does. */
  private static final int PROBE_FRAMES = 1024;

  private final Heap heap;
  private final Mutator mutator;
  private final Pacer pacer;
  private final Cycle cycle;
  private boolean awaitsFlightRecorder = true;
  private boolean isFinalizing;

  /** The cycle whose end a program has yet to be told of, or -1. */
  private long endedAt = -1;

  /** A stopped collector leaves finalizers waiting, unless memory has run short. */
  private boolean hasHadEmergency;

  private @Nullable JvmPressure jvmPressure;

  public Collector(Heap heap, Mutator mutator) {
    this.heap = heap;
    this.mutator = mutator;
    this.pacer = new Pacer(heap);
    this.cycle = new Cycle(heap, mutator, pacer);
  }

  /** Carries on from a model that is between cycles, in a copy of its heap. */
  public void copyFrom(Collector model) {
    cycle.finalizers.copyFrom(model.cycle.finalizers);
  }

  public Pacer pacer() {
    return pacer;
  }

  public Statistics statistics() {
    return cycle.statistics;
  }

  public Phase phase() {
    return cycle.phase();
  }

  /** Returns how many cycles have ended. */
  public long cycles() {
    return cycle.statistics.cycles;
  }

  public Mode mode() {
    return cycle.mode;
  }

  /** Chooses the mode. Any phase is safe, because the choice takes effect at an atomic step. */
  public void setMode(Mode mode) {
    if (mode != cycle.mode) {
      pacer.stopFallingBack();
    }
    cycle.mode = mode;
  }

  /** Makes a weak key's value live only as long as the key is reachable from elsewhere. */
  public void setEphemerons(boolean on) {
    cycle.marker.setEphemerons(on);
  }

  public boolean hasEphemerons() {
    return cycle.marker.hasEphemerons();
  }

  public void setStress(Stress mode) {
    cycle.stress = mode;
    heap.setPoisoning(mode != Stress.NONE);
    schedule(0);
  }

  public void addListener(CollectorListener listener) {
    cycle.addListener(listener);
  }

  /** Stops automatic steps. As in the reference, any explicit step or collection restarts them. */
  public void stop() {
    hasHadEmergency = false;
    pacer.setRunning(false);
    schedule(0);
  }

  public void restart() {
    pacer.setRunning(true);
    schedule(0);
  }

  @Override
  public void allowanceSpent(long requestedBytes, boolean makesObject) {
    if (!makesObject && cycle.awaitsAtomicStep() && cycle.stress != Stress.FULL) {
      return;
    }
    long started = startPause(Cause.STEP);
    if (cycle.stress == Stress.FULL) {
      cycle.collectAll(makesObject);
    } else {
      cycle.startIfIdle();
      long work =
          cycle.stress == Stress.STEP
              ? pacer.stressWork(requestedBytes)
              : pacer.work(requestedBytes);
      cycle.work(work, makesObject);
    }
    endPause(Cause.STEP, started, requestedBytes);
  }

  /** If the JVM is filling up, dead objects of the host may be why; so this collects early. */
  @Override
  public void beforeForeignObject() {
    if (jvmPressure == null) {
      jvmPressure = new JvmPressure();
    }
    long owedBytes = jvmPressure.owedBytes(heap.bytesInUse(), cycles());
    if (owedBytes > 0 && pacer.isRunning()) {
      long started = startPause(Cause.STEP);
      cycle.startMajorIfIdle();
      cycle.work(pacer.workFor(owedBytes));
      endPause(Cause.STEP, started, 0);
    }
  }

  /** Does the work that allocating so many bytes would cause; returns whether a cycle ended. */
  public boolean step(long bytes) {
    long started = startPause(Cause.REQUESTED);
    pacer.setRunning(true);
    cycle.startIfIdle();
    cycle.work(pacer.workFor(bytes));
    endPause(Cause.REQUESTED, started, 0);
    return phase() == Phase.PAUSE;
  }

  /**
   * The same for a program that waits for the end of a cycle, which takes in that cycle's
   * finalizers: while they are due, no other starts. {@link #reportEnd} follows.
   */
  public boolean stepUnlessEnded(long bytes) {
    boolean isWaiting = endedAt == cycles() && phase() == Phase.PAUSE;
    pacer.setRunning(true);
    if (!isWaiting && step(bytes)) {
      endedAt = cycles();
      return true;
    }
    schedule(0);
    return isWaiting;
  }

  /** Says whether the program may now be told that the cycle has ended. */
  public boolean reportEnd() {
    boolean isOver = dueFinalizerCount() == 0 || isFinalizing;
    endedAt = isOver ? -1 : endedAt;
    return isOver;
  }

  /**
   * Works for about so long, or to the end of a cycle, and returns whether one ended. Automatic
   * steps are spared that much work; if they are stopped, they stay so.
   */
  public boolean stepFor(long nanoseconds) {
    long started = startPause(Cause.REQUESTED);
    cycle.startIfIdle();
    do {
      cycle.work(TIMED_WORK);
      pacer.workedAhead(TIMED_WORK);
    } while (phase() != Phase.PAUSE && System.nanoTime() - started < nanoseconds);
    endPause(Cause.REQUESTED, started, 0);
    return phase() == Phase.PAUSE;
  }

  /** Runs a whole major cycle. The finalizers that it makes due are left to the caller. */
  public void collect() {
    pacer.setRunning(true);
    collectAll(Cause.REQUESTED, true);
  }

  @Override
  public void collectUnseen() {
    cycle.statistics.emergencies++;
    collectAll(Cause.EMERGENCY, false);
  }

  @Override
  public void collectInEmergency() {
    cycle.statistics.emergencies++;
    hasHadEmergency = true;
    collectAll(Cause.EMERGENCY, true);
  }

  private void collectAll(Cause cause, boolean mayShowDeaths) {
    long started = startPause(cause);
    cycle.collectAll(mayShowDeaths);
    if (cause == Cause.EMERGENCY) {
      heap.pages.closeCurrentPages();
    }
    heap.trim(0);
    cycle.compactor.plan(0, cycle.stress != Stress.NONE);
    endPause(cause, started, 0);
  }

  /** A step cannot be left half done, so a stack overflow has to come before it. */
  private static void probeStack(int frames) {
    if (frames > 0) {
      probeStack(frames - 1);
    }
  }

  private long startPause(Cause cause) {
    if (mutator.isDeeplyNested()) {
      probeStack(PROBE_FRAMES);
    } else if (awaitsFlightRecorder && phase() == Phase.PAUSE && cause != Cause.EMERGENCY) {
      joinFlightRecorder();
    }
    for (CollectorListener listener : cycle.listeners) {
      listener.pauseStarted(cause);
    }
    return System.nanoTime();
  }

  /** Looks between cycles, since a recording can start at any time. */
  private void joinFlightRecorder() {
    try {
      if (FlightRecorder.isInitialized()) {
        awaitsFlightRecorder = false;
        addListener(new FlightEvents(heap, this));
      }
    } catch (LinkageError runtimeHasNone) {
      awaitsFlightRecorder = false;
    }
  }

  private void endPause(Cause cause, long started, long requestedBytes) {
    schedule(requestedBytes);
    recordPause(cause, started);
  }

  private void recordPause(Cause cause, long started) {
    long nanoseconds = System.nanoTime() - started;
    cycle.statistics.pauses().record(nanoseconds);
    for (CollectorListener listener : cycle.listeners) {
      listener.pauseEnded(cause, nanoseconds);
    }
  }

  private void schedule(long requestedBytes) {
    scheduleFinalizers();
    if (!pacer.isRunning()) {
      heap.allow(Heap.UNLIMITED);
    } else if (cycle.awaitsAtomicStep()) {
      heap.allowNothing();
    } else if (cycle.stress == Stress.NONE) {
      heap.allow(
          phase() == Phase.PAUSE
              ? pacer.allowanceBetweenCycles()
              : pacer.stepBytes() + requestedBytes);
    } else if (cycle.stress.allowance(heap.bytesInUse()) > 0) {
      heap.allow(cycle.stress.allowance(heap.bytesInUse()));
    } else {
      heap.allowNothing();
    }
  }

  private void scheduleFinalizers() {
    heap.setAwaitsFinalizers(
        dueFinalizerCount() > 0 && !isFinalizing && (pacer.isRunning() || hasHadEmergency));
  }

  @Override
  public boolean isHostAllocating() {
    return mutator.isIdle();
  }

  @Override
  public void pageFilled() {
    if (isCompacting()) {
      mutator.requestSafepoint();
    }
  }

  /** Whether sparse memory is waiting to be given back. */
  public boolean isCompacting() {
    return cycle.compactor.isPending();
  }

  /**
   * Does a slice of that, where the stack may move. If it returns true, no array of the heap that
   * was read before may be used.
   */
  public boolean compact() {
    long started = startPause(Cause.STEP);
    boolean hasMoved = cycle.compactor.step();
    recordPause(Cause.STEP, started);
    return hasMoved;
  }

  @Override
  public void finalizersOverdue() {
    mutator.requestSafepoint();
  }

  /** Says whether finalizers are being run, so that no more start; returns what held before. */
  public boolean setFinalizing(boolean on) {
    boolean before = isFinalizing;
    isFinalizing = on;
    scheduleFinalizers();
    return before;
  }

  @Override
  public void tableBarrier(long table, long value) {
    cycle.tableBarrier(table, value);
  }

  @Override
  public void threadBarrier(long thread) {
    cycle.backwardBarrier(thread);
  }

  @Override
  public void forwardBarrier(long value) {
    cycle.forwardBarrier(value);
  }

  @Override
  public void tableRearranged(long table, int firstMoved) {
    cycle.tableRearranged(table, firstMoved);
  }

  @Override
  public void weaknessChanged(long table) {
    cycle.weaknessChanged(table);
  }

  @Override
  public int condemningFlags() {
    return cycle.condemningFlags();
  }

  @Override
  public boolean mayResurrect() {
    return cycle.mayResurrect();
  }

  @Override
  public void watchForFinalization(long object) {
    cycle.finalizers.watch(object);
  }

  /** Returns how many finalizers may run now. */
  public int dueFinalizerCount() {
    return cycle.finalizers.dueCount();
  }

  /** Returns the next object to finalize, or nil. The caller must root it at once. */
  public long takeDueFinalizer() {
    return dueFinalizerCount() == 0 ? NIL : cycle.finalizers.takeDue();
  }

  /** Makes every finalizer due, because the state is closing. */
  public void finalizeAll() {
    cycle.finish();
    cycle.finalizers.retireAll();
    stop();
  }

  /** Shows every root: the heap's, the program's, the active threads and due finalizers. */
  public void traceRoots(Tracer tracer) {
    cycle.traceRoots(tracer);
  }

  /**
   * Checks the whole heap, and throws {@link IllegalStateException} at the first fault. No
   * allocation may be under way.
   */
  public void verify() {
    cycle.verify();
  }

  /** Acts as if the JVM had refused its work lists more memory, until each is next emptied. */
  void starve() {
    cycle.starve();
  }
}
