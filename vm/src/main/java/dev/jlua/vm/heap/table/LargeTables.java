package dev.jlua.vm.heap.table;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.value.Tracer;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.hint.Inlined;
import dev.jlua.vm.hint.LongLoops;

/**
 * Access to a table that has outgrown what can be resized in one short piece.
 *
 * <p>Such a table keeps its array. A {@link ChunkedList} has the items that follow, and a {@link
 * ChunkedMap} all other entries. At first its former nodes are there too. Their <em>slots</em> take
 * the place of the nodes: the list's, the former nodes', and the map's. In the cell, the word of
 * the nodes is empty and guarded, so every fast path for them misses, and the second word has the
 * number of the {@link LargePart}. {@link LargeTableGrowth} adds keys.
 */
public final class LargeTables {
  private LargeTables() {}

  @Inlined
  public static boolean isLarge(Heap heap, long table) {
    return isLarge(heap.words(table), Values.offset(table));
  }

  @Inlined
  static boolean isLarge(long[] cell, int at) {
    return cell[at + Tables.NODES] == PartWord.GUARD && (cell[at] & Tables.OWNS_NODES) != 0;
  }

  static LargePart partOf(Heap heap, long table) {
    return partOf(heap, heap.words(table), Values.offset(table));
  }

  @Inlined
  private static LargePart partOf(Heap heap, long[] cell, int at) {
    return (LargePart) heap.payloads.get(MetaWord.cursor(cell[at + Tables.META]));
  }

  /** Returns the place in the list of a key that is not in the array, or a negative number. */
  static int positionOf(Heap heap, long table, LargePart part, long key) {
    int arraySize = Tables.arraySize(heap, table);
    return TableResizer.arrayIndex(key, arraySize + part.list.size) - arraySize - 1;
  }

  private static int find(Heap heap, LargePart part, long key) {
    int hash = HashPart.hash(heap, key);
    int slot = part.find(heap, key, hash);
    boolean isZero = key << 1 == 0;
    boolean hasNone = slot == HashPart.ABSENT || slot < part.firstRecordSlot();
    int twin = isZero && hasNone ? part.find(heap, key ^ Long.MIN_VALUE, hash) : HashPart.ABSENT;
    return Math.max(slot, twin);
  }

  /** Looks up a key that is not in the array, and is interned if it is a string. */
  static long get(Heap heap, long table, long key) {
    LargePart part = partOf(heap, table);
    int position = positionOf(heap, table, part, key);
    long value;
    if (position >= 0) {
      value = part.list.get(heap, position);
    } else {
      int slot = find(heap, part, key);
      value = slot == HashPart.ABSENT ? NIL : part.word(heap, slot, HashPart.VALUE);
    }
    return TableTracing.isGuarded(heap, table)
        ? TableTracing.unlessCondemned(heap, table, value, position < 0)
        : value;
  }

  /** Stores under such a key, unless that is a job for {@link LargeTableGrowth}. */
  static boolean trySet(Heap heap, long table, long key, long value) {
    LargePart part = partOf(heap, table);
    int position = positionOf(heap, table, part, key);
    if (position >= 0) {
      if (!part.list.hasChunkFor(position)
          || (part.isMoving() && part.list.get(heap, position) == NIL)) {
        return value == NIL;
      }
      part.list.set(heap, position, value);
      Tables.barrier(heap, Tables.word(heap, table, 0), table, value);
      return true;
    }
    int slot = find(heap, part, key);
    if (slot == HashPart.ABSENT
        || slot < part.list.size + Math.min(part.takenNodes, part.oldNodeCount())) {
      return value == NIL;
    }
    long[] words = part.words(heap, slot);
    int at = part.offset(slot) + HashPart.VALUE;
    long old = words[at];
    words[at] = value;
    noteStore(heap, table, key, old, value);
    return true;
  }

  static void noteStore(Heap heap, long table, long key, long old, long value) {
    heap.words(table)[Values.offset(table)] &= ~Tables.ABSENT_MASK;
    HashedFieldAccess.noteStore(heap, table, key, old, value);
  }

  /** Returns a key's slot, or a negative number. The collector may have buried the key. */
  static int slotOf(Heap heap, long table, long key) {
    LargePart part = partOf(heap, table);
    int position = positionOf(heap, table, part, key);
    if (position >= 0) {
      return position;
    }
    int slot = find(heap, part, key);
    boolean mayBeBuried = slot < part.firstRecordSlot() && Values.isReference(key);
    return mayBeBuried
        ? Math.max(slot, part.find(heap, HashPart.buried(key), HashPart.hash(heap, key)))
        : slot;
  }

