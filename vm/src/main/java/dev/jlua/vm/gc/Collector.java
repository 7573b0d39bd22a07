package dev.jlua.vm.gc;

import static dev.jlua.vm.heap.Values.NIL;

import dev.jlua.vm.heap.Headers;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Reclaimer;
import dev.jlua.vm.heap.Sweeper;
import dev.jlua.vm.heap.TableTracing;
import dev.jlua.vm.heap.Tracer;
import dev.jlua.vm.heap.Values;

/**
 * Runs cycles, in steps that no object's size can stretch.
 *
 * <p><b>The invariant:</b> while marking, no black object refers to a white one, except weakly or
 * from the stack of an active thread. A small table that is written to turns gray again; a large
 * one, or any other object, has the value marked instead. A coroutine turns gray again when it
 * stops running, so a suspended one is never scanned twice.
 *
 * <p><b>The atomic step</b> rescans the roots and the active stacks. If that brings more work than
 * a step should do, marking simply goes on and it is tried again. If not, the whites are flipped,
 * and the old one means dead. From then on the program cannot reach a dead object, since reads of
 * weak tables are guarded. So picking out finalizers, marking what they need, clearing weak tables
 * and sweeping can all go in slices.
 *
 * <p><b>The generational mode</b> is the same cycle with a sweep that leaves survivors black, which
 * then means old. The barriers stay on between cycles, and the gray-again list is the remembered
 * set. A major cycle first turns everything white again.
 */
public final class Collector implements Reclaimer {
  /** The work that a first try at the atomic step may do; each failed try adds as much. */
  private static final int ATOMIC_BUDGET = 4096;

  private static final int BATCH = 256;

  private final Heap heap;
  private final Mutator mutator;
  private final WeakTables weakTables;
  private final Marker marker;
  private final Finalizers finalizers;
  private final Sweeper sweeper;
  private final Pacer pacer;
  private final LongList grayAgain = new LongList();

  private Phase phase = Phase.PAUSE;
  private Stress stress = Stress.NONE;
  private boolean generational;

  /** Whether black objects stay black after this cycle, or did after the last. */
  private boolean keepsBlack;

  private boolean isMinor;
  private int deadWhite;
  private int atomicTries;
  private int grayAgainToDrain;
  private long cycles;

  public Collector(Heap heap, Mutator mutator) {
    this.heap = heap;
    this.mutator = mutator;
    this.weakTables = new WeakTables(heap);
    this.marker = new Marker(heap, weakTables);
    this.finalizers = new Finalizers(heap);
    this.sweeper = new Sweeper(heap);
    this.pacer = new Pacer(heap);
  }

  public Pacer pacer() {
    return pacer;
  }

  public Phase phase() {
    return phase;
  }

  /** Returns how many cycles have ended. */
  public long cycles() {
    return cycles;
  }

  public boolean isGenerational() {
    return generational;
  }

  /** Chooses the mode. Any phase is safe, because the choice takes effect at an atomic step. */
  public void setGenerational(boolean on) {
    generational = on;
  }

  /** Makes a weak key's value live only as long as the key is reachable from elsewhere. */
  public void setEphemerons(boolean on) {
    marker.setEphemerons(on);
  }

  public void setStress(Stress mode) {
    stress = mode;
    heap.setPoisoning(mode != Stress.NONE);
    if (pacer.isRunning()) {
      restart();
    }
  }

  /** Stops automatic steps. As in the reference, any explicit step or collection restarts them. */
  public void stop() {
    pacer.setRunning(false);
    heap.allow(Heap.UNLIMITED);
  }

  public void restart() {
    pacer.setRunning(true);
    schedule();
  }

  @Override
  public void allowanceSpent(long requestedBytes) {
    if (stress == Stress.FULL) {
      collectAll();
    } else {
      work(stress == Stress.STEP ? pacer.stressWork(requestedBytes) : pacer.work(requestedBytes));
    }
    schedule();
  }

  /** Does the work that allocating so many bytes would cause; returns whether a cycle ended. */
  public boolean step(long bytes) {
    work(pacer.workFor(bytes));
    restart();
    return phase == Phase.PAUSE;
  }

