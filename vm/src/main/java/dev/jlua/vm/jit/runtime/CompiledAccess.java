package dev.jlua.vm.jit.runtime;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.function.Upvalues;
import dev.jlua.vm.heap.table.SlotAccess;
import dev.jlua.vm.heap.table.TableTraversal;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.table.ViewAccess;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.operation.Lookups;

/**
 * What units call to read and write variables and tables. None of it allocates or runs Lua code; a
 * lookup that would have to gives {@link Lookups#FAILED}.
 */
public final class CompiledAccess {
  private CompiledAccess() {}

  static long globals(Heap heap, long[] stack, int base) {
    return Closures.environment(heap, stack[base - 1]);
  }

  static long upvalue(Heap heap, long[] stack, int base, int index) {
    return Upvalues.get(heap, Closures.upvalue(heap, stack[base - 1], index));
  }

  static void setUpvalue(Heap heap, long[] stack, int base, int index, long value) {
    Upvalues.set(heap, Closures.upvalue(heap, stack[base - 1], index), value);
  }

  static long not(long value) {
    return Values.bool(!Values.isTruthy(value));
  }

  static long equal(Heap heap, long left, long right) {
    return left == right && !Values.isNumber(left) ? Values.TRUE : Lookups.equal(heap, left, right);
  }

  /** Returns the value if the index is within the array, else nil. */
  static long element(Heap heap, long table, long index) {
    long array = ViewAccess.arrayOf(heap, table);
    return ViewAccess.element(ViewAccess.segmentOf(array, heap), array, index);
  }

  static boolean storeElement(Heap heap, long table, long index, long value) {
    return index == (int) index && SlotAccess.storeElement(heap, table, (int) index, value);
  }

  static long getIndex(Heap heap, long object, long index) {
    long value = element(heap, object, index);
    return value != NIL
        ? value
        : Lookups.getUnlessName(heap, object, Values.number((double) index));
  }

  /** Looks up a key that is likely to be a number. */
  static long getNumber(Heap heap, long object, long key) {
    long value = Values.isInteger(key) ? element(heap, object, (int) Values.toDouble(key)) : NIL;
    return value != NIL ? value : Lookups.getUnlessName(heap, object, key);
  }

  /** Returns what {@code ipairs} finds at an index. */
  static long listItem(Heap heap, long table, long index) {
    long value = element(heap, table, index);
    if (value != NIL) {
      return value;
    }
    return Values.isTable(table) && index == (int) index
        ? Tables.getIndex(heap, table, (int) index)
        : Lookups.FAILED;
  }

  /** As {@link TableTraversal#next}, but what is no table has an invalid key. */
  static int next(Heap heap, long table, long key) {
    return Values.isTable(table)
        ? TableTraversal.next(heap, table, key)
        : TableTraversal.INVALID_KEY;
  }
}
