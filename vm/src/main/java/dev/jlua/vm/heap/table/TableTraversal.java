package dev.jlua.vm.heap.table;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Headers;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.value.Values;

/**
 * Walks a table in the order of {@code next}. A <em>position</em> counts the array's elements from
 * 0, and then the nodes.
 */
public final class TableTraversal {
  /** There is no further entry. */
  public static final int END = -1;

  /** The key to go on from is not in the table. */
  public static final int INVALID_KEY = -2;

  private TableTraversal() {}

  /** Returns the position of the entry after {@code key}, {@link #END} or {@link #INVALID_KEY}. */
  public static int next(Heap heap, long table, long key) {
    int hint = heap.traversalHint;
    int from = 0;
    if (key != NIL) {
      int position = isAt(heap, table, key, hint) ? hint : locate(heap, table, key);
      if (position == INVALID_KEY) {
        return INVALID_KEY;
      }
      from = position + 1;
    }
    int found = firstEntryFrom(heap, table, from);
    heap.traversalHint = found;
    if (found != from) {
      heap.watch.note(8L * ((found == END ? TableTracing.slotCount(heap, table) : found) - from));
    }
    return found;
  }

  private static boolean isAt(Heap heap, long table, long key, int position) {
    int slot = position - Tables.arraySize(heap, table);
    if (slot < 0) {
      return position >= 0 && key == Values.number(position + 1);
    }
    if (LargeTables.isLarge(heap, table)) {
      return slot < Tables.nodeCount(heap, table) && LargeTables.keyAt(heap, table, slot) == key;
    }
    long nodes = Tables.word(heap, table, Tables.NODES);
    return slot <= PartWord.count(nodes)
        && heap.segments[PartWord.segment(nodes)][PartWord.offset(nodes) + slot * HashPart.SIZE]
            == key;
  }

  private static int locate(Heap heap, long table, long anyKey) {
    int arraySize = Tables.arraySize(heap, table);
    double number = Values.toDouble(anyKey);
    int index = (int) number;
    if (index == number && index > 0 && index <= arraySize) {
      return index - 1;
    }
    long key = Values.isLongString(anyKey) ? Strings.findInterned(heap, anyKey) : anyKey;
    if (key == NIL) {
      return INVALID_KEY;
    } else if (LargeTables.isLarge(heap, table)) {
      int slot = LargeTables.slotOf(heap, table, key);
      return slot < 0 ? INVALID_KEY : arraySize + slot;
    }
    long nodes = Tables.word(heap, table, Tables.NODES);
    long[] words = heap.segments[PartWord.segment(nodes)];
    int hash = HashPart.hash(heap, key);
    int node = HashPart.find(words, nodes, key, hash);
    if (node == HashPart.ABSENT && Values.isReference(key)) {
      // The loop removed this entry, and the collector has been by since.
      node = HashPart.findBuried(words, nodes, key, hash, false);
    }
    return node == HashPart.ABSENT
        ? INVALID_KEY
        : arraySize + (node - PartWord.offset(nodes)) / HashPart.SIZE;
  }

  /** Returns the first position from {@code from} on that holds an entry, or {@link #END}. */
  public static int firstEntryFrom(Heap heap, long table, int from) {
    long array = Tables.word(heap, table, Tables.ARRAY);
    int arraySize = PartWord.count(array);
    if (from < arraySize) {
      long[] words = heap.segments[PartWord.segment(array)];
      int fill = Headers.upper(heap, table);
      int end = fill == Tables.HAS_HOLES ? arraySize : fill;
      for (int position = from; position < end; position++) {
        if (words[PartWord.offset(array) + position] != NIL
            && (array >= 0 || !TableTracing.isCondemnedAt(heap, table, position))) {
          return position;
        }
      }
    }
    if (LargeTables.isLarge(heap, table)) {
      int slot = LargeTables.firstEntryFrom(heap, table, Math.max(0, from - arraySize));
      return slot < 0 ? END : arraySize + slot;
    }
    long nodes = Tables.word(heap, table, Tables.NODES);
    long[] words = heap.segments[PartWord.segment(nodes)];
    for (int slot = Math.max(0, from - arraySize); slot <= PartWord.count(nodes); slot++) {
      if (words[PartWord.offset(nodes) + slot * HashPart.SIZE + HashPart.VALUE] != NIL
          && (nodes >= 0 || !TableTracing.isCondemnedAt(heap, table, arraySize + slot))) {
        return arraySize + slot;
      }
    }
    return END;
  }

  public static long keyAt(Heap heap, long table, int position) {
    int slot = position - Tables.arraySize(heap, table);
    return slot < 0 ? Values.number(position + 1) : nodeWord(heap, table, slot, 0);
  }

  public static long valueAt(Heap heap, long table, int position) {
    long array = Tables.word(heap, table, Tables.ARRAY);
    int slot = position - PartWord.count(array);
    return slot < 0
        ? heap.segments[PartWord.segment(array)][PartWord.offset(array) + position]
        : nodeWord(heap, table, slot, HashPart.VALUE);
  }

  private static long nodeWord(Heap heap, long table, int slot, int word) {
    long nodes = Tables.word(heap, table, Tables.NODES);
    if (nodes == PartWord.GUARD) {
      return TableSlowPaths.largeWord(heap, table, slot, word);
    }
    return heap.segments[PartWord.segment(nodes)][
        PartWord.offset(nodes) + slot * HashPart.SIZE + word];
  }

  static int findBorder(Heap heap, long table) {
    return LargeTables.isLarge(heap, table)
        ? LargeTables.length(heap, table)
        : searchBorder(heap, table);
  }

  /** Probes where the reference does, since holes make that visible. */
  static int searchBorder(Heap heap, long table) {
    int size = Tables.arraySize(heap, table);
    if (size > 0 && Tables.getIndex(heap, table, size) == NIL) {
      return bisect(heap, table, 0, size);
    }
    int present = size;
    int probe = size + 1;
    while (Tables.getIndex(heap, table, probe) != NIL) {
      if (probe > Integer.MAX_VALUE / 2) {
        return countFromOne(heap, table);
      }
      present = probe;
      probe *= 2;
    }
    return bisect(heap, table, present, probe);
  }

  private static int bisect(Heap heap, long table, int present, int absent) {
    int low = present;
    int high = absent;
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (Tables.getIndex(heap, table, middle) == NIL) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return low;
  }

  private static int countFromOne(Heap heap, long table) {
    int count = 0;
    while (Tables.getIndex(heap, table, count + 1) != NIL) {
      count++;
    }
    heap.watch.note(8L * count);
    return count;
  }
}
