package dev.jlua.vm.heap.table;

import dev.jlua.vm.heap.value.Values;

/**
 * A table's second word.
 *
 * <pre>
 * few nodes   | 1 | keys that are lacking (20) | cursor (7) | the metatable's place (36) |
 * many        | 0 | cursor (27)                            | the metatable's place (36) |
 * </pre>
 *
 * <p>Unused nodes are sought below the cursor. Each key's hash picks one of the 20 bits, and
 * inserting the key clears it. So one load tells, for most methods, that an object does not have
 * them itself and which metatable to ask.
 */
final class MetaWord {
  private static final int MAX_FEW = 64;
  private static final int CURSOR_SHIFT = 36;
  private static final int LACKING_SHIFT = CURSOR_SHIFT + 7;
  private static final int LACKING_BITS = 20;

  /** The word of a table with no nodes and no metatable. */
  static final long EMPTY = -1L << LACKING_SHIFT;

  private MetaWord() {}

  /** Returns the word for new, empty nodes, with the metatable of an older word. */
  static long forNodes(long word, int nodeCount) {
    return (nodeCount <= MAX_FEW ? EMPTY : 0) | (long) nodeCount << CURSOR_SHIFT | place(word);
  }

  /** Returns the word of a large table, whose cursor is the number of its {@link LargePart}. */
  static long forLarge(long word, int number) {
    return (long) number << CURSOR_SHIFT | place(word);
  }

  /** Returns where the metatable is, or 0. */
  static long place(long word) {
    return word & PartWord.PLACE_MASK;
  }

  static long withMetatable(long word, long metatable) {
    return (word & ~PartWord.PLACE_MASK)
        | (metatable == Values.NIL ? 0 : PartWord.of(0, metatable));
  }

  static int cursor(long word) {
    return (int) ((word & ~(EMPTY & word >> 63)) >>> CURSOR_SHIFT);
  }

  static long withCursor(long word, int cursor) {
    return word + ((long) (cursor - cursor(word)) << CURSOR_SHIFT);
  }

  /** Whether the table surely has no key with this hash. */
  static boolean lacks(long word, int hash) {
    return word < 0 && (word & bitOf(hash)) != 0;
  }

  /** Returns the bits that are all set if {@link #lacks} holds. */
  static long lackingBits(int hash) {
    return Long.MIN_VALUE | bitOf(hash);
  }

  static long withKey(long word, int hash) {
    return word & ~(bitOf(hash) & word >> 63);
  }

  /** HotSpot does not fold a product of constants that overflows, so this one is long. */
  private static long bitOf(int hash) {
    return 1L
        << LACKING_SHIFT
            + ((int) ((hash * 0x9E37_79B9L & 0xFFFF_FFFFL) >>> 16) * LACKING_BITS >>> 16);
  }
}
