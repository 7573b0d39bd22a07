package dev.jlua.vm.heap.table;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Headers;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.value.Values;

/**
 * Lets compiled code take the functions and tables that the globals lead to as constants, such as
 * {@code math} and its {@code floor}. A table that has such a field is flagged, and so is the
 * field's value. Replacing a flagged value in a flagged table starts a new epoch, and the code
 * checks only that.
 */
public final class ConstantFields {
  /** A program that has ended so many epochs gets no more constants. */
  private static final int MAX_EPOCHS = 8;

  private ConstantFields() {}

  /** Returns a field's value if it stays there, and alive, until the epoch ends; else nil. */
  public static long watch(Heap heap, long table, long key) {
    long value = HashedFieldAccess.own(heap, table, key, Strings.hash(heap, key));
    if (heap.constantsEpoch >= MAX_EPOCHS || !(Values.isFunction(value) || Values.isTable(value))) {
      return NIL;
    }
    heap.pages.stopBorrowing(value);
    Headers.change(heap, table, 0, Tables.IS_WATCHED);
    Headers.change(heap, value, 0, flagOf(value));
    return value;
  }

  private static int flagOf(long value) {
    return Values.isTable(value) ? Tables.IS_WATCHED : Closures.IS_WATCHED;
  }

  /** Takes note that a value is being replaced, in a table with this header. */
  static void replacing(Heap heap, long header, long old, long value) {
    if ((header & Tables.IS_WATCHED) != 0
        && old != value
        && (Values.isFunction(old) || Values.isTable(old))
        && (heap.words(old)[Values.offset(old)] & flagOf(old)) != 0) {
      endEpoch(heap);
    }
  }

  /** Takes note that a table may lose values by other means, or may die. */
  public static void distrust(Heap heap, long table) {
    if ((Tables.word(heap, table, 0) & Tables.IS_WATCHED) != 0) {
      endEpoch(heap);
    }
  }

  private static void endEpoch(Heap heap) {
    heap.constantsEpoch = Math.min(heap.constantsEpoch + 1, MAX_EPOCHS);
  }
}
