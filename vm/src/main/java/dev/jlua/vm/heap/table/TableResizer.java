package dev.jlua.vm.heap.table;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Headers;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.value.HeapExhausted;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.hint.Inlined;
import java.util.Arrays;

/**
 * Gives a full table new parts. The array becomes the largest power of two that would be more than
 * half full, and the hash part takes the rest. The sizes and the order of reinsertion are the
 * reference's, since {@code #} and {@code pairs} show them. Past a size, {@link LargeTableGrowth}
 * takes over.
 */
final class TableResizer {

  /** How many logarithms an index can have. */
  static final int LOGS = 27;

  private static final int FEW_ELEMENTS = 8;

  private TableResizer() {}

  /**
   * Grows a full list that has no hash part, if the index comes right after it. Nothing needs
   * counting then, and only the array is replaced.
   */
  static boolean extend(Heap heap, long table, int index) {
    long[] words = heap.words(table);
    int at = Values.offset(table);
    if (words[at + Tables.NODES] != 0
        || (int) (words[at] >> 32) != index - 1
        || index > LargeTableGrowth.MAX_ARRAY) {
      return false;
    }
    int size = Tables.nodeCountFor(index);
    long address = heap.tryAllocate(Headers.PART, size);
    if (address == Heap.NO_ADDRESS) {
      return false;
    }
    long oldArray = words[at + Tables.ARRAY];
    long array = PartWord.of(size, address);
    copyElements(heap, oldArray, array);
    words[at + Tables.ARRAY] = array;
    free(heap, oldArray, (words[at] & Tables.OWNS_ARRAY) != 0);
    Tables.own(heap, table, Tables.OWNS_ARRAY);
    return true;
  }

  /** Gives a table with no parts an array of the given size, if that needs no collection. */
  static boolean startList(Heap heap, long table, int size) {
    long[] words = heap.words(table);
    int at = Values.offset(table);
    boolean isBare =
        (words[at + Tables.ARRAY] | words[at + Tables.NODES]) == 0
            && (words[at] & Headers.BLACK) == 0;
    long address = isBare ? heap.tryAllocate(Headers.PART, size) : Heap.NO_ADDRESS;
    if (address == Heap.NO_ADDRESS) {
      return false;
    }
    words[at + Tables.ARRAY] = PartWord.of(size, address);
    Tables.own(heap, table, Tables.OWNS_ARRAY);
    copyElements(heap, 0, words[at + Tables.ARRAY]);
    return true;
  }

  /**
   * Gives a small record, or a list with a few fields, more nodes for a new string key. If no key
   * is a number and the array is empty or a full power of two, the array stays and nothing is
   * counted.
   */
  static boolean widen(Heap heap, long table) {
    long[] cell = heap.words(table);
    int at = Values.offset(table);
    long header = cell[at];
    long oldNodes = cell[at + Tables.NODES];
    int size = PartWord.fastCount(cell[at + Tables.ARRAY]);
    long unusual = Tables.HAS_NUMBER_KEYS | Tables.IS_INHERITED | Headers.BLACK;
    if ((header & unusual) != 0
        || size != (int) (header >> 32)
        || (size & size - 1) != 0
        || PartWord.count(oldNodes) >= FEW_ELEMENTS) {
      return false;
    }
    long[] old = heap.segments[PartWord.segment(oldNodes)];
    int entries = 1;
    for (int slot = PartWord.count(oldNodes); slot >= 0; slot--) {
      entries +=
          old[PartWord.offset(oldNodes) + slot * HashPart.SIZE + HashPart.VALUE] == NIL ? 0 : 1;
    }
    int nodeCount = Tables.nodeCountFor(entries);
    long address = heap.tryAllocate(Headers.PART, nodeCount * HashPart.SIZE);
    if (address == Heap.NO_ADDRESS) {
      return false;
    }
    HashPart.clear(heap.words(address), Values.offset(address), nodeCount);
    cell[at] = header & ~Tables.HAS_BURIED_KEYS;
    Tables.own(heap, table, Tables.OWNS_NODES);
    cell[at + Tables.META] = MetaWord.forNodes(cell[at + Tables.META], nodeCount);
    cell[at + Tables.NODES] = PartWord.of(nodeCount - 1, address);
    moveBatch(heap, table, oldNodes, PartWord.count(oldNodes));
    free(heap, oldNodes, (header & Tables.OWNS_NODES) != 0);
    return true;
  }

