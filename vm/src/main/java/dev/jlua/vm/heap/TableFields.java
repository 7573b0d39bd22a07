package dev.jlua.vm.heap;

import static dev.jlua.vm.heap.Values.NIL;

/**
 * Access under a constant string, given with its hash, where no one slot can be remembered. Each
 * method takes any value as the table, never collects, and gives up on whatever is unusual.
 */
public final class TableFields {
  /** The lookup gave up. */
  public static final long UNKNOWN = Values.FIRST_SIGNAL;

  private static final long LACKS_NEWINDEX = 1L << (Tables.ABSENT_SHIFT + Metatables.NEWINDEX);

  private TableFields() {}

  /** Returns the table's own value, or nil. */
  public static long own(Heap heap, long table, long key, int hash) {
    long nodes = TableViews.nodesOf(heap, table);
    return nodes < 0 ? NIL : find(heap.segments, nodes, key, hash);
  }

  /** Returns the value, following {@code __index} tables, or {@link #UNKNOWN}. */
  public static long inherited(Heap heap, long object, long key, int hash) {
    long[][] segments = heap.segments;
    int segment = Values.segmentIfTagged(object, Values.TABLE_TAG);
    if (segment >= 0 && segment < segments.length) {
      long[] cell = segments[segment];
      long nodes = cell[Values.offset(object) + Tables.NODES];
      if (nodes < 0) {
        return UNKNOWN;
      }
      long value = find(segments, nodes, key, hash);
      long place = cell[Values.offset(object) + Tables.META] & Parts.PLACE_MASK;
      if (value != NIL || place == 0) {
        return value;
      }
      return Inheritance.find(heap, place, key, hash);
    }
    return Values.isString(object) ? ofStrings(heap, key, hash) : UNKNOWN;
  }

  /** A string whose metatable has no {@code __index} is an error to index, so nil is unknown. */
  private static long ofStrings(Heap heap, long key, int hash) {
    long metatable = heap.metatables().ofStrings();
    long value = metatable == NIL ? NIL : Inheritance.find(heap, Parts.of(0, metatable), key, hash);
    return value == NIL ? UNKNOWN : value;
  }

  private static long find(long[][] segments, long nodes, long key, int hash) {
    long[] words = segments[Parts.segment(nodes)];
    int node = Parts.offset(nodes) + (hash & Parts.fastCount(nodes)) * Nodes.SIZE;
    while (words[node] != key) {
      int step = (int) words[node + Nodes.LINK];
      if (step == 0) {
        return NIL;
      }
      node += step;
    }
    return words[node + Nodes.VALUE];
  }

  /** Stores, unless the table would have to grow or may have a {@code __newindex}. */
  public static boolean store(Heap heap, long table, long key, int hash, long value) {
    long nodes = TableViews.nodesOf(heap, table);
    if (nodes <= 0) {
      return false;
    }
    long[] cell = heap.words(table);
    int at = Values.offset(table);
    long[] words = heap.segments[Parts.segment(nodes)];
    int main = Parts.offset(nodes) + (hash & Parts.fastCount(nodes)) * Nodes.SIZE;
    int node = Nodes.search(words, main, key);
    if (node == Nodes.ABSENT || words[node + Nodes.VALUE] == NIL) {
      if (mayHaveNewIndex(heap, cell[at + Tables.META])) {
        return false;
      }
      if (node == Nodes.ABSENT) {
        node = words[main] == NIL ? main : OutOfLine.claimNode(heap, table, key, hash);
        if (node == Nodes.ABSENT) {
          return false;
        }
        Nodes.setKey(words, node, key, hash);
      }
      cell[at] &= ~Tables.ABSENT_MASK;
    }
    words[node + Nodes.VALUE] = value;
    if ((cell[at] & (Headers.BLACK | Tables.IS_INHERITED)) != 0) {
      Inheritance.changing(heap, cell, at);
      Tables.barrier(heap, cell[at], table, key);
      Tables.barrier(heap, cell[at], table, value);
    }
    return true;
  }

  static boolean mayHaveNewIndex(Heap heap, long meta) {
    return !Parts.isEmpty(meta)
        && (heap.segments[Parts.segment(meta)][Parts.offset(meta)] & LACKS_NEWINDEX) == 0;
  }
}