  /** Runs a whole major cycle. The finalizers that it makes due are left to the caller. */
  public void collect() {
    collectAll();
    heap.trim(0);
    restart();
  }

  @Override
  public void collectInEmergency() {
    collectAll();
    heap.trim(0);
    schedule();
  }

  private void schedule() {
    if (!pacer.isRunning()) {
      heap.allow(Heap.UNLIMITED);
    } else if (stress != Stress.NONE) {
      heap.allow(stress.allowance(heap.bytesInUse()));
    } else {
      heap.allow(phase == Phase.PAUSE ? pacer.allowanceBetweenCycles() : pacer.stepBytes());
    }
  }

  private void collectAll() {
    if (phase == Phase.PROPAGATE) {
      // What was marked so far may have died since.
      startWhitening();
    } else if (phase != Phase.WHITEN) {
      finishCycle();
      startCycle(false);
    }
    finishCycle();
  }

  private void finishCycle() {
    while (phase != Phase.PAUSE) {
      advance(Long.MAX_VALUE);
    }
  }

  /** Works until the budget is spent or a cycle ends. */
  private void work(long budget) {
    if (phase == Phase.PAUSE) {
      startCycle(generational && pacer.wantsMinor());
    }
    for (long left = budget; left > 0 && phase != Phase.PAUSE; ) {
      left -= advance(left);
    }
  }

  private long advance(long budget) {
    return switch (phase) {
      case PAUSE -> 0;
      case PROPAGATE -> propagate(budget);
      case SEPARATE -> separate();
      case RESURRECT -> resurrect(budget);
      case CLEAR_WEAK -> clearWeak();
      case WHITEN, SWEEP_STRINGS, SWEEP -> sweep();
    };
  }

  private void startCycle(boolean minor) {
    if (keepsBlack && !minor) {
      startWhitening();
    } else {
      startMarking();
    }
  }

  private void startWhitening() {
    marker.reset();
    weakTables.reset();
    grayAgain.truncate(0);
    keepsBlack = false;
    sweeper.start(0, false);
    phase = Phase.WHITEN;
  }

  private void startMarking() {
    isMinor = keepsBlack;
    if (!isMinor) {
      finalizers.forgetAges();
    }
    phase = Phase.PROPAGATE;
    atomicTries = 0;
    grayAgainToDrain = -1;
    finalizers.traceDue(marker);
    markRoots();
  }

  private long markRoots() {
    heap.traceRoots(marker);
    mutator.traceRoots(marker);
    long work = 0;
    for (LuaThread thread = mutator.runningThread(); thread != null; thread = thread.resumer) {
      work += marker.traceThread(thread);
    }
    return work;
  }

  private long propagate(long budget) {
    if (!marker.isDone()) {
      return marker.propagate(budget);
    }
    // The list is drained once a try, since the program may refill it as fast as it empties.
    if (grayAgainToDrain < 0) {
      grayAgainToDrain = grayAgain.size();
    }
    if (grayAgainToDrain > 0) {
      int count = Math.min(BATCH, grayAgainToDrain);
      grayAgainToDrain -= count;
      regray(count);
      return count;
    }
    grayAgainToDrain = -1;
    return tryAtomicStep();
  }

  private void regray(int count) {
    for (int moved = 0; moved < count; moved++) {
      marker.add(grayAgain.pop());
    }
  }

  private long tryAtomicStep() {
    long budget = (long) ATOMIC_BUDGET * ++atomicTries;
    long work = markRoots();
    regray((int) Math.min(budget, grayAgain.size()));
    work += marker.propagate(budget);
    if (marker.isDone() && grayAgain.isEmpty()) {
      verifyUnderStress();
      grayAgain.truncate(0);
      deadWhite = heap.currentWhite();
      heap.flipWhite();
      keepsBlack = generational;
      pacer.markingEnded();
      finalizers.startSeparating();
      phase = Phase.SEPARATE;
    }
    return work + 1;
  }

  private long separate() {
    if (finalizers.separate(deadWhite, BATCH)) {
      phase = Phase.RESURRECT;
      return 1;
    }
    return 2 * BATCH;
  }

