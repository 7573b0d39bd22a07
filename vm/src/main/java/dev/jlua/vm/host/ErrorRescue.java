package dev.jlua.vm.host;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.Userdata;
import dev.jlua.vm.heap.table.Metatables;
import dev.jlua.vm.heap.table.TableTraversal;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;

/**
 * Keeps the values of errors readable once their state is closed, which in a try-with-resources
 * statement happens before the catch block runs. They are copied into a new state that holds
 * nothing else, so an exception never keeps a whole heap. Only data is copied: functions,
 * coroutines and the libraries' userdata are left out.
 */
final class ErrorRescue {
  private final Heap from;
  private final HostState refuge;
  private final Heap to;
  private final Map<Long, Long> copies = new HashMap<>();
  private final Deque<Long> unfilled = new ArrayDeque<>();

  ErrorRescue(HostState closing) {
    from = closing.heap;
    refuge = closing.newRefuge();
    to = refuge.heap;
  }

  /** Moves an anchor, which the closing state has given up, to a copy of its object. */
  void move(Anchor anchor) {
    long copy = copy(anchor.value);
    while (!unfilled.isEmpty()) {
      fill(unfilled.remove());
    }
    if (copy != Values.NIL) {
      refuge.anchors.adopt(anchor, copy);
    }
  }

  /** Returns a value's copy, which stays pinned, or nil. A table is filled later. */
  private long copy(long value) {
    if (!Values.isReference(value)) {
      return value;
    }
    Long known = copies.get(value);
    if (known != null) {
      return known;
    }
    long copy = Values.NIL;
    if (Values.isString(value)) {
      copy = Strings.create(to, Strings.toBytes(from, value));
    } else if (Values.isTable(value)) {
      copy = Tables.create(to);
      unfilled.add(value);
    } else if (Values.isUserdata(value)) {
      copy = refuge.objects.copyOf(Userdata.payload(from, value));
    }
    to.pin(copy);
    copies.put(value, copy);
    return copy;
  }

  private void fill(long table) {
    long copy = copy(table);
    int at = TableTraversal.firstEntryFrom(from, table, 0);
    while (at != TableTraversal.END) {
      long key = copy(TableTraversal.keyAt(from, table, at));
      long value = key == Values.NIL ? key : copy(TableTraversal.valueAt(from, table, at));
      if (value != Values.NIL) {
        Tables.set(to, copy, key, value);
      }
      at = TableTraversal.firstEntryFrom(from, table, at + 1);
    }
    // An error's class often holds some of its fields.
    Metatables.set(to, copy, copy(Tables.metatable(from, table)));
  }
}
