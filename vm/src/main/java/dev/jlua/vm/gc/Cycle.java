package dev.jlua.vm.gc;

import dev.jlua.vm.heap.Headers;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.table.MethodCache;
import dev.jlua.vm.heap.table.TableTracing;
import dev.jlua.vm.heap.value.Tracer;
import dev.jlua.vm.heap.walk.Compactor;
import dev.jlua.vm.heap.walk.HeapAudit;
import dev.jlua.vm.heap.walk.Sweeper;
import java.util.Arrays;

/**
 * Goes through the phases of a collection, in steps that the size of no table or stack can stretch.
 *
 * <p><b>The invariant:</b> while marking, no black object refers to a white one, except weakly or
 * from the stack of an active thread. A small table that is written to turns gray again; a large
 * one, or any other object, has the value marked instead. A coroutine turns gray again when it
 * stops running, so a suspended one is never scanned twice. Of a deep stack, {@link StackTracer}
 * scans again only what may have changed.
 *
 * <p><b>The atomic step</b> rescans the roots and the active stacks. If that brings more work than
 * a step should do, marking simply goes on and it is tried again. If not, the whites are flipped,
 * and the old one means dead. From then on the program cannot reach a dead object, since reads of
 * weak tables are guarded; what is marked for a finalizer stays hidden until all of it is. So
 * picking out finalizers, marking what they need, clearing weak tables and sweeping can all go in
 * slices.
 *
 * <p>The atomic step is what finalizers and weak tables see, so it waits for a place where the
 * reference could collect too: the making of an object. All else also goes on while tables grow.
 *
 * <p><b>The sweep</b> frees a page in which nothing was marked without reading it. What it frees is
 * first kept for the program to fill again. If far more is held than that, the {@link Compactor}
 * gives it back, at safepoints and paced by allocation like all else here.
 *
 * <p><b>The generational mode</b> is the same cycle with a sweep that leaves survivors black, which
 * then means old. The barriers stay on between cycles, and the gray-again list is the remembered
 * set. A major cycle first turns everything white again.
 */
final class Cycle {
  /** The work that a first try at the atomic step may do; each failed try adds as much. */
  private static final int ATOMIC_BUDGET = 4096;

  private static final int BATCH = 256;

  /** Under stress, the allocator and the layouts are checked once in so many cycles. */
  private static final int CYCLES_PER_AUDIT = 16;

  final Marker marker;
  final Finalizers finalizers;
  final Statistics statistics;
  final Compactor compactor;
  CollectorListener[] listeners = {};
  Mode mode = Mode.INCREMENTAL;
  Stress stress = Stress.NONE;

  private final Heap heap;
  private final Mutator mutator;
  private final Pacer pacer;
  private final WeakTables weakTables;
  private final Sweeper sweeper;
  private final LongList grayAgain = new LongList();

  private Phase phase = Phase.PAUSE;

  /** Whether black objects stay black after this cycle, or did after the last. */
  private boolean keepsBlack;

  /** Whether an object turned gray again when the list had no room for it. */
  private boolean hasLostGray;

  private boolean isMinor;
  private boolean isFull;
  private int deadWhite;
  private int atomicTries;
  private int grayAgainToDrain;
  private boolean awaitsAtomicStep;

  /** Whether this cycle counts weak references as strong, and finalizes nothing. */
  private boolean hidesDeaths;

  Cycle(Heap heap, Mutator mutator, Pacer pacer) {
    this.heap = heap;
    this.mutator = mutator;
    this.pacer = pacer;
    this.weakTables = new WeakTables(heap);
    this.marker = new Marker(heap, weakTables, this);
    this.finalizers = new Finalizers(heap);
    this.sweeper = new Sweeper(heap);
    this.compactor = new Compactor(heap);
    this.statistics = new Statistics(heap, sweeper);
  }

  Phase phase() {
    return phase;
  }

  void addListener(CollectorListener listener) {
    listeners = Arrays.copyOf(listeners, listeners.length + 1);
    listeners[listeners.length - 1] = listener;
  }

  void startIfIdle() {
    if (phase == Phase.PAUSE) {
      start(mode == Mode.GENERATIONAL && pacer.wantsMinor());
    }
  }

  void startMajorIfIdle() {
    if (phase == Phase.PAUSE) {
      start(false);
    }
  }

