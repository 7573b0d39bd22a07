package dev.jlua.vm.snapshot;

import dev.jlua.vm.heap.Headers;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.memory.AddressMap;
import java.util.UUID;

/**
 * Numbers that objects keep for life and that are never used twice.
 *
 * <p>An address will not do, since a freed cell is handed out again. But a new object starts with a
 * clear header, so one bit there says whether the number kept for its address is its own. That
 * costs the allocator nothing.
 */
final class IdentityTable {
  /** The ids below this are for the nodes that are no objects. */
  private static final int FIRST = 10;

  private final Heap heap;
  private final AddressMap ids;
  private final String state = UUID.randomUUID().toString();
  private int next = FIRST;

  IdentityTable(Heap heap) {
    this.heap = heap;
    this.ids = new AddressMap(heap);
  }

  /** Returns a name that no other state has. */
  String state() {
    return state;
  }

  /** Whether so many more objects can be numbered. */
  boolean hasRoomFor(int count) {
    return count < Integer.MAX_VALUE - next;
  }

  int of(long object) {
    if (!Headers.isIdentified(heap, object)) {
      ids.put(object, next++);
      Headers.setIdentified(heap, object);
    }
    return ids.get(object);
  }
}
