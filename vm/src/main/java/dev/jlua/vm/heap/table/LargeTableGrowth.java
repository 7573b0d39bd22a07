package dev.jlua.vm.heap.table;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.value.HeapExhausted;
import dev.jlua.vm.heap.value.Values;

/**
 * Adds keys to {@link LargeTables}. Each new key pays for a little of the table's upkeep: emptying
 * its former nodes, dropping the records of removed entries, and moving keys that have become a
 * dense run from the map to the list. Nothing moves at other times, since a program may be
 * traversing the table.
 */
final class LargeTableGrowth {
  /** A table turns large rather than growing its array or its nodes past these. */
  static final int MAX_ARRAY = 1 << 20;

  static final int MAX_NODES = 1 << 16;

  private static final int RECORDS_PER_KEY = 8;
  private static final int MOVES_PER_KEY = 128;

  private LargeTableGrowth() {}

  /**
   * Makes a table large. Its entries stay in their slots.
   *
   * @param arraySize what its array would have grown to
   */
  static void start(Heap heap, long table, int arraySize) {
    LargePart part = new LargePart();
    lengthen(heap, table, part, arraySize);
    heap.payloads.reserve();
    long[] cell = heap.words(table);
    int at = Values.offset(table);
    part.oldNodes = cell[at + Tables.NODES] & ~PartWord.GUARD;
    part.ownsOldNodes = (cell[at] & Tables.OWNS_NODES) != 0;
    MethodCache.changing(heap, cell, at);
    cell[at] |= Tables.HAS_NUMBER_KEYS;
    Tables.own(heap, table, Tables.OWNS_NODES);
    cell[at + Tables.META] = MetaWord.forLarge(cell[at + Tables.META], heap.payloads.add(part));
    cell[at + Tables.NODES] = PartWord.GUARD;
  }

  /** Stores a value, not nil, that {@link LargeTables#trySet} has refused. */
  static void insert(Heap heap, long table, long key, long value) {
    LargePart part = LargeTables.partOf(heap, table);
    int mark = heap.pin(table);
    heap.pin(key);
    heap.pin(value);
    try {
      takeOldNodes(heap, table, part);
      if (part.oldNodes == 0) {
        dropRemoved(heap, table, part);
        planList(heap, table, part, key);
        moveToList(heap, table, part);
      }
      store(heap, table, part, key, value);
      endIfSmall(heap, table, part);
    } finally {
      heap.unpinTo(mark);
    }
  }

  private static void store(Heap heap, long table, LargePart part, long key, long value) {
    int position = LargeTables.positionOf(heap, table, part, key);
    if (position >= 0) {
      if (!part.list.hasChunkFor(position)) {
        part.list.addChunkFor(heap, position);
      }
      part.list.set(heap, position, value);
    } else {
      makeRoom(heap, part);
      part.map.append(heap, key, HashPart.hash(heap, key), value);
      part.countKey(key, 1);
    }
    LargeTables.noteStore(heap, table, key, NIL, value);
  }

  private static void makeRoom(Heap heap, LargePart part) {
    if (part.map.isFull()) {
      part.map.addChunk(heap);
    }
  }

  private static void takeOldNodes(Heap heap, long table, LargePart part) {
    for (int looks = 0; looks < RECORDS_PER_KEY && part.takenNodes < part.oldNodeCount(); looks++) {
      long[] words = part.words(heap, part.takenNodes);
      int node = part.offset(part.takenNodes);
      if (words[node + HashPart.VALUE] != NIL) {
        makeRoom(heap, part);
        TableTracing.nodeMoved(heap, table, words, node);
      }
      if (words[node + HashPart.VALUE] != NIL) {
        part.map.append(
            heap, words[node], HashPart.storedHash(words, node), words[node + HashPart.VALUE]);
        part.countKey(words[node], 1);
        words[node + HashPart.VALUE] = NIL;
      }
      part.takenNodes++;
    }
    if (part.oldNodes != 0 && part.takenNodes == part.oldNodeCount()) {
      part.dropOldNodes(heap);
      heap.reclaimer().tableRearranged(table, Tables.arraySize(heap, table));
    }
  }