  static long keyAt(Heap heap, long table, int slot) {
    LargePart part = partOf(heap, table);
    return slot < part.list.size
        ? Values.number(Tables.arraySize(heap, table) + slot + 1)
        : part.word(heap, slot, 0);
  }

  static long valueAt(Heap heap, long table, int slot) {
    return valueAt(heap, partOf(heap, table), slot);
  }

  private static long valueAt(Heap heap, LargePart part, int slot) {
    return slot < part.list.size
        ? part.list.get(heap, slot)
        : part.word(heap, slot, HashPart.VALUE);
  }

  /** Returns the first slot from one on that holds an entry, or a negative number. */
  static int firstEntryFrom(Heap heap, long table, int from) {
    LargePart part = partOf(heap, table);
    for (int slot = from; slot < part.slotCount(); slot++) {
      if (slot < part.list.size && !part.list.hasChunkFor(slot)) {
        slot = Math.min(slot | ChunkedList.CHUNK - 1, part.list.size - 1);
      } else if (valueAt(heap, part, slot) != NIL
          && (!TableTracing.isGuarded(heap, table)
              || !TableTracing.isCondemnedAt(heap, table, Tables.arraySize(heap, table) + slot))) {
        return slot;
      }
    }
    return TableTraversal.END;
  }

  /** Whether a slot is not one of the list's. */
  static boolean isRecord(Heap heap, long table, int slot) {
    return slot >= partOf(heap, table).list.size;
  }

  /** Returns a border. It is most likely where it was last time, or next to that. */
  static int length(Heap heap, long table) {
    LargePart part = partOf(heap, table);
    int border = part.border;
    if (border > 0 && Tables.getIndex(heap, table, border) == NIL) {
      border--;
    } else if (Tables.getIndex(heap, table, border + 1) != NIL) {
      border++;
    }
    boolean isBorder =
        (border == 0 || Tables.getIndex(heap, table, border) != NIL)
            && Tables.getIndex(heap, table, border + 1) == NIL;
    part.border = isBorder && border > 0 ? border : TableTraversal.searchBorder(heap, table);
    return part.border;
  }

  /** Is {@link TableTracing#trace} for a range of slots. */
  @LongLoops
  static void trace(Heap heap, long table, int from, int to, Tracer tracer) {
    LargePart part = partOf(heap, table);
    for (int slot = from; slot < Math.min(to, part.list.size); slot++) {
      tracer.visit(part.list.get(heap, slot));
    }
    for (int slot = Math.max(from, part.list.size); slot < to; slot++) {
      TableTracing.traceNode(heap, table, part.words(heap, slot), part.offset(slot), tracer);
    }
  }

  /** Is {@link TableTracing#clearCondemned} for a range of slots. */
  static void clearCondemned(Heap heap, long table, int from, int to) {
    LargePart part = partOf(heap, table);
    for (int slot = from; slot < Math.min(to, part.list.size); slot++) {
      long value = part.list.get(heap, slot);
      if (value != NIL && TableTracing.unlessCondemned(heap, table, value, false) == NIL) {
        part.list.set(heap, slot, NIL);
      }
    }
    for (int slot = Math.max(from, part.list.size); slot < to; slot++) {
      TableTracing.clearIfCondemned(heap, table, part.words(heap, slot), part.offset(slot));
    }
  }

  /** Returns how many chunks a large table has. Each is a part of one page. */
  public static int chunkCount(Heap heap, long table) {
    LargePart part = partOf(heap, table);
    return part.list.chunkCount() + part.map.chunkCount();
  }

  /** Returns the word of the former nodes, if the table still owns them; else 0. */
  public static long ownedNodes(Heap heap, long table) {
    LargePart part = partOf(heap, table);
    return part.ownsOldNodes ? part.oldNodes : 0;
  }

  /** Whether its counts are right, and each key is found where it is. */
  public static boolean isSound(Heap heap, long table) {
    LargePart part = partOf(heap, table);
    return part.list.isSound(heap) && part.map.isSound(heap);
  }

  /** Frees the large part that a table's second word names. */
  static void release(Heap heap, long meta) {
    LargePart part = (LargePart) heap.payloads.get(MetaWord.cursor(meta));
    part.list.release(heap);
    part.map.release(heap);
    part.dropOldNodes(heap);
    heap.payloads.remove(MetaWord.cursor(meta));
  }
}
