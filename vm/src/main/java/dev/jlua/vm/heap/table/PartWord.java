package dev.jlua.vm.heap.table;

import dev.jlua.vm.heap.value.Values;

/**
 * The word with which a table points at its array, its nodes or its metatable.
 *
 * <pre>
 * | guard (1) | count (27) | segment (16) | offset (20) |
 * </pre>
 *
 * <p>The guard is set while the collector has a weak table to clear. It makes {@link #fastCount}
 * negative, so every fast path misses at no extra cost.
 */
public final class PartWord {
  static final long GUARD = Long.MIN_VALUE;
  static final long PLACE_MASK = (1L << 36) - 1;

  public static final int COUNT_SHIFT = 36;
  public static final int SEGMENT_SHIFT = 20;
  public static final int OFFSET_MASK = (1 << SEGMENT_SHIFT) - 1;

  private PartWord() {}

  static long of(int count, long address) {
    return (long) count << COUNT_SHIFT
        | (long) Values.segment(address) << SEGMENT_SHIFT
        | Values.offset(address);
  }

  static int fastCount(long part) {
    return (int) (part >> COUNT_SHIFT);
  }

  public static int count(long part) {
    return (int) (part >>> COUNT_SHIFT) & 0x7FF_FFFF;
  }

  public static int segment(long part) {
    return (char) (part >>> SEGMENT_SHIFT);
  }

  public static int offset(long part) {
    return (int) part & OFFSET_MASK;
  }

  static boolean isEmpty(long part) {
    return (part & PLACE_MASK) == 0;
  }
}
