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

  private PartWord() {}

  static long of(int count, long address) {
    return (long) count << 36 | (long) Values.segment(address) << 20 | Values.offset(address);
  }

  static int fastCount(long part) {
    return (int) (part >> 36);
  }

  public static int count(long part) {
    return (int) (part >>> 36) & 0x7FF_FFFF;
  }

  public static int segment(long part) {
    return (char) (part >>> 20);
  }

  public static int offset(long part) {
    return (int) part & 0xF_FFFF;
  }

  static boolean isEmpty(long part) {
    return (part & PLACE_MASK) == 0;
  }
}
