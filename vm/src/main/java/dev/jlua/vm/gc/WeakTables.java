package dev.jlua.vm.gc;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.table.TableTracing;

/** The weak tables that this cycle has met. Each is guarded until it is cleared, in slices. */
final class WeakTables {
  private final Heap heap;
  private final LongList tables = new LongList();
  private long clearing = NIL;
  private int cursor;
  private boolean hasEntries;

  WeakTables(Heap heap) {
    this.heap = heap;
  }

  /** Lists and guards a table; false if there is no memory for that. */
  boolean add(long table, boolean hasWeakValues) {
    if (!TableTracing.isGuarded(heap, table) && !tables.offer(table)) {
      return false;
    }
    TableTracing.guard(heap, table, hasWeakValues);
    hasEntries |= TableTracing.slotCount(heap, table) > 0;
    return true;
  }

  void starve() {
    tables.starve();
  }

  /** Whether any had room for an entry when it was met. */
  boolean mayHaveEntries() {
    return hasEntries;
  }

  boolean isDone() {
    return clearing == NIL && tables.isEmpty();
  }

  void tableRearranged(long table, int firstMoved) {
    hasEntries |= TableTracing.isGuarded(heap, table);
    if (table == clearing) {
      cursor = Math.min(cursor, firstMoved);
    }
  }

  /** Clears one slice, and returns the work done. */
  int clearSlice() {
    if (clearing == NIL) {
      clearing = tables.pop();
      cursor = 0;
    }
    int slots = TableTracing.slotCount(heap, clearing);
    int from = Math.min(cursor, slots);
    cursor = Math.min(slots, from + Marker.SLICE);
    TableTracing.clearCondemned(heap, clearing, from, cursor);
    if (cursor == slots) {
      TableTracing.unguard(heap, clearing);
      clearing = NIL;
    }
    return 4 + 2 * (cursor - from);
  }

  /** Lets go of all tables, because marking is over or given up. */
  void reset() {
    while (!tables.isEmpty()) {
      TableTracing.unguard(heap, tables.pop());
    }
    tables.truncate(0);
    hasEntries = false;
  }
}