  /** Works until the budget is spent or the cycle ends. */
  void work(long budget) {
    work(budget, true);
  }

  /** The same, but unless it {@code mayShowDeaths}, work also ends before the atomic step. */
  void work(long budget, boolean mayShowDeaths) {
    awaitsAtomicStep = false;
    for (long left = budget; left > 0 && phase != Phase.PAUSE && !awaitsAtomicStep; ) {
      left -= advance(left, mayShowDeaths);
    }
  }

  /** Whether the last step ended early, because it might not take the atomic step. */
  boolean awaitsAtomicStep() {
    return awaitsAtomicStep;
  }

  boolean hidesDeaths() {
    return hidesDeaths;
  }

  void finish() {
    work(Long.MAX_VALUE);
  }

  /** Frees all that is unreachable now, or only what nobody can see go. */
  void collectAll(boolean mayShowDeaths) {
    if (phase == Phase.PROPAGATE) {
      // What was marked so far may have died since.
      startWhitening();
    } else if (phase != Phase.WHITEN) {
      finish();
      start(false);
    }
    isFull = true;
    hidesDeaths = !mayShowDeaths;
    pacer.stopFallingBack();
    finish();
    pacer.stopFallingBack();
    isFull = false;
    hidesDeaths = false;
  }

  private long advance(long budget, boolean mayShowDeaths) {
    return switch (phase) {
      case PAUSE -> 0;
      case PROPAGATE -> propagate(budget, mayShowDeaths);
      case SEPARATE -> separate();
      case RESURRECT -> resurrect(budget);
      case CLEAR_WEAK -> clearWeak();
      case WHITEN, SWEEP_STRINGS, SWEEP -> sweep();
    };
  }

  private void enter(Phase next) {
    Phase previous = phase;
    phase = next;
    for (CollectorListener listener : listeners) {
      listener.phaseChanged(previous, next);
    }
  }

  private void start(boolean minor) {
    heap.pages.stopBorrowing();
    pacer.cycleStarted();
    if (keepsBlack && !minor) {
      startWhitening();
    } else {
      startMarking();
    }
  }

  private void startWhitening() {
    marker.reset();
    weakTables.reset();
    forgetGrayAgain();
    keepsBlack = false;
    sweeper.start(0, false, false);
    enter(Phase.WHITEN);
  }

  private void forgetGrayAgain() {
    grayAgain.truncate(0);
    hasLostGray = false;
  }

