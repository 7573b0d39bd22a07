package dev.jlua.vm.gc;

import java.util.Arrays;

/** A list of words in chunks, so that growing it never copies much. */
final class LongList {
  private static final int CHUNK_BITS = 12;
  private static final int CHUNK = 1 << CHUNK_BITS;
  private static final long[] NO_CHUNK = {};

  private long[][] chunks = {NO_CHUNK};
  private int size;

  int size() {
    return size;
  }

  boolean isEmpty() {
    return size == 0;
  }

  long get(int index) {
    return chunks[index >>> CHUNK_BITS][index & (CHUNK - 1)];
  }

  void set(int index, long word) {
    chunks[index >>> CHUNK_BITS][index & (CHUNK - 1)] = word;
  }

  void push(long word) {
    int chunk = size >>> CHUNK_BITS;
    if (chunk == chunks.length || (size & (CHUNK - 1)) == chunks[chunk].length) {
      grow(chunk);
    }
    set(size++, word);
  }

  long pop() {
    return get(--size);
  }

  /** Shortens the list, and lets go of the chunks that it no longer needs. */
  void truncate(int newSize) {
    size = newSize;
    int keep = (size >>> CHUNK_BITS) + 2;
    if (chunks.length > keep) {
      Arrays.fill(chunks, keep, chunks.length, NO_CHUNK);
    }
  }

  private void grow(int chunk) {
    if (chunk == chunks.length) {
      chunks = Arrays.copyOf(chunks, 2 * chunk);
      Arrays.fill(chunks, chunk, chunks.length, NO_CHUNK);
    }
    chunks[chunk] = Arrays.copyOf(chunks[chunk], Math.min(CHUNK, Math.max(16, 2 * size)));
  }
}
