package dev.jlua.vm.heap.table;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Headers;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.value.Values;

/**
 * The fast paths of table access, for the interpreter and for compiled code. Each takes any value
 * as the table, never collects, and reports a miss instead of handling it. A <em>slot</em> is the
 * number of the node where an instruction last found its key.
 */
public final class SlotAccess {
  private SlotAccess() {}

  /** Returns the slot of an interned string, or -1. */
  public static int slotOf(Heap heap, long table, long key) {
    long nodes = Tables.word(heap, table, Tables.NODES);
    int main =
        PartWord.offset(nodes) + (Strings.hash(heap, key) & PartWord.count(nodes)) * HashPart.SIZE;
    int node = HashPart.search(heap.segments[PartWord.segment(nodes)], main, key);
    return node == HashPart.ABSENT ? -1 : (node - PartWord.offset(nodes)) / HashPart.SIZE;
  }

  /** Returns the value if the key is in that slot, else nil. */
  public static long field(Heap heap, long table, long key, int slot) {
    long[][] segments = heap.segments;
    int segment = Values.segmentIfTagged(table, Values.TABLE_TAG);
    if (segment >= 0 && segment < segments.length) {
      long nodes = segments[segment][Values.offset(table) + Tables.NODES];
      if (slot <= PartWord.fastCount(nodes)) {
        long[] words = segments[PartWord.segment(nodes)];
        int node = PartWord.offset(nodes) + slot * HashPart.SIZE;
        if (words[node] == key) {
          return words[node + HashPart.VALUE];
        }
      }
    }
    return NIL;
  }

  /**
   * Overwrites the value if the key is in that slot and has one. It refuses {@code __index}, of
   * which {@link MethodCache} must hear, so no instruction remembers a slot for that.
   */
  public static boolean replaceField(Heap heap, long table, long key, int slot, long value) {
    long[][] segments = heap.segments;
    int segment = Values.segmentIfTagged(table, Values.TABLE_TAG);
    if (segment >= 0 && segment < segments.length) {
      long[] cell = segments[segment];
      long nodes = cell[Values.offset(table) + Tables.NODES];
      if (slot <= PartWord.fastCount(nodes)) {
        long[] words = segments[PartWord.segment(nodes)];
        int node = PartWord.offset(nodes) + slot * HashPart.SIZE;
        long old = words[node + HashPart.VALUE];
        if (words[node] == key && old != NIL && key != heap.indexName) {
          words[node + HashPart.VALUE] = value;
          replaced(heap, cell, table, value, old);
          return true;
        }
      }
    }
    return false;
  }

  /** Returns the value if the index is within the array, else nil. */
  public static long element(Heap heap, long table, int index) {
    long[][] segments = heap.segments;
    int segment = Values.segmentIfTagged(table, Values.TABLE_TAG);
    if (segment >= 0 && segment < segments.length) {
      long array = segments[segment][Values.offset(table) + Tables.ARRAY];
      if (index > 0 && index <= PartWord.fastCount(array)) {
        return segments[PartWord.segment(array)][PartWord.offset(array) + index - 1];
      }
    }
    return NIL;
  }

  /** Stores if the index is within the array and no {@code __newindex} can apply. */
  public static boolean storeElement(Heap heap, long table, int index, long value) {
    long[][] segments = heap.segments;
    int segment = Values.segmentIfTagged(table, Values.TABLE_TAG);
    if (segment < 0 || segment >= segments.length) {
      return false;
    }
    long[] cell = segments[segment];
    int at = Values.offset(table);
    long array = cell[at + Tables.ARRAY];
    if (index <= 0 || index > PartWord.fastCount(array)) {
      return false;
    }
    long[] words = segments[PartWord.segment(array)];
    int slot = PartWord.offset(array) + index - 1;
    if (words[slot] == NIL || value == NIL) {
      if (HashedFieldAccess.mayHaveNewIndex(heap, cell[at + Tables.META])) {
        return false;
      }
      cell[at] = Tables.refilled(cell[at], index - 1, value);
    }
    words[slot] = value;
    if (Values.isReference(value)) {
      Tables.barrier(heap, cell[at], table, value);
    }
    return true;
  }

  /**
   * Notes a store in the array that fills or empties its place; false if a {@code __newindex} may
   * apply, or the index is beyond the array.
   */
  public static boolean refill(Heap heap, long table, int index, long value) {
    long[] cell = heap.words(table);
    int at = Values.offset(table);
    if (HashedFieldAccess.mayHaveNewIndex(heap, cell[at + Tables.META])
        || index > PartWord.count(cell[at + Tables.ARRAY])) {
      return false;
    }
    cell[at] = Tables.refilled(cell[at], index - 1, value);
    return true;
  }

  /** The barrier of a store in the array of the table in a cell. */
  public static void stored(Heap heap, long[] cell, long table, long value) {
    if ((cell[Values.offset(table)] & Headers.BLACK) != 0) {
      TableSlowPaths.entryBarrier(heap, table, NIL, value);
    }
  }

  /** What must follow the replacing of a field's value. */
  public static void replaced(Heap heap, long[] cell, long table, long value, long old) {
    if ((cell[Values.offset(table)] & (Headers.BLACK | Tables.IS_INHERITED | Tables.IS_WATCHED))
            != 0
        && Math.max(old, value) >= Values.FIRST_NON_NUMBER) {
      TableSlowPaths.replaced(heap, table, old, value);
    }
  }

  static void noteReplacement(Heap heap, long table, long old, long value) {
    ConstantFields.replacing(heap, Tables.word(heap, table, 0), old, value);
    MethodCache.replacing(heap, heap.words(table), Values.offset(table), old);
    Tables.barrier(heap, Tables.word(heap, table, 0), table, value);
  }

  /** Stores just after the end of a full list, if that needs no collection and no metamethod. */
  public static boolean extendWith(Heap heap, long table, int index, long value) {
    return Values.isTable(table)
        && index > Tables.arraySize(heap, table)
        && !HashedFieldAccess.mayHaveNewIndex(heap, Tables.word(heap, table, Tables.META))
        && TableResizer.extend(heap, table, index)
        && storeElement(heap, table, index, value);
  }

  /** Stores raw under any valid key but a long string, unless the table would have to grow. */
  public static boolean storeWithoutGrowing(Heap heap, long table, long key, long value) {
    double number = Values.toDouble(key);
    int index = (int) number;
    if (index == number && index > 0 && index <= Tables.arraySize(heap, table)) {
      Tables.setElement(heap, table, index - 1, value);
      return true;
    }
    return Tables.trySetHashed(heap, table, key, HashPart.hash(heap, key), value);
  }
}
