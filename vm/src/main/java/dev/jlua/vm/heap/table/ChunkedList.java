package dev.jlua.vm.heap.table;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Headers;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.memory.Copyable;
import dev.jlua.vm.heap.memory.SegmentPool;
import dev.jlua.vm.heap.value.Values;
import java.util.Arrays;

/**
 * The items that follow a large table's array, in chunks of one page. A chunk that holds nothing
 * takes no memory, so the list can be lengthened at no cost, and a queue leaves nothing behind.
 */
final class ChunkedList extends Copyable {
  static final int CHUNK = SegmentPool.PAGE_WORDS;

  /** How many positions there are. */
  int size;

  /** How many of them have a value. */
  int count;

  /** Their addresses. */
  long[] chunks = new long[0];

  private int[] counts = new int[0];
  private int chunkCount;

  /** The chunk that last fell empty. It stays, in case the end of a stack goes to and fro. */
  private int lastEmptied;

  long get(Heap heap, int position) {
    long chunk = chunks[position / CHUNK];
    return chunk == Heap.NO_ADDRESS
        ? NIL
        : heap.words(chunk)[Values.offset(chunk) + position % CHUNK];
  }

  boolean hasChunkFor(int position) {
    return chunks[position / CHUNK] != Heap.NO_ADDRESS;
  }

  /** Stores at a position that has a chunk. */
  void set(Heap heap, int position, long value) {
    int index = position / CHUNK;
    long[] words = heap.words(chunks[index]);
    int at = Values.offset(chunks[index]) + position % CHUNK;
    int change = (value == NIL ? 0 : 1) - (words[at] == NIL ? 0 : 1);
    words[at] = value;
    count += change;
    counts[index] += change;
    if (counts[index] == 0 && index != lastEmptied) {
      if (counts[lastEmptied] == 0) {
        free(heap, lastEmptied);
      }
      lastEmptied = index;
    }
  }

  /** Makes sure that the size can grow so far with no more memory. */
  void reserve(int newSize) {
    int needed = (newSize + CHUNK - 1) / CHUNK;
    if (needed > chunks.length) {
      counts = Arrays.copyOf(counts, Math.max(needed, 2 * chunks.length));
      chunks = Arrays.copyOf(chunks, counts.length);
    }
  }

  /** Gives a position a chunk. That may collect. */
  void addChunkFor(Heap heap, int position) {
    long chunk = heap.allocate(Headers.PART, CHUNK);
    TableResizer.fillWithNil(heap.words(chunk), Values.offset(chunk), CHUNK);
    chunks[position / CHUNK] = chunk;
    chunkCount++;
  }

  /** Whether the last chunk is at least half full. */
  boolean endsDensely() {
    return counts[(size - 1) / CHUNK] >= CHUNK / 2;
  }

  int chunkCount() {
    return chunkCount;
  }

  void release(Heap heap) {
    for (int index = 0; index < chunks.length; index++) {
      free(heap, index);
    }
  }

  private void free(Heap heap, int index) {
    if (chunks[index] != Heap.NO_ADDRESS) {
      heap.freePart(Values.segment(chunks[index]), Values.offset(chunks[index]));
      chunks[index] = Heap.NO_ADDRESS;
      chunkCount--;
    }
  }

  boolean isSound(Heap heap) {
    int total = 0;
    for (int first = 0; first < size; first += CHUNK) {
      int found = 0;
      for (int position = first; hasChunkFor(first) && position < first + CHUNK; position++) {
        found += get(heap, position) == NIL ? 0 : 1;
      }
      if (found != counts[first / CHUNK]) {
        return false;
      }
      total += found;
    }
    return total == count;
  }
}
