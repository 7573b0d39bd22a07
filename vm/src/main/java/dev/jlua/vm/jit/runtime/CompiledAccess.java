package dev.jlua.vm.jit.runtime;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.RawEquality;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.table.LongListAccess;
import dev.jlua.vm.heap.table.Metatables;
import dev.jlua.vm.heap.table.SlotAccess;
import dev.jlua.vm.heap.table.TableTraversal;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.operation.Lookups;

/**
 * What units call to read and write variables and tables. None of it allocates or runs Lua code; a
 * lookup that would have to gives {@link Lookups#FAILED}.
 */
public final class CompiledAccess {
  private CompiledAccess() {}

  static long[] constants(Heap heap, long closure) {
    return Closures.proto(heap, closure).constants;
  }

  static long not(long value) {
    return Values.bool(!Values.isTruthy(value));
  }

  static boolean rawEqual(Heap heap, long left, long right) {
    return Values.isNumber(left)
        ? Values.toDouble(left) == Values.toDouble(right)
        : left == right || (Values.isLongString(left) && RawEquality.holds(heap, left, right));
  }

  static boolean needsEqHandler(Heap heap, long left, long right) {
    return left != right
        && (Values.isTable(left) || Values.isUserdata(left))
        && Lookups.equal(heap, left, right) == Lookups.FAILED;
  }

  /** Returns the outcome of a comparison, by its event. */
  static long compare(Heap heap, long left, long right, int event) {
    return event == Metatables.EQ
        ? Lookups.equal(heap, left, right)
        : Lookups.less(heap, left, right, event == Metatables.LE);
  }

  /** Returns the value if the index is within the array, else nil. */
  static long element(Heap heap, long table, long index) {
    return index == (int) index ? SlotAccess.element(heap, table, (int) index) : NIL;
  }

  static boolean storeElement(Heap heap, long table, long index, long value) {
    return index == (int) index && SlotAccess.storeElement(heap, table, (int) index, value);
  }

  /** Is {@link #element} for an index that may also lie in the rest of a long list. */
  static long longElement(Heap heap, long table, long index) {
    long value = element(heap, table, index);
    return value != NIL ? value : LongListAccess.get(heap, table, Values.number((double) index));
  }

  static boolean storeLongElement(Heap heap, long table, long index, long value) {
    return storeElement(heap, table, index, value)
        || LongListAccess.store(heap, table, Values.number((double) index), value);
  }

  static long getIndex(Heap heap, long object, long index) {
    long value = element(heap, object, index);
    return value != NIL
        ? value
        : RuntimeSlowPaths.getBeyond(heap, object, Values.number((double) index));
  }

  /** Looks up a key that is likely to be a number. */
  static long getNumber(Heap heap, long object, long key) {
    long value = Values.isInteger(key) ? element(heap, object, (int) Values.toDouble(key)) : NIL;
    return value != NIL ? value : RuntimeSlowPaths.getBeyond(heap, object, key);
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

  static long keyAt(Heap heap, long table, long position) {
    return position < 0 ? NIL : TableTraversal.keyAt(heap, table, (int) position);
  }

  static long valueAt(Heap heap, long table, long position) {
    return position < 0 ? NIL : TableTraversal.valueAt(heap, table, (int) position);
  }

  /** Returns {@code table[number]} if the array has nothing there. */
  static long getBeyond(Heap heap, long table, long number) {
    return Tables.hasOnlyItsArray(heap, table)
        ? NIL
        : RuntimeSlowPaths.getBeyond(heap, table, number);
  }

  /** Does the work of that for any value and key, first as if for a long list. */
  static long lookUpBeyond(Heap heap, long object, long key) {
    long item = LongListAccess.get(heap, object, key);
    return item != NIL ? item : Lookups.getUnlessName(heap, object, key);
  }

  /** Is {@link #getBeyond} for {@code ipairs}. */
  static long listItemBeyond(Heap heap, long table, long number) {
    return Tables.hasOnlyItsArray(heap, table)
        ? NIL
        : RuntimeSlowPaths.listItem(heap, table, (long) Values.toDouble(number));
  }
}