  private long resurrect(long budget) {
    if (!marker.isDone()) {
      return marker.propagate(budget);
    }
    if (finalizers.resurrect(marker, BATCH) && marker.isDone()) {
      marker.reset();
      phase = Phase.CLEAR_WEAK;
    }
    return 1;
  }

  private long clearWeak() {
    if (!weakTables.isDone()) {
      return weakTables.clearSlice();
    }
    weakTables.reset();
    sweeper.start(deadWhite, keepsBlack);
    phase = Phase.SWEEP_STRINGS;
    return 1;
  }

  private long sweep() {
    int work = sweeper.step();
    if (phase == Phase.WHITEN) {
      if (sweeper.isDone()) {
        startMarking();
      }
    } else if (sweeper.isDone()) {
      endCycle();
    } else if (!sweeper.isInStrings()) {
      phase = Phase.SWEEP;
    }
    return work;
  }

  private void endCycle() {
    phase = Phase.PAUSE;
    deadWhite = 0;
    cycles++;
    pacer.cycleEnded(isMinor, keepsBlack);
    heap.trim(pacer.allowanceBetweenCycles());
    verifyUnderStress();
    mutator.requestSafepoint();
  }

  @Override
  public void tableBarrier(long table, long value) {
    if (TableTracing.slotCount(heap, table) > Marker.SLICE || marker.isBeingSliced(table)) {
      forwardBarrier(value);
    } else {
      turnGrayAgain(table);
    }
  }

  @Override
  public void threadBarrier(long thread) {
    turnGrayAgain(thread);
  }

  private void turnGrayAgain(long object) {
    if (keepsInvariant()) {
      grayAgain.push(object);
      Headers.change(heap, object, Headers.BLACK, 0);
    } else {
      // The sweep would do this anyway; doing it now spares further barriers.
      Headers.change(heap, object, Headers.BLACK, heap.currentWhite());
    }
  }

  @Override
  public void forwardBarrier(long value) {
    if (phase == Phase.PROPAGATE) {
      marker.visit(value);
    } else if (keepsBlack && Headers.shade(heap, value, heap.currentWhite())) {
      grayAgain.push(value);
    }
  }

  boolean isBeingSliced(long object) {
    return marker.isBeingSliced(object);
  }

  boolean keepsInvariant() {
    return phase == Phase.PROPAGATE || keepsBlack;
  }

  @Override
  public void tableRearranged(long table) {
    marker.tableRearranged(table);
    weakTables.tableRearranged(table);
  }

  @Override
  public boolean isCondemned(long keyOrValue, boolean isWeakValue) {
    if (deadWhite == 0 || !Values.isReference(keyOrValue)) {
      return false;
    }
    int fatal = deadWhite | (isWeakValue ? Headers.FINALIZED : 0);
    return (Headers.flags(heap, keyOrValue) & fatal) != 0;
  }

  @Override
  public boolean mayResurrect() {
    return phase == Phase.SEPARATE || phase == Phase.RESURRECT;
  }

  @Override
  public void watchForFinalization(long object) {
    finalizers.watch(object);
  }

  /** Returns how many finalizers may run now. */
  public int dueFinalizerCount() {
    return mayResurrect() || phase == Phase.CLEAR_WEAK ? 0 : finalizers.dueCount();
  }

  /** Returns the next object to finalize, or nil. The caller must root it at once. */
  public long takeDueFinalizer() {
    return dueFinalizerCount() == 0 ? NIL : finalizers.takeDue();
  }

  /** Makes every finalizer due, because the state is closing. */
  public void finalizeAll() {
    finishCycle();
    finalizers.retireAll();
  }

  /** Shows every root: the heap's, the program's, the active threads and due finalizers. */
  public void traceRoots(Tracer tracer) {
    heap.traceRoots(tracer);
    mutator.traceRoots(tracer);
    finalizers.traceDue(tracer);
    for (LuaThread thread = mutator.runningThread(); thread != null; thread = thread.resumer) {
      tracer.visit(thread.reference());
    }
  }

  /** Checks the whole heap, and throws {@link IllegalStateException} at the first fault. */
  public void verify() {
    new HeapVerifier(heap, this, deadWhite).verify();
  }

  private void verifyUnderStress() {
    if (stress != Stress.NONE) {
      verify();
    }
  }
}
