package dev.jlua.vm.heap.table;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.memory.Copyable;

/** What a {@linkplain LargeTables large table} has in place of its nodes. */
final class LargePart extends Copyable {
  ChunkedList list = new ChunkedList();
  ChunkedMap map = new ChunkedMap();

  /** The table's former nodes, or 0 once they are gone; and how many of them the map has taken. */
  long oldNodes;

  boolean ownsOldNodes;
  int takenNodes;

  /** The size that the list is growing to, as the map's keys move there. */
  int wantedSize;

  /**
   * Of the map's keys that a list could hold: how many there are, and how many by their logarithm.
   */
  int indexCount;

  int[] indexesByLog = new int[TableResizer.LOGS];

  /** The record that is next looked at, in case its entry has been removed. */
  int rover;

  /** The last result of {@code #}. */
  int border;

  boolean isMoving() {
    return list.size < wantedSize;
  }

  int slotCount() {
    return firstRecordSlot() + map.count;
  }

  int firstRecordSlot() {
    return list.size + oldNodeCount();
  }

  int oldNodeCount() {
    return oldNodes == 0 ? 0 : PartWord.count(oldNodes) + 1;
  }

  /** Returns the array with the former node or the record that is at a slot. */
  long[] words(Heap heap, int slot) {
    int record = slot - firstRecordSlot();
    return record >= 0 ? map.words(heap, record) : heap.segments[PartWord.segment(oldNodes)];
  }

  int offset(int slot) {
    int record = slot - firstRecordSlot();
    return record >= 0
        ? map.offset(record)
        : PartWord.offset(oldNodes) + (slot - list.size) * HashPart.SIZE;
  }

  long word(Heap heap, int slot, int word) {
    return words(heap, slot)[offset(slot) + word];
  }

  /**
   * Returns the slot of the record or the former node with exactly this key, or {@link
   * HashPart#ABSENT}.
   */
  int find(Heap heap, long key, int hash) {
    int record = map.find(heap, key, hash);
    if (record != HashPart.ABSENT || oldNodes == 0) {
      return record == HashPart.ABSENT ? record : firstRecordSlot() + record;
    }
    int node =
        HashPart.search(
            heap.segments[PartWord.segment(oldNodes)],
            HashPart.mainPosition(oldNodes, key, hash),
            key);
    return node == HashPart.ABSENT
        ? node
        : list.size + (node - PartWord.offset(oldNodes)) / HashPart.SIZE;
  }

  void dropOldNodes(Heap heap) {
    TableResizer.free(heap, oldNodes, ownsOldNodes);
    oldNodes = 0;
    ownsOldNodes = false;
  }

  void countKey(long key, int change) {
    int index = TableResizer.arrayIndex(key, Tables.MAX_SIZE);
    if (index > 0) {
      indexCount += change;
      indexesByLog[TableResizer.logOf(index)] += change;
    }
  }
}
