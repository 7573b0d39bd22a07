package dev.jlua.vm.heap.table;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Headers;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.hint.Inlined;

/**
 * Access under a constant string, given with its hash, where no one slot can be remembered. Each
 * method takes any value as the table, never collects, and gives up on whatever is unusual.
 */
public final class HashedFieldAccess {
  /** The lookup gave up. */
  public static final long UNKNOWN = Values.FIRST_SIGNAL;

  private static final long LACKS_NEWINDEX = 1L << (Tables.ABSENT_SHIFT + Metatables.NEWINDEX);

  private HashedFieldAccess() {}

  /** Returns the word of a table's nodes; for any other value, one that is guarded. */
  @Inlined
  private static long nodesOf(Heap heap, long value) {
    long[][] segments = heap.segments;
    int segment = Values.segmentIfTagged(value, Values.TABLE_TAG);
    return segment >= 0 && segment < segments.length
        ? segments[segment][Values.offset(value) + Tables.NODES]
        : PartWord.GUARD;
  }

  /** Returns the table's own value, or nil. */
  public static long own(Heap heap, long table, long key, int hash) {
    long nodes = nodesOf(heap, table);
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
      long value = MetaWord.lacks(meta, hash) ? NIL : find(segments, nodes, key, hash);
      long place = MetaWord.place(meta);
      if (value != NIL || place == 0) {
        return value;
      }
      return MethodCache.find(heap, place, key, hash);
    }
    return Values.isString(object) ? ofStrings(heap, key, hash) : UNKNOWN;
  }

  /** The same for a table that lacks the key, given its second word. */
  public static long beyond(Heap heap, long meta, long key, int hash) {
    return PartWord.isEmpty(meta) ? NIL : MethodCache.find(heap, MetaWord.place(meta), key, hash);
  }

  /** Returns what a metatable supplies to a table that lacks a key, or {@link #UNKNOWN}. */
  public static long supplied(Heap heap, long metatable, long key, int hash) {
    return Values.isTable(metatable)
        ? MethodCache.find(heap, PartWord.of(0, metatable), key, hash)
        : UNKNOWN;
  }

  /** A string whose metatable has no {@code __index} is an error to index, so nil is unknown. */
  private static long ofStrings(Heap heap, long key, int hash) {
    long place = MetaWord.place(heap.stringMeta);
    long value = place == 0 ? NIL : MethodCache.find(heap, place, key, hash);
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
    return MetaWord.lacks(meta, hash)
        ? MethodCache.remembered(heap, MetaWord.place(meta), key, hash)
        : NIL;
  }

  @Inlined
  private static long find(long[][] segments, long nodes, long key, int hash) {
    long[] words = segments[PartWord.segment(nodes)];
    int node =
        search(
            words,
            PartWord.offset(nodes) + (hash & PartWord.fastCount(nodes)) * HashPart.SIZE,
            key);
    return node == HashPart.ABSENT ? NIL : words[node + HashPart.VALUE];
  }

  /** Tries two nodes in line, since a loop in each access would double HotSpot's work on a unit. */
  @Inlined
  private static int search(long[] words, int main, long key) {
    return words[main] == key ? main : searchOn(words, main, key);
  }

  /** Returns the node of a key that is not in its main position, or a negative number. */
  @Inlined
  public static int searchOn(long[] words, int main, long key) {
    int second = main + (int) words[main + HashPart.LINK];
    if (words[second] == key) {
      return second;
    }
    return (int) words[second + HashPart.LINK] == 0
        ? HashPart.ABSENT
        : TableSlowPaths.search(words, second, key);
  }

  /**
   * Is {@link #store} for a table whose node for the key has been sought, and may be absent. A
   * collection since may have buried the key.
   */
  public static boolean storeAt(
      Heap heap, long[] words, int node, long[] cell, long table, long key, int hash, long value) {
    int at = Values.offset(table);
    if (node < 0
        || words[node] != key
        || (cell[at]
                & (Headers.BLACK | Tables.IS_INHERITED | Tables.IS_WATCHED | Tables.ABSENT_MASK))
            != 0
        || mayHaveNewIndex(heap, cell[at + Tables.META])) {
      return TableSlowPaths.insert(heap, table, key, hash, value);
    }
    words[node + HashPart.VALUE] = value;
    return true;
  }

  /** Stores, unless the table would need a collection to grow or may have a {@code __newindex}. */
  static boolean insert(Heap heap, long table, long key, int hash, long value) {
    return store(heap, table, key, hash, value) || storeInWider(heap, table, key, hash, value);
  }

  /** Stores, unless the table would have to grow or may have a {@code __newindex}. */
  public static boolean store(Heap heap, long table, long key, int hash, long value) {
    long nodes = nodesOf(heap, table);
    if (nodes <= 0) {
      return false;
    }
    long[] cell = heap.words(table);
    int at = Values.offset(table);
    long[] words = heap.segments[PartWord.segment(nodes)];
    int main = PartWord.offset(nodes) + (hash & PartWord.fastCount(nodes)) * HashPart.SIZE;
    int node = search(words, main, key);
    if (node == HashPart.ABSENT || words[node + HashPart.VALUE] == NIL) {
      if (mayHaveNewIndex(heap, cell[at + Tables.META])) {
        return false;
      }
      if (node == HashPart.ABSENT) {
        node = words[main] == NIL ? main : TableSlowPaths.claimNode(heap, table, key, hash);
        if (node == HashPart.ABSENT) {
          return false;
        }
        HashPart.setKey(words, node, key, hash);
        cell[at + Tables.META] = MetaWord.withKey(cell[at + Tables.META], hash);
      }
      cell[at] &= ~Tables.ABSENT_MASK;
    }
    long old = words[node + HashPart.VALUE];
    words[node + HashPart.VALUE] = value;
    if ((cell[at] & (Headers.BLACK | Tables.IS_INHERITED | Tables.IS_WATCHED)) != 0) {
      TableSlowPaths.stored(heap, table, key, old, value);
    }
    return true;
  }

  static void noteStore(Heap heap, long table, long key, long old, long value) {
    ConstantFields.replacing(heap, Tables.word(heap, table, 0), old, value);
    MethodCache.changing(heap, heap.words(table), Values.offset(table));
    TableSlowPaths.entryBarrier(heap, table, key, value);
  }

  /** Follows a {@link #store} that has failed, and makes room if that needs no collection. */
  public static boolean storeInWider(Heap heap, long table, long key, int hash, long value) {
    long nodes = nodesOf(heap, table);
    return nodes >= 0
        && !mayHaveNewIndex(heap, Tables.word(heap, table, Tables.META))
        && TableResizer.widen(heap, table)
        && store(heap, table, key, hash, value);
  }

  static boolean mayHaveNewIndex(Heap heap, long meta) {
    return !PartWord.isEmpty(meta)
        && (heap.segments[PartWord.segment(meta)][PartWord.offset(meta)] & LACKS_NEWINDEX) == 0;
  }
}
