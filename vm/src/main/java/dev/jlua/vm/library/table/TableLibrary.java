package dev.jlua.vm.library.table;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.table.TableTraversal;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.operation.TextBuffer;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.Library;
import dev.jlua.vm.library.support.ResultPusher;
import dev.jlua.vm.text.Bytes;

/** The {@code table} table. All access is raw. */
public final class TableLibrary extends Library {
  private static final int CONCAT = 0;
  private static final int FOREACH = 1;
  private static final int FOREACHI = 2;
  private static final int GETN = 3;
  private static final int MAXN = 4;
  private static final int INSERT = 5;
  private static final int REMOVE = 6;
  private static final int SETN = 7;
  private static final int SORT = 8;

  private static final String[] NAMES = {
    "concat", "foreach", "foreachi", "getn", "maxn", "insert", "remove", "setn", "sort"
  };

  /** How many items move between two looks at the step budget. */
  private static final int SHIFT_SLICE = 1 << 16;

  /** From so many items on, {@code concat} gains by measuring its result first. */
  private static final int MANY_ITEMS = 4096;

  public TableLibrary() {
    super("table", NAMES);
  }

  @Override
  public void open(Vm vm) {
    openTable(vm, NAMES.length);
  }

  @Override
  public int call(Vm vm, int id) {
    return switch (id) {
      case CONCAT -> concatenate(vm);
      case FOREACH -> forEach(vm);
      case FOREACHI -> forEachItem(vm);
      case GETN -> ResultPusher.number(vm, Tables.length(vm.heap, ArgumentCheck.table(vm, 1)));
      case MAXN -> greatestKey(vm);
      case INSERT -> insert(vm);
      case REMOVE -> remove(vm);
      case SORT -> Sorter.sort(vm);
      case SETN -> {
        ArgumentCheck.table(vm, 1);
        throw vm.error("'setn' is obsolete");
      }
      default -> throw unknown(id);
    };
  }

  private static int concatenate(Vm vm) {
    Heap heap = vm.heap;
    TextBuffer buffer = vm.buffer;
    long separator = ArgumentCheck.isAbsent(vm, 2) ? NIL : ArgumentCheck.string(vm, 2);
    long table = ArgumentCheck.table(vm, 1);
    int first = ArgumentCheck.integer(vm, 3, 1);
    int last =
        ArgumentCheck.isAbsent(vm, 4) ? Tables.length(heap, table) : ArgumentCheck.integer(vm, 4);
    long total =
        (long) last - first < MANY_ITEMS ? -1 : lengthOfStrings(vm, table, first, last, separator);
    if (total > Strings.MAX_SHORT_LENGTH) {
      return ResultPusher.value(vm, joinInPlace(heap, table, first, last, separator, total));
    }
    int start = buffer.size();
    // The last index may be the greatest int.
    for (int done = 0; (long) first + done <= last; done++) {
      int index = first + done;
      long item = Tables.getIndex(heap, table, index);
      if (!ArgumentCheck.isText(item)) {
        throw vm.error(
            "invalid value ("
                + Values.type(item).luaName()
                + ") at index "
                + index
                + " in table for 'concat'");
      }
      int before = buffer.size();
      // Strings are never dropped from a weak table, so the item stays reachable.
      buffer.appendValue(item);
      if (separator != NIL && index < last) {
        buffer.appendValue(separator);
      }
      vm.charge(1 + (buffer.size() - before) / Bytes.BYTES_PER_STEP);
    }
    return ResultPusher.value(vm, buffer.finish(start));
  }

  /** The length of the result of {@code concat} if all its items are strings, and otherwise -1. */
  private static long lengthOfStrings(Vm vm, long table, int first, int last, long separator) {
    int between = separator == NIL ? 0 : Strings.length(vm.heap, separator);
    long total = -between;
    for (long index = first; index <= last; index++) {
      long item = Tables.getIndex(vm.heap, table, (int) index);
      if (!Values.isString(item)) {
        return -1;
      }
      long length = (long) Strings.length(vm.heap, item) + between;
      total += length;
      vm.charge(1 + (int) (length / Bytes.BYTES_PER_STEP));
    }
    return total;
  }