  /**
   * Resizes a table for one more key, and stores that. As one method it is too long for HotSpot to
   * inline; copies of it took a seventh of the optimizing compiler's time on luacheck.
   */
  static void growFor(Heap heap, long table, long key, long value) {
    long nodes = Tables.word(heap, table, Tables.NODES);
    if (nodes < 0 && heap.reclaimer().condemningFlags() != 0) {
      TableTracing.clearCondemned(heap, table, 0, TableTracing.slotCount(heap, table));
    }
    heap.keysByLog = heap.keysByLog.length == 0 ? new int[LOGS] : heap.keysByLog;
    int[] keysByLog = heap.keysByLog;
    int integerKeys = 0;
    long array = Tables.word(heap, table, Tables.ARRAY);
    int fill = Headers.upper(heap, table);
    int end = fill == Tables.HAS_HOLES ? PartWord.count(array) : fill;
    long[] words = heap.segments[PartWord.segment(array)];
    for (int log = 0, from = 0; from < end; from = 1 << log++) {
      int to = Math.min(1 << log, end);
      int count = to - from;
      for (int position = from; fill == Tables.HAS_HOLES && position < to; position++) {
        count -= words[PartWord.offset(array) + position] == NIL ? 1 : 0;
      }
      keysByLog[log] = count;
      integerKeys += count;
    }
    int entries = integerKeys + 1;
    words = heap.segments[PartWord.segment(nodes)];
    for (int last = PartWord.count(nodes); last >= 0; last -= HashPart.BATCH) {
      long counts = countBatch(keysByLog, words, nodes, last);
      entries += (int) counts;
      integerKeys += (int) (counts >>> Integer.SIZE);
    }
    heap.watch.note(64L * entries);
    integerKeys += countKey(keysByLog, key);
    int arraySize = 0;
    int inArray = 0;
    for (int log = 0, below = 0; below < integerKeys; log++) {
      below += keysByLog[log];
      if (keysByLog[log] > 0 && below > (1 << log) / 2) {
        arraySize = 1 << log;
        inArray = below;
      }
      keysByLog[log] = 0;
    }
    int mark = heap.pin(key);
    heap.pin(value);
    try {
      if (arraySize > Math.max(LargeTableGrowth.MAX_ARRAY, PartWord.count(array))
          || entries - inArray > LargeTableGrowth.MAX_NODES) {
        LargeTableGrowth.start(heap, table, arraySize);
      } else {
        resize(heap, table, arraySize, entries - inArray);
      }
    } finally {
      heap.unpinTo(mark);
    }
    Tables.set(heap, table, key, value);
  }

  /**
   * Counts a batch of nodes from one down: the entries, and in the upper half those that could be
   * in an array.
   */
  private static long countBatch(int[] keysByLog, long[] words, long nodes, int last) {
    long counts = 0;
    for (int slot = last; slot >= 0 && slot > last - HashPart.BATCH; slot--) {
      int node = PartWord.offset(nodes) + slot * HashPart.SIZE;
      if (words[node + HashPart.VALUE] != NIL) {
        counts += 1 + ((long) countKey(keysByLog, words[node]) << Integer.SIZE);
      }
    }
    return counts;
  }

  /** Returns 1 if the key could be in an array, else 0. */
  private static int countKey(int[] keysByLog, long key) {
    int index = arrayIndex(key, Tables.MAX_SIZE);
    if (index > 0) {
      keysByLog[logOf(index)]++;
    }
    return index > 0 ? 1 : 0;
  }

