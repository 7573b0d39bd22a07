package dev.jlua.vm.heap;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.memory.Copyable;
import dev.jlua.vm.hint.Inlined;
import java.util.Arrays;

/**
 * The very short strings that were last asked for, by their bytes. Programs cut the same few words
 * out of text again and again, and this finds one with no hashing and a single cache miss. It is
 * emptied whenever marking ends, so it holds no string that is dead.
 *
 * <pre>
 * word 0   | a 1, and then up to 7 bytes |
 * word 1   the string
 * </pre>
 */
final class RecentStrings extends Copyable {
  static final int MAX_LENGTH = 7;

  private static final int INDEX_BITS = 10;

  /** A state gets its 16 KB only when it has shown that it makes many strings. */
  private static final int MISSES_TO_START = 20_000;

  private long[] entries = {};
  private int misses;

  @Inlined
  static long keyOf(byte[] bytes, int offset, int length) {
    long key = 1;
    for (int at = offset; at < offset + length; at++) {
      key = key << Byte.SIZE | (bytes[at] & 0xFF);
    }
    return key;
  }

  private static int entryFor(long key) {
    return (int) (key * 0x9E37_79B9_7F4A_7C15L >>> Long.SIZE - INDEX_BITS) << 1;
  }

  /** Returns the string, or nil. */
  @Inlined
  long find(long key) {
    int at = entryFor(key);
    return at < entries.length && entries[at] == key ? entries[at + 1] : NIL;
  }

  void add(long key, long string) {
    if (entries.length > 0) {
      entries[entryFor(key)] = key;
      entries[entryFor(key) + 1] = string;
    } else if (++misses == MISSES_TO_START) {
      start();
    }
  }

  private void start() {
    try {
      entries = new long[2 << INDEX_BITS];
    } catch (OutOfMemoryError jvmIsFull) {
      // The table of strings serves alone.
    }
  }

  void clear() {
    Arrays.fill(entries, 0);
  }
}
