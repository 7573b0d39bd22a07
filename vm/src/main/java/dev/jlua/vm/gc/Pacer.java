package dev.jlua.vm.gc;

import dev.jlua.vm.heap.Heap;

/** Decides when the collector works and how much. It counts bytes and never reads a clock. */
public final class Pacer {
  /** A tiny heap is not worth marking again and again, so a busy program earns a longer pause. */
  private static final long GAP_PER_CYCLE = 32 << 10;

  private static final long MAX_EARNED_GAP = 512 << 10;

  /**
   * A heap of a few megabytes is likewise cheap to let grow and dear to mark. At the standard pause
   * or above, it may grow by so many times its size, up to a cap, once the program has allocated
   * many times that much.
   */
  private static final int SMALL_HEAP_GROWTH = 3;

  private static final long MAX_SMALL_HEAP_GAP = 8 << 20;
  private static final int ALLOCATED_PER_GAP = 16;

  /**
   * One that is dear to mark for its size may grow further, by so many bytes for each word that is
   * read. For a heap of long strings, that would only cost memory.
   */
  private static final int GAP_PER_TRACED_WORD = 64;

  private static final long MAX_TRACED_GAP = 12 << 20;

  /** One huge allocation pays this much at once, and the rest over the following steps. */
  private static final long MAX_BYTES_PER_STEP = 128 << 10;

  /** Garbage that grew old is found after this many minor cycles, even if the heap is steady. */
  private static final int MAX_MINORS_IN_A_ROW = 100;

  private static final int MAX_STEP_SIZE = 40;

  private static final long MIN_GAP = 16 << 10;

  private final Heap heap;
  private boolean running;
  private int pause;
  private int stepMultiplier;
  private long stepBytes;
  private int minorGrowth = 20;
  private int majorGrowth = 100;

  /** The bytes allocated that no work has paid for yet; below 0 if work was done ahead. */
  private long backlog;

  /** The total of bytes allocated up to which the backlog is reckoned. */
  private long reckonedTo;

  private long earnedGap = GAP_PER_CYCLE;
  private long allocatedAtFlip;
  private long tracedWords;

  /** What the last cycle left alive, and the last major one. */
  private long estimate;

  private long estimateAfterMajor;
  private int minorsInARow;
  private boolean nextIsMinor;
  private boolean isFallingBack;

  Pacer(Heap heap) {
    this.heap = heap;
    use(Preset.STANDARD);
  }

  public boolean isRunning() {
    return running;
  }

  void setRunning(boolean on) {
    if (on && !running) {
      reckonedTo = allocated();
    }
    running = on;
  }

  public void use(Preset preset) {
    setPause(preset.pause);
    setStepMultiplier(preset.stepMultiplier);
    setStepSize(preset.stepSize);
  }

  /** Sets how far, in percent, the heap grows before a cycle, and returns the old setting. */
  public int setPause(int percent) {
    int old = pause;
    pause = percent;
    return old;
  }

  /** Sets the collector's speed, in percent of allocation, and returns the old setting. */
  public int setStepMultiplier(int percent) {
    int old = stepMultiplier;
    stepMultiplier = percent;
    return old;
  }

  /** Has a step made each time that 2 to the power of {@code log} bytes have been allocated. */
  public void setStepSize(int log) {
    stepBytes = 1L << Math.max(0, Math.min(MAX_STEP_SIZE, log));
  }

  /** Sets by how many percent the heap grows before a minor cycle. */
  public void setMinorGrowth(int percent) {
    minorGrowth = Math.max(1, Math.min(100, percent));
  }

  /** Sets by how many percent the old objects grow before a major cycle. */
  public void setMajorGrowth(int percent) {
    majorGrowth = Math.max(1, Math.min(1000, percent));
  }

  /** Whether the generational mode makes only major cycles for now, since the heap is growing. */
  public boolean isFallingBack() {
    return isFallingBack;
  }

  void stopFallingBack() {
    isFallingBack = false;
  }

  long stepBytes() {
    return stepBytes;
  }

  private long allocated() {
    return heap.bytesInUse() + heap.freedBytes();
  }

  void cycleStarted() {
    backlog = stepBytes;
    reckonedTo = allocated();
  }

