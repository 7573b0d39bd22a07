package dev.jlua.vm.heap.memory;

/**
 * The cell sizes, in words: every size up to 16, then four sizes for each doubling. Powers of two
 * and three times them, which tables ask for, are all exact.
 */
public final class SizeClasses {
  /** The largest size that shares a page. */
  static final int MAX_WORDS = 1 << 14;

  /** The class of anything larger, which gets an array to itself. */
  public static final int HUGE = 57;

  static final int COUNT = HUGE + 1;

  private static final int MAX_EXACT = 16;

  private SizeClasses() {}

  public static int of(int words) {
    return words <= MAX_EXACT ? words : ofLarge(words);
  }

  private static int ofLarge(int words) {
    if (words > MAX_WORDS) {
      return HUGE;
    }
    int log = 31 - Integer.numberOfLeadingZeros(words - 1);
    int quarter = ((words - 1) >> (log - 2)) & 3;
    return MAX_EXACT + 1 + (log - 4) * 4 + quarter;
  }

  /** Returns the size of the cell that holds {@code words}. */
  public static int roundUp(int words) {
    if (words <= MAX_EXACT || words > MAX_WORDS) {
      return words;
    }
    int step = Integer.highestOneBit(words - 1) >> 2;
    return (words + step - 1) & -step;
  }
}