  /** Writes straight into the result. Through the buffer, it would take three times the memory. */
  private static long joinInPlace(
      Heap heap, long table, int first, int last, long separator, long total) {
    long result = Strings.createUnfilled(heap, total);
    byte[] bytes = Strings.bytes(heap, result);
    int at = Strings.offset(heap, result);
    for (long index = first; index <= last; index++) {
      at = Strings.copyTo(heap, Tables.getIndex(heap, table, (int) index), bytes, at);
      if (separator != NIL && index < last) {
        at = Strings.copyTo(heap, separator, bytes, at);
      }
    }
    return result;
  }

  private static int forEach(Vm vm) {
    Heap heap = vm.heap;
    long table = ArgumentCheck.table(vm, 1);
    ArgumentCheck.function(vm, 2);
    int keySlot = vm.top();
    vm.push(NIL);
    while (true) {
      vm.reserve(3);
      int position = TableTraversal.next(heap, table, vm.get(keySlot));
      if (position == TableTraversal.INVALID_KEY) {
        throw vm.runtimeError("invalid key to 'next'");
      }
      if (position == TableTraversal.END) {
        return 0;
      }
      vm.set(keySlot, TableTraversal.keyAt(heap, table, position));
      if (visit(vm, vm.get(keySlot), TableTraversal.valueAt(heap, table, position))) {
        return 1;
      }
    }
  }

  private static int forEachItem(Vm vm) {
    long table = ArgumentCheck.table(vm, 1);
    int length = Tables.length(vm.heap, table);
    ArgumentCheck.function(vm, 2);
    for (int index = 1; index <= length; index++) {
      vm.reserve(3);
      if (visit(vm, Values.number(index), Tables.getIndex(vm.heap, table, index))) {
        return 1;
      }
    }
    return 0;
  }

  /** Calls the second argument, given room for three values. A result other than nil stays. */
  private static boolean visit(Vm vm, long key, long value) {
    int slot = vm.top();
    vm.push(vm.argument(2));
    vm.push(key);
    vm.push(value);
    vm.charge(1);
    vm.call(slot, 1);
    if (vm.get(slot) != NIL) {
      return true;
    }
    vm.pop();
    return false;
  }

  private static int greatestKey(Vm vm) {
    Heap heap = vm.heap;
    long table = ArgumentCheck.table(vm, 1);
    double greatest = 0;
    int position = TableTraversal.firstEntryFrom(heap, table, 0);
    while (position != TableTraversal.END) {
      // A key of another type reads as NaN, which is greater than nothing.
      double key = Values.toDouble(TableTraversal.keyAt(heap, table, position));
      greatest = key > greatest ? key : greatest;
      vm.charge(1);
      position = TableTraversal.firstEntryFrom(heap, table, position + 1);
    }
    return ResultPusher.number(vm, greatest);
  }

  private static int insert(Vm vm) {
    long table = ArgumentCheck.table(vm, 1);
    int length = Tables.length(vm.heap, table);
    int count = vm.argumentCount();
    int index = length + 1;
    if (count == 3) {
      index = ArgumentCheck.integer(vm, 2);
      shift(vm, table, index, length, true);
    } else if (count != 2) {
      throw vm.error("wrong number of arguments to 'insert'");
    }
    Tables.setIndex(vm.heap, table, index, vm.argument(count));
    return 0;
  }

  private static int remove(Vm vm) {
    long table = ArgumentCheck.table(vm, 1);
    int length = Tables.length(vm.heap, table);
    int index = ArgumentCheck.integer(vm, 2, length);
    if (index < 1 || index > length) {
      return 0;
    }
    vm.push(Tables.getIndex(vm.heap, table, index));
    if (index < length) {
      shift(vm, table, index + 1, length, false);
    }
    Tables.setIndex(vm.heap, table, length, NIL);
    return 1;
  }

  /** Moves items by one place, a slice at a time, starting at the end that they move towards. */
  private static void shift(Vm vm, long table, int first, int last, boolean up) {
    long total = (long) last - first + 1;
    for (long moved = 0; moved < total; moved += SHIFT_SLICE) {
      int count = (int) Math.min(total - moved, SHIFT_SLICE);
      int from = (int) (up ? last - moved - count + 1 : first + moved);
      vm.charge(count / Bytes.BYTES_PER_STEP);
      Tables.shift(vm.heap, table, from, from + count - 1, up);
    }
  }
}
