package dev.jlua.vm.gc;

import dev.jlua.vm.heap.Heap;

/** Decides when the collector works and how much. It counts bytes and never reads a clock. */
public final class Pacer {
  /** A tiny heap is not worth marking again and again, so a busy program earns a longer pause. */
  private static final long GAP_PER_CYCLE = 32 << 10;

  private static final long MAX_EARNED_GAP = 512 << 10;

  /** One huge allocation pays this much at once, and the rest over the following steps. */
  private static final long MAX_BYTES_PER_STEP = 128 << 10;

  /** Garbage that grew old is found after this many minor cycles, even if the heap is steady. */
  private static final int MAX_MINORS_IN_A_ROW = 100;

  private final Heap heap;
  private boolean running;
  private int pause = 200;
  private int stepMultiplier = 200;
  private long stepBytes = 16 << 10;
  private int minorGrowth = 20;
  private int majorGrowth = 100;

  private long backlog;
  private long earnedGap = GAP_PER_CYCLE;
  private long allocatedAtFlip;

  /** What the last cycle left alive, and the last major one. */
  private long estimate;

  private long estimateAfterMajor;
  private int minorsInARow;
  private boolean nextIsMinor;

  Pacer(Heap heap) {
    this.heap = heap;
  }

  public boolean isRunning() {
    return running;
  }

  void setRunning(boolean on) {
    running = on;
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

  long stepBytes() {
    return stepBytes;
  }

  /** Returns the work that an automatic step owes. */
  long work(long requestedBytes) {
    backlog += stepBytes + requestedBytes;
    boolean isFarBehind = backlog > Math.max(estimate, 8 * MAX_BYTES_PER_STEP);
    long bytes =
        isFarBehind
            ? backlog
            : Math.min(backlog, Math.min(2 * stepBytes + requestedBytes, MAX_BYTES_PER_STEP));
    backlog -= bytes;
    return workFor(bytes);
  }

  long stressWork(long requestedBytes) {
    return 16 + requestedBytes / 2;
  }

  /** Converts bytes allocated to words to be traced. As in the reference, 0 means no limit. */
  long workFor(long bytes) {
    return stepMultiplier <= 0 ? Long.MAX_VALUE : 1 + (long) (bytes / 800.0 * stepMultiplier);
  }

  void markingEnded() {
    allocatedAtFlip = heap.bytesInUse() + heap.freedBytes();
  }

  void cycleEnded(boolean wasMinor, boolean keptAges) {
    estimate = Math.max(0, allocatedAtFlip - heap.freedBytes());
    backlog = 0;
    earnedGap = Math.min(MAX_EARNED_GAP, earnedGap + GAP_PER_CYCLE);
    minorsInARow = wasMinor ? minorsInARow + 1 : 0;
    if (!wasMinor) {
      estimateAfterMajor = estimate;
    }
    nextIsMinor = keptAges;
  }

  boolean wantsMinor() {
    return minorsInARow < MAX_MINORS_IN_A_ROW
        && estimate <= estimateAfterMajor + estimateAfterMajor * majorGrowth / 100;
  }

  long allowanceBetweenCycles() {
    long growth = nextIsMinor ? minorGrowth : pause - 100L;
    long floor = earnedGap * Math.min(100, pause - 100L) / 100;
    long gap = Math.max(floor, estimate * growth / 100);
    return Math.max(0, estimate + gap - heap.bytesInUse());
  }
}
