package dev.jlua.vm.gc;

/** Ways to make the collector's faults show. Both poison freed cells and verify every cycle. */
public enum Stress {
  NONE,
  /** A small step at every allocation: this finds a missing barrier. */
  STEP,
  /** A whole cycle at every allocation: this finds a value that is not rooted. */
  FULL;

  /** Above this size, full cycles are spaced out, or a test would take quadratic time. */
  private static final long SMALL_HEAP = 256 << 10;

  long allowance(long bytesInUse) {
    return this == FULL && bytesInUse > SMALL_HEAP ? bytesInUse / 32 : 0;
  }
}
