package dev.jlua.vm.heap.table;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.memory.SegmentPool;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.hint.Inlined;

/**
 * The fast paths to the items that follow the array of a {@linkplain LargeTables large table}. As
 * in {@link SlotAccess}, each takes any value, never collects, and reports a miss.
 */
public final class LongListAccess {
  private static final long[] NO_CHUNKS = {};

  private LongListAccess() {}

  /** Returns the item under a key, or nil. */
  public static long get(Heap heap, long table, long key) {
    long address = addressOfKey(heap, table, key);
    return address == Heap.NO_ADDRESS ? NIL : heap.words(address)[Values.offset(address)];
  }

  /** Stores an item, unless that needs memory or a metamethod may apply. */
  public static boolean store(Heap heap, long table, long key, long value) {
    long address = addressOfKey(heap, table, key);
    if (address == Heap.NO_ADDRESS) {
      return false;
    }
    LargePart part = LargeTables.partOf(heap, table);
    boolean isNew = heap.words(address)[Values.offset(address)] == NIL;
    if (isNew
        && (part.isMoving()
            || HashedFieldAccess.mayHaveNewIndex(heap, Tables.word(heap, table, Tables.META)))) {
      return false;
    }
    part.list.set(heap, (int) Values.toDouble(key) - Tables.arraySize(heap, table) - 1, value);
    Tables.barrier(heap, Tables.word(heap, table, 0), table, value);
    return true;
  }

  @Inlined
  private static long addressOfKey(Heap heap, long table, long key) {
    if (!Values.isTable(table) || !LargeTables.isLarge(heap, table) || !Values.isInteger(key)) {
      return Heap.NO_ADDRESS;
    }
    long array = Tables.word(heap, table, Tables.ARRAY);
    int index = (int) Values.toDouble(key);
    return index <= PartWord.count(array)
        ? Heap.NO_ADDRESS
        : addressOf(array, chunksOf(heap, heap.words(table), table), index);
  }

  /** Returns the chunks of the table in a cell; none if it is not large, or is guarded. */
  public static long[] chunksOf(Heap heap, long[] cell, long table) {
    int at = Values.offset(table);
    return LargeTables.isLarge(cell, at) && cell[at + Tables.ARRAY] >= 0
        ? LargeTables.partOf(heap, table).list.chunks
        : NO_CHUNKS;
  }

  /** Returns where an item is, in the array or in a chunk, or {@link Heap#NO_ADDRESS}. */
  public static long addressOf(long array, long[] chunks, long index) {
    long position = index - 1 - PartWord.fastCount(array);
    if (position < 0) {
      return index <= 0
          ? Heap.NO_ADDRESS
          : ((long) PartWord.segment(array) << 32) + PartWord.offset(array) + index - 1;
    }
    long place = position >>> SegmentPool.PAGE_BITS;
    long chunk = place < chunks.length ? chunks[(int) place] : Heap.NO_ADDRESS;
    return chunk == Heap.NO_ADDRESS ? chunk : chunk + (position & ChunkedList.CHUNK - 1);
  }
}
