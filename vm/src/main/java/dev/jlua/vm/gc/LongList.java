package dev.jlua.vm.gc;

import java.util.Arrays;

/**
 * A list of words in chunks, so that growing it never copies much. The collector runs when the JVM
 * may have no memory left, so adding can fail, and each user has a way to do without.
 */
final class LongList {
  private static final int CHUNK_BITS = 12;
  private static final int CHUNK = 1 << CHUNK_BITS;
  private static final long[] NO_CHUNK = {};
  private static final long[][] NO_CHUNKS = {};

  private long[][] chunks = NO_CHUNKS;
  private int size;
  private int capacity;
  private int peak;

  /** Each refusal costs the JVM a full collection, so it is not asked again for a while. */
  private boolean isStarved;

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

  /** Adds a word, unless there is no memory for it. */
  boolean offer(long word) {
    if (size == capacity && !grow()) {
      return false;
    }
    set(size++, word);
    peak = Math.max(peak, size);
    return true;
  }

  long pop() {
    return get(--size);
  }

  /** Shortens the list, and lets go of the chunks that were not used since the last call. */
  void truncate(int newSize) {
    int keep = (peak >>> CHUNK_BITS) + 1;
    if (capacity > keep * CHUNK) {
      Arrays.fill(chunks, keep, chunks.length, NO_CHUNK);
      capacity = keep * CHUNK;
    }
    size = newSize;
    peak = newSize;
    isStarved = false;
  }

  /** Refuses to grow until the next {@link #truncate}. */
  void starve() {
    isStarved = true;
  }

  private boolean grow() {
    if (isStarved) {
      return false;
    }
    int chunk = size >>> CHUNK_BITS;
    try {
      if (chunk == chunks.length) {
        chunks = Arrays.copyOf(chunks, 2 * chunk + 1);
        Arrays.fill(chunks, chunk, chunks.length, NO_CHUNK);
      }
      chunks[chunk] = Arrays.copyOf(chunks[chunk], Math.min(CHUNK, Math.max(16, 2 * size)));
    } catch (OutOfMemoryError jvmIsFull) {
      starve();
      return false;
    }
    capacity = chunk * CHUNK + chunks[chunk].length;
    return true;
  }
}