  private void startMarking() {
    isMinor = keepsBlack;
    atomicTries = 0;
    grayAgainToDrain = -1;
    finalizers.startMarking(isMinor);
    marker.start();
    enter(Phase.PROPAGATE);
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

  private long propagate(long budget, boolean mayShowDeaths) {
    if (!marker.isDone()) {
      return marker.propagate(budget);
    }
    if (!finalizers.isQueueMarked()) {
      finalizers.markQueue(marker, BATCH);
      return BATCH;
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
    if (!mayShowDeaths) {
      awaitsAtomicStep = true;
      return 0;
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
    if (hasLostGray) {
      hasLostGray = false;
      marker.searchForGray();
    }
    regray((int) Math.min(budget, grayAgain.size()));
    work += marker.propagate(budget);
    if (marker.isDone() && grayAgain.isEmpty()) {
      verifyUnderStress();
      forgetGrayAgain();
      deadWhite = heap.currentWhite();
      heap.flipWhite();
      heap.weakMarkings += weakTables.mayHaveEntries() ? 1 : 0;
      MethodCache.forgetAll(heap);
      keepsBlack = mode == Mode.GENERATIONAL && !pacer.isFallingBack();
      pacer.markingEnded(marker.tracedWords());
      marker.startReviving(deadWhite);
      finalizers.startSeparating();
      enter(Phase.SEPARATE);
    }
    return work + 1;
  }

  private long separate() {
    if (finalizers.separate(deadWhite, BATCH, marker, hidesDeaths)) {
      enter(Phase.RESURRECT);
      return 1;
    }
    return 2 * BATCH;
  }

  private long resurrect(long budget) {
    if (!marker.isDone()) {
      return marker.propagate(budget);
    }
    if (!finalizers.isQueueMarked()) {
      finalizers.markQueue(marker, BATCH);
    } else {
      marker.reset();
      enter(Phase.CLEAR_WEAK);
    }
    return 1;
  }

  private long clearWeak() {
    if (!weakTables.isDone()) {
      return weakTables.clearSlice();
    }
    weakTables.reset();
    finalizers.release();
    sweeper.start(deadWhite, keepsBlack, isFull);
    enter(Phase.SWEEP_STRINGS);
    return 1;
  }

  private long sweep() {
    int work = sweeper.step();
    if (phase == Phase.WHITEN) {
      if (sweeper.isDone()) {
        startMarking();
      }
    } else if (sweeper.isDone()) {
      end();
    } else if (phase == Phase.SWEEP_STRINGS && !sweeper.isInStrings()) {
      enter(Phase.SWEEP);
    }
    return work;
  }

  private void end() {
    deadWhite = 0;
    statistics.cycles++;
    statistics.minorCycles += isMinor ? 1 : 0;
    pacer.cycleEnded(isMinor, keepsBlack, marker.revivedBytes());
    heap.trim(pacer.spareBytes());
    compactor.plan(pacer.spareBytes(), stress != Stress.NONE);
    enter(Phase.PAUSE);
    verifyUnderStress();
    if (stress != Stress.NONE && statistics.cycles % CYCLES_PER_AUDIT == 0) {
      HeapAudit.check(heap, mutator.bufferBytes(), true, keepsBlack);
    }
    mutator.requestSafepoint();
    for (CollectorListener listener : listeners) {
      listener.cycleEnded(isMinor);
    }
  }

  void tableBarrier(long table, long value) {
    if (TableTracing.slotCount(heap, table) > Marker.SLICE || marker.isBeingSliced(table)) {
      forwardBarrier(value);
    } else {
      backwardBarrier(table);
    }
  }

  void backwardBarrier(long object) {
    statistics.backwardBarrierHits++;
    if (keepsInvariant()) {
      Headers.change(heap, object, Headers.BLACK, 0);
      hasLostGray |= !grayAgain.offer(object);
    } else {
      // The sweep would do this anyway; doing it now spares further barriers.
      Headers.change(heap, object, Headers.BLACK, heap.currentWhite());
    }
  }

  void forwardBarrier(long value) {
    statistics.forwardBarrierHits++;
    if (phase == Phase.PROPAGATE) {
      marker.visit(value);
    } else {
      remember(value);
    }
  }

  /** Keeps a young object for the next minor cycle, because an old one refers to it. */
  void remember(long value) {
    if (keepsBlack && Headers.shade(heap, value, heap.currentWhite())) {
      hasLostGray |= !grayAgain.offer(value);
    }
  }

  void tableRearranged(long table, int firstMoved) {
    marker.tableRearranged(table, firstMoved);
    weakTables.tableRearranged(table, firstMoved);
  }

  void weaknessChanged(long table) {
    if (phase == Phase.PROPAGATE) {
      marker.retrace(table);
    }
  }

  boolean keepsInvariant() {
    return phase == Phase.PROPAGATE || keepsBlack;
  }

  int condemningFlags() {
    return mayResurrect() ? deadWhite | Headers.REVIVED : deadWhite;
  }

  boolean mayResurrect() {
    return phase == Phase.SEPARATE || phase == Phase.RESURRECT;
  }

  /** Returns how many gray objects the lists can account for. */
  long queuedGrayCount() {
    return hasLostGray ? Integer.MAX_VALUE : grayAgain.size() + marker.queuedCount();
  }

  void traceRoots(Tracer tracer) {
    heap.traceRoots(tracer);
    mutator.traceRoots(tracer);
    finalizers.traceDue(tracer);
    for (LuaThread thread = mutator.runningThread(); thread != null; thread = thread.resumer) {
      tracer.visit(thread.reference());
    }
  }

  void verify() {
    HeapAudit.check(heap, mutator.bufferBytes(), false, keepsBlack);
    new HeapVerifier(heap, this).verify();
  }

  private void verifyUnderStress() {
    if (stress != Stress.NONE) {
      new HeapVerifier(heap, this).verify();
    }
  }

  void starve() {
    grayAgain.starve();
    marker.starve();
    weakTables.starve();
    finalizers.starve();
  }
}
