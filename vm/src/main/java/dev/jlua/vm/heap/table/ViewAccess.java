package dev.jlua.vm.heap.table;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.value.Values;

/**
 * Access to a table through a <em>view</em>: one of its parts, and the segment that holds it.
 * Compiled code keeps a view in two locals, because HotSpot would load both again after every store
 * to a {@code long[]}. A view holds until something allocates or runs Lua code. That of a value
 * which is no table finds nothing.
 */
public final class ViewAccess {
  private ViewAccess() {}

  public static long nodesOf(Heap heap, long value) {
    return partOf(heap, value, Tables.NODES);
  }

  public static long arrayOf(Heap heap, long value) {
    return partOf(heap, value, Tables.ARRAY);
  }

  private static long partOf(Heap heap, long value, int word) {
    long[][] segments = heap.segments;
    int segment = Values.segmentIfTagged(value, Values.TABLE_TAG);
    return segment >= 0 && segment < segments.length
        ? segments[segment][Values.offset(value) + word]
        : PartWord.GUARD;
  }

  public static long[] segmentOf(long part, Heap heap) {
    return heap.segments[PartWord.segment(part)];
  }

  /** Returns the value if the key is in that slot, else nil. */
  public static long field(long[] words, long nodes, long key, int slot) {
    int node = PartWord.offset(nodes) + slot * HashPart.SIZE;
    return slot <= PartWord.fastCount(nodes) && words[node] == key
        ? words[node + HashPart.VALUE]
        : NIL;
  }

  /** Overwrites the value if the key is in that slot and has one. {@link #stored} must follow. */
  public static boolean replaceField(long[] words, long nodes, long key, int slot, long value) {
    if (field(words, nodes, key, slot) == NIL) {
      return false;
    }
    words[PartWord.offset(nodes) + slot * HashPart.SIZE + HashPart.VALUE] = value;
    return true;
  }

  /** Returns the value if the index is within the array, else nil. */
  public static long element(long[] words, long array, long index) {
    return index > 0 && index <= PartWord.fastCount(array)
        ? words[PartWord.offset(array) + (int) index - 1]
        : NIL;
  }

  /** Overwrites an element if neither value is nil. {@link #stored} must follow. */
  public static boolean replaceElement(long[] words, long array, long index, long value) {
    if (value == NIL || element(words, array, index) == NIL) {
      return false;
    }
    words[PartWord.offset(array) + (int) index - 1] = value;
    return true;
  }

  /** The barrier of a store through a view; needless for a value that is no reference. */
  public static void stored(Heap heap, long table, long value) {
    if (Values.isReference(value)) {
      Tables.barrier(heap, Tables.word(heap, table, 0), table, value);
    }
  }
}