  /** Returns the least n for which an array of 2^n items has an index. */
  static int logOf(int index) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(index - 1);
  }

  /** Returns the key as an index from 1 to {@code size}, or 0. */
  static int arrayIndex(long key, int size) {
    if (!Values.isNumber(key)) {
      return 0;
    }
    double number = Values.toDouble(key);
    int index = (int) number;
    return index == number && index > 0 && index <= size ? index : 0;
  }

  /** Replaces the parts. If memory runs out, the table is as it was. */
  static void resize(Heap heap, long table, int arraySize, int entryCount) {
    if (arraySize > Tables.MAX_SIZE || entryCount > Tables.MAX_SIZE) {
      throw new HeapExhausted();
    }
    int nodeCount = Tables.nodeCountFor(entryCount);
    boolean keepsArray = arraySize == Tables.arraySize(heap, table);
    long array = 0;
    long nodes = 0;
    int mark = heap.pin(table);
    try {
      if (!keepsArray && arraySize > 0) {
        array = PartWord.of(arraySize, heap.allocate(Headers.PART, arraySize));
      }
      if (nodeCount > 0) {
        nodes = PartWord.of(nodeCount - 1, heap.allocate(Headers.PART, nodeCount * HashPart.SIZE));
      }
    } catch (HeapExhausted exhausted) {
      free(heap, array, array != 0);
      throw exhausted;
    } finally {
      heap.unpinTo(mark);
    }
    HashPart.clearMany(heap.segments[PartWord.segment(nodes)], PartWord.offset(nodes), nodeCount);
    install(heap, table, keepsArray, array, nodes, nodeCount);
  }

  private static void install(
      Heap heap, long table, boolean keepsArray, long array, long nodes, int nodeCount) {
    long[] words = heap.words(table);
    int at = Values.offset(table);
    MethodCache.changing(heap, words, at);
    long header = words[at];
    long oldArray = words[at + Tables.ARRAY];
    long oldNodes = words[at + Tables.NODES];
    long oldMeta = words[at + Tables.META];
    boolean wasLarge = LargeTables.isLarge(words, at);
    // Entries only move, so the table is neither black nor guarded while they do.
    int owns = (nodes == 0 ? 0 : Tables.OWNS_NODES) | (array == 0 ? 0 : Tables.OWNS_ARRAY);
    long dropped =
        Headers.BLACK | Tables.HAS_BURIED_KEYS | Tables.HAS_NUMBER_KEYS | Tables.OWNS_NODES;
    words[at] = (header & ~(dropped | (keepsArray ? 0 : Tables.OWNS_ARRAY)));
    Tables.own(heap, table, owns);
    words[at + Tables.META] = MetaWord.forNodes(words[at + Tables.META], nodeCount);
    words[at + Tables.NODES] = nodes;
    if (!keepsArray) {
      words[at + Tables.ARRAY] = array;
      moveElements(heap, table, oldArray, array);
    }
    if (wasLarge) {
      LargeTableGrowth.unload(heap, table, oldMeta, PartWord.count(oldArray));
    } else {
      moveNodes(heap, table, oldNodes);
    }
    if ((int) (words[at] >> 32) == Tables.HAS_HOLES && !keepsArray) {
      words[at] =
          Tables.withFill(
              words[at],
              measureFill(
                  heap.segments[PartWord.segment(array)],
                  PartWord.offset(array),
                  PartWord.count(array)));
    }
    words[at] |= header & Headers.BLACK;
    words[at + Tables.ARRAY] |= oldArray & PartWord.GUARD;
    words[at + Tables.NODES] |= oldArray & PartWord.GUARD;
    free(heap, oldArray, !keepsArray && (header & Tables.OWNS_ARRAY) != 0);
    free(heap, oldNodes, !wasLarge && (header & Tables.OWNS_NODES) != 0);
    if (oldArray < 0 || (header & Headers.BLACK) != 0) {
      heap.reclaimer()
          .tableRearranged(
              table, Math.min(PartWord.count(oldArray), Tables.arraySize(heap, table)));
    }
  }

  private static void moveElements(Heap heap, long table, long oldArray, long array) {
    long[] from = heap.segments[PartWord.segment(oldArray)];
    int oldSize = PartWord.count(oldArray);
    int size = PartWord.count(array);
    copyElements(heap, oldArray, array);
    if (Headers.upper(heap, table) > size) {
      long[] words = heap.words(table);
      words[Values.offset(table)] = Tables.withFill(words[Values.offset(table)], size);
    }
    for (int position = size; position < oldSize; position++) {
      long value = from[PartWord.offset(oldArray) + position];
      if (value != NIL) {
        long key = Values.number(position + 1);
        long nodes = Tables.word(heap, table, Tables.NODES);
        place(
            heap.words(table),
            Values.offset(table),
            heap.segments[PartWord.segment(nodes)],
            nodes,
            key,
            HashPart.hash(heap, key),
            value);
      }
    }
  }

  /** Fills a new array with what fits of an old one, and then nils. */
  @Inlined
  private static void copyElements(Heap heap, long oldArray, long array) {
    long[] from = heap.segments[PartWord.segment(oldArray)];
    long[] to = heap.segments[PartWord.segment(array)];
    int size = PartWord.count(array);
    int kept = Math.min(PartWord.count(oldArray), size);
    if (size > FEW_ELEMENTS) {
      System.arraycopy(from, PartWord.offset(oldArray), to, PartWord.offset(array), kept);
      fillWithNil(to, PartWord.offset(array) + kept, size - kept);
      return;
    }
    for (int index = 0; index < size; index++) {
      to[PartWord.offset(array) + index] =
          index < kept ? from[PartWord.offset(oldArray) + index] : NIL;
    }
  }

  /**
   * Puts the old nodes' entries in the new parts, which have room. No barrier applies meanwhile.
   */
  private static void moveNodes(Heap heap, long table, long oldNodes) {
    for (int last = PartWord.count(oldNodes); last >= 0; last -= HashPart.BATCH) {
      moveBatch(heap, table, oldNodes, last);
    }
  }

  private static void moveBatch(Heap heap, long table, long oldNodes, int last) {
    long[] cell = heap.words(table);
    int at = Values.offset(table);
    long nodes = cell[at + Tables.NODES];
    long[] words = heap.segments[PartWord.segment(nodes)];
    long[] old = heap.segments[PartWord.segment(oldNodes)];
    int first = PartWord.offset(oldNodes) + Math.max(0, last + 1 - HashPart.BATCH) * HashPart.SIZE;
    for (int node = PartWord.offset(oldNodes) + last * HashPart.SIZE;
        node >= first;
        node -= HashPart.SIZE) {
      moveNode(heap, table, cell, words, old, node);
    }
  }

  /** The same for one node. */
  static void moveNode(Heap heap, long table, long[] old, int node) {
    long[] words = heap.segments[PartWord.segment(Tables.word(heap, table, Tables.NODES))];
    moveNode(heap, table, heap.words(table), words, old, node);
  }

  @Inlined
  private static void moveNode(
      Heap heap, long table, long[] cell, long[] words, long[] old, int node) {
    int at = Values.offset(table);
    long value = old[node + HashPart.VALUE];
    if (value != NIL) {
      int index = arrayIndex(old[node], PartWord.count(cell[at + Tables.ARRAY]));
      if (index > 0) {
        Tables.setElement(heap, table, index - 1, value);
      } else {
        place(
            cell,
            at,
            words,
            cell[at + Tables.NODES],
            old[node],
            HashPart.storedHash(old, node),
            value);
      }
    }
  }

  @Inlined
  private static void place(
      long[] cell, int at, long[] words, long nodes, long key, int hash, long value) {
    int node = HashPart.mainPosition(nodes, key, hash);
    if (words[node] != NIL) {
      node =
          HashPart.resolveCollision(
              words, nodes, node, Tables.takeSpareNode(cell, at, words, nodes));
    }
    Tables.occupy(cell, at, words, node, key, hash);
    words[node + HashPart.VALUE] = value;
  }

  static void fillWithNil(long[] words, int first, int count) {
    Arrays.fill(words, first, first + Math.min(count, HashPart.BATCH), NIL);
    HashPart.repeat(words, first, HashPart.BATCH, count);
  }

  static int measureFill(long[] words, int first, int size) {
    int fill = 0;
    while (fill < size && words[first + fill] != NIL) {
      fill++;
    }
    for (int position = fill; position < size; position++) {
      if (words[first + position] != NIL) {
        return Tables.HAS_HOLES;
      }
    }
    return fill;
  }

  static void free(Heap heap, long part, boolean isOwned) {
    if (isOwned) {
      heap.freePart(PartWord.segment(part), PartWord.offset(part));
    }
  }
}