  private static void dropRemoved(Heap heap, long table, LargePart part) {
    for (int looks = 0; looks < RECORDS_PER_KEY && part.map.count > 0; looks++) {
      part.rover = part.rover < part.map.count ? part.rover : 0;
      if (part.map.word(heap, part.rover, HashPart.VALUE) == NIL) {
        drop(heap, table, part, part.rover);
      } else {
        part.rover++;
      }
    }
  }

  private static void drop(Heap heap, long table, LargePart part, int record) {
    part.countKey(part.map.word(heap, record, 0), -1);
    part.map.remove(heap, record);
    if (record < part.map.count) {
      TableTracing.nodeMoved(heap, table, part.map.words(heap, record), part.map.offset(record));
    }
  }

  /**
   * Lengthens the list if a key continues it, or if the map has half of the keys that would follow.
   */
  private static void planList(Heap heap, long table, LargePart part, long key) {
    if (part.isMoving()) {
      return;
    }
    int end = Tables.arraySize(heap, table) + part.list.size;
    int index = TableResizer.arrayIndex(key, Math.min(end + ChunkedList.CHUNK, Tables.MAX_SIZE));
    if (index > end && (part.list.size == 0 ? index == end + 1 : part.list.endsDensely())) {
      lengthen(heap, table, part, index);
    } else if (part.map.isFull()) {
      for (int log = 0, below = 0; below < part.indexCount; log++) {
        below += part.indexesByLog[log];
        if (part.indexesByLog[log] > 0 && below > ((1 << log) - end) / 2) {
          lengthen(heap, table, part, 1 << log);
        }
      }
    }
  }

  private static void lengthen(Heap heap, long table, LargePart part, int lastIndex) {
    int items = Math.max(0, lastIndex - Tables.arraySize(heap, table));
    int size = (items + ChunkedList.CHUNK - 1) / ChunkedList.CHUNK * ChunkedList.CHUNK;
    part.list.reserve(size);
    part.wantedSize = size;
  }

  private static void moveToList(Heap heap, long table, LargePart part) {
    ChunkedList list = part.list;
    for (int moves = 0; moves < MOVES_PER_KEY && part.isMoving() && part.indexCount > 0; moves++) {
      long key = Values.number(Tables.arraySize(heap, table) + list.size + 1);
      int record = part.map.find(heap, key, HashPart.hash(heap, key));
      if (record != HashPart.ABSENT) {
        if (!list.hasChunkFor(list.size)) {
          list.addChunkFor(heap, list.size);
        }
        TableTracing.nodeMoved(heap, table, part.map.words(heap, record), part.map.offset(record));
        list.set(heap, list.size, part.map.word(heap, record, HashPart.VALUE));
        drop(heap, table, part, record);
      }
      list.size++;
    }
    list.size = part.indexCount == 0 ? part.wantedSize : list.size;
  }

  /** Gives the table plain parts again, which are faster, if they would be small. */
  private static void endIfSmall(Heap heap, long table, LargePart part) {
    int end = Tables.arraySize(heap, table) + (part.list.count == 0 ? 0 : part.list.size);
    if (part.isMoving()
        || part.oldNodes != 0
        || part.map.count > MAX_NODES / 4
        || (part.list.count > 0 && end > MAX_ARRAY)) {
      return;
    }
    int arraySize = part.list.count == 0 ? end : Tables.nodeCountFor(end);
    if (heap.room() > 8L * (arraySize + MAX_NODES)) {
      try {
        TableResizer.resize(heap, table, arraySize, part.map.count);
      } catch (HeapExhausted exhausted) {
        // The table serves as it is.
      }
    }
  }

  /** Puts the entries of a part in the plain parts that have replaced it, and frees it. */
  static void unload(Heap heap, long table, long oldMeta, int oldArraySize) {
    LargePart part = (LargePart) heap.payloads.get(MetaWord.cursor(oldMeta));
    for (int position = 0; part.list.count > 0 && position < part.list.size; position++) {
      Tables.setElement(heap, table, oldArraySize + position, part.list.get(heap, position));
    }
    for (int record = 0; record < part.map.count; record++) {
      TableResizer.moveNode(heap, table, part.map.words(heap, record), part.map.offset(record));
    }
    LargeTables.release(heap, oldMeta);
  }
}