  /** Returns the work that an automatic step owes; 0 if it has been done ahead. */
  long work(long requestedBytes) {
    // A run of huge allocations pays an ever larger share at once, so the collector keeps up.
    double lag = 4.0 * Math.max(0, backlog) / Math.max(estimate, 8 * MAX_BYTES_PER_STEP);
    long most =
        2 * stepBytes
            + Math.min(requestedBytes, MAX_BYTES_PER_STEP)
            + (long) (requestedBytes * Math.min(2, lag));
    backlog += allocated() + requestedBytes - reckonedTo;
    reckonedTo = allocated() + requestedBytes;
    long bytes = Math.min(backlog, most);
    if (bytes <= 0) {
      return 0;
    }
    backlog -= bytes;
    return workFor(bytes);
  }

  /** Counts work done in spare time against this cycle's later steps. */
  void workedAhead(long work) {
    backlog -= stepMultiplier <= 0 ? 0 : work * 800 / stepMultiplier;
  }

  long stressWork(long requestedBytes) {
    return 16 + requestedBytes / 2;
  }

  /** Converts bytes allocated to words to be traced. As in the reference, 0 means no limit. */
  long workFor(long bytes) {
    return stepMultiplier <= 0 ? Long.MAX_VALUE : (long) (1 + bytes / 800.0 * stepMultiplier);
  }

  void markingEnded(long wordsRead) {
    tracedWords = wordsRead;
    allocatedAtFlip = allocated();
  }

  /**
   * Takes stock. What lives on only for finalizers is left out: counting it would lengthen each
   * pause by the garbage of the last, without end.
   */
  void cycleEnded(boolean wasMinor, boolean keptAges, long revivedBytes) {
    estimate = Math.max(0, allocatedAtFlip - heap.freedBytes() - revivedBytes);
    earnedGap = Math.min(MAX_EARNED_GAP, earnedGap + GAP_PER_CYCLE);
    if (!wasMinor) {
      long growth = estimate - estimateAfterMajor;
      if (isFallingBack) {
        isFallingBack = growth > estimateAfterMajor / 8;
      } else if (keptAges && minorsInARow > 0) {
        // The major cycle has freed less than half of the growth that called for it.
        isFallingBack = growth > Math.max(earnedGap, estimateAfterMajor * majorGrowth / 200);
      }
      estimateAfterMajor = estimate;
    }
    minorsInARow = wasMinor ? minorsInARow + 1 : 0;
    nextIsMinor = keptAges && !isFallingBack;
  }

  boolean wantsMinor() {
    long growth = estimateAfterMajor * majorGrowth / 100;
    // In a small heap, the gap between any two cycles may be more than that growth.
    return nextIsMinor
        && minorsInARow < MAX_MINORS_IN_A_ROW
        && estimate <= estimateAfterMajor + growth
        && heap.bytesInUse() <= estimateAfterMajor + Math.max(growth, 2 * earnedGap);
  }

  long allowanceBetweenCycles() {
    long growth = nextIsMinor ? minorGrowth : pause - 100L;
    long floor = earnedGap * Math.min(100, pause - 100L) / 100;
    long gap = Math.max(floor, estimate / 100 * growth);
    if (!nextIsMinor && pause >= Preset.STANDARD.pause) {
      long useful =
          Math.max(
              Math.min(MAX_SMALL_HEAP_GAP, SMALL_HEAP_GROWTH * estimate),
              Math.min(MAX_TRACED_GAP, GAP_PER_TRACED_WORD * tracedWords));
      gap = Math.max(gap, Math.min(allocated() / ALLOCATED_PER_GAP, useful));
    }
    // Under a limit, a cycle starts early enough to end before an emergency would.
    long room = heap.limit() - estimate;
    gap = Math.min(gap, Math.max(room / 4, room - estimate));
    // A cycle starts with a step's work, which must be earned even if the pause asks for no gap.
    return Math.max(Math.min(stepBytes, MIN_GAP), estimate + gap - heap.bytesInUse());
  }

  /** Returns how much empty memory to keep: what the program will fill before the next sweep. */
  long spareBytes() {
    return allowanceBetweenCycles() + estimate / 2 + MAX_EARNED_GAP;
  }
}
