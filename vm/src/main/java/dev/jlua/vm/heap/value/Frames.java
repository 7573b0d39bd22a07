package dev.jlua.vm.heap.value;

/**
 * The one word that describes a call in progress.
 *
 * <pre>
 * | seen (1) | tail calls (15) | base (22) | position (26) |
 * </pre>
 *
 * <p>The function lies just below {@code base}. In a Lua frame, {@code position} is the number of
 * the next instruction; a native frame may keep a note there. The tail calls are those made by the
 * frame <em>above</em>, so the store with which a caller saves its position also resets them.
 */
public final class Frames {
  /** The most slots that a stack can have. */
  public static final int MAX_SLOTS = 1 << 22;

  /** The most instructions that a function can have. */
  public static final int MAX_POSITION = (1 << 26) - 1;

  /**
   * Keeps the word's bits those of a finite number. A popped word stays in the stack, perhaps in an
   * unset register of an outer frame, where a NaN's bits could be taken for a reference.
   */
  private static final int MAX_TAIL_CALLS = 0x7FEF;

  private Frames() {}

  public static long word(int base, int position) {
    return (long) base << 26 | position;
  }

  public static int base(long word) {
    return (int) (word >>> 26) & (MAX_SLOTS - 1);
  }

  public static int position(long word) {
    return (int) word & MAX_POSITION;
  }

  public static int tailCalls(long word) {
    return (int) (word >>> 48) & 0x7FFF;
  }

  /** Adds the collector's note that it has seen this frame. Any new word lacks it. */
  public static long seen(long word) {
    return word | Long.MIN_VALUE;
  }

  public static boolean isSeen(long word) {
    return word < 0;
  }

  /** Counts one more tail call; the count stops at its maximum. */
  public static long plusTailCall(long word) {
    return tailCalls(word) == MAX_TAIL_CALLS ? word : word + (1L << 48);
  }

  /** Adds a few tail calls to a word that has none. */
  public static long withTailCalls(long word, int count) {
    return word + ((long) count << 48);
  }

  public static long minusTailCall(long word) {
    return word - (1L << 48);
  }

  public static long withoutTailCalls(long word) {
    return word & ((1L << 48) - 1);
  }
}
