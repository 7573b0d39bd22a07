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
      long meta = cell[Values.offset(object) + Tables.META];
      long value = MetaWords.lacks(meta, hash) ? NIL : find(segments, nodes, key, hash);
      long place = MetaWords.place(meta);
      if (value != NIL || place == 0) {
        return value;
      }
      return Inheritance.find(heap, place, key, hash);
    }
    return Values.isString(object) ? ofStrings(heap, key, hash) : UNKNOWN;
  }

  /** A string whose metatable has no {@code __index} is an error to index, so nil is unknown. */
  private static long ofStrings(Heap heap, long key, int hash) {
    long place = MetaWords.place(heap.stringMeta);
    long value = place == 0 ? NIL : Inheritance.find(heap, place, key, hash);
    return value == NIL ? UNKNOWN : value;
  }

  /** Returns a method that the object surely lacks itself and that is remembered; else nil. */
  public static long knownMethod(Heap heap, long object, long key, int hash) {
    long[][] segments = heap.segments;
    int segment = Values.segmentIfTagged(object, Values.TABLE_TAG);
    long meta;
    if (segment >= 0 && segment < segments.length) {
      meta = segments[segment][Values.offset(object) + Tables.META];
    } else {
      meta = Values.isString(object) ? heap.stringMeta : 0;
    }
    return MetaWords.lacks(meta, hash)
        ? Inheritance.remembered(heap, MetaWords.place(meta), key, hash)
        : NIL;
  }

  private static long find(long[][] segments, long nodes, long key, int hash) {
    long[] words = segments[Parts.segment(nodes)];
    int node =
        search(words, Parts.offset(nodes) + (hash & Parts.fastCount(nodes)) * Nodes.SIZE, key);
    return node == Nodes.ABSENT ? NIL : words[node + Nodes.VALUE];
  }

  /** Tries two nodes in line, since a loop in each access would double HotSpot's work on a unit. */
  private static int search(long[] words, int main, long key) {
    if (words[main] == key) {
      return main;
    }
    int second = main + (int) words[main + Nodes.LINK];
    if (words[second] == key) {
      return second;
    }
    return (int) words[second + Nodes.LINK] == 0
        ? Nodes.ABSENT
        : OutOfLine.search(words, second, key);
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
    int node = search(words, main, key);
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
        cell[at + Tables.META] = MetaWords.withKey(cell[at + Tables.META], hash);
      }
      cell[at] &= ~Tables.ABSENT_MASK;
    }
    words[node + Nodes.VALUE] = value;
    if ((cell[at] & (Headers.BLACK | Tables.IS_INHERITED)) != 0) {
      Inheritance.changing(heap, cell, at);
      OutOfLine.entryBarrier(heap, table, key, value);
    }
    return true;
  }

  /** Follows a {@link #store} that has failed, and makes room if that needs no collection. */
  public static boolean storeInWider(Heap heap, long table, long key, int hash, long value) {
    long nodes = TableViews.nodesOf(heap, table);
    return nodes >= 0
        && !mayHaveNewIndex(heap, Tables.word(heap, table, Tables.META))
        && heap.resizer.widen(table)
        && store(heap, table, key, hash, value);
  }

  static boolean mayHaveNewIndex(Heap heap, long meta) {
    return !Parts.isEmpty(meta)
        && (heap.segments[Parts.segment(meta)][Parts.offset(meta)] & LACKS_NEWINDEX) == 0;
  }
}
