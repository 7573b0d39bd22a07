package dev.jlua.vm.jit.runtime;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.table.Metatables;
import dev.jlua.vm.heap.table.SlotAccess;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;

/**
 * What units call in place of library functions, for their usual arguments. Where a {@code
 * function} is given, it is the library's own, which keeps the strings that it needs.
 */
public final class CompiledLibrary {
  /** The library function itself must see to these arguments. */
  public static final long UNUSUAL = Values.FIRST_SIGNAL;

  private CompiledLibrary() {}

  static boolean isPlainMetatable(Heap heap, long value) {
    return Values.isTable(value) && !heap.finalizeTables;
  }

  static long type(Heap heap, long function, long value) {
    return Closures.upvalue(heap, function, Values.type(value).ordinal());
  }

  static boolean setMetatable(Heap heap, long table, long metatable) {
    if (!Values.isTable(table) || !Values.isTable(metatable) || Tables.hasMetatable(heap, table)) {
      return false;
    }
    Tables.setMetatable(heap, table, metatable);
    return true;
  }

  static long getMetatable(Heap heap, long function, long value) {
    long metatable = Metatables.of(heap, value);
    if (metatable == NIL) {
      return NIL;
    }
    long name = Closures.upvalue(heap, function, 0);
    long disguise = Tables.getField(heap, metatable, name, Strings.hash(heap, name));
    return disguise == NIL ? metatable : disguise;
  }

  static long rawGet(Heap heap, long table, long key) {
    return Values.isTable(table) && !Values.isLongString(key)
        ? Tables.get(heap, table, key)
        : UNUSUAL;
  }

  /** Returns a string's byte, counted from 1, or -1. */
  static long byteAt(Heap heap, long string, long index) {
    return Values.isString(string) && index > 0 && index <= Strings.length(heap, string)
        ? Strings.bytes(heap, string)[Strings.offset(heap, string) + (int) index - 1] & 0xFF
        : -1;
  }

  /** The same, but nil where {@code string.byte} gives nothing, or {@link #UNUSUAL}. */
  static long byteOrNil(Heap heap, long string, long index) {
    long found = byteAt(heap, string, index);
    return found >= 0
        ? Values.number((double) found)
        : Values.isString(string) && index >= 0 ? NIL : UNUSUAL;
  }

  /** Returns a substring of one byte, if that exists and no finalizer is waiting; else nil. */
  static long trySubstring(Heap heap, long string, long from, long to) {
    long code = from == to ? byteAt(heap, string, from) : -1;
    return code >= 0 && !heap.awaitsFinalizers() ? Strings.findSingle(heap, (byte) code) : NIL;
  }

  static long substring(
      Vm vm, int base, int frame, int site, Heap heap, long string, long from, long to) {
    int length = Strings.length(heap, string);
    long first = Math.max(from < 0 ? from + length + 1 : from, 1);
    long count = Math.min(to < 0 ? to + length + 1 : to, length) - first + 1;
    if (count == length) {
      return string;
    }
    long single = count == 1 ? trySubstring(heap, string, first, first) : NIL;
    if (single != NIL) {
      return single;
    }
    return count > 0
        ? CompiledSteps.substring(vm, base, frame, site, string, (int) first - 1, (int) count)
        : CompiledSteps.substring(vm, base, frame, site, string, 0, 0);
  }

  static long removeLast(Heap heap, long table) {
    if (!Values.isTable(table)) {
      return UNUSUAL;
    }
    int length = Tables.length(heap, table);
    if (length == 0) {
      return NIL;
    }
    long last = Tables.getIndex(heap, table, length);
    return SlotAccess.storeWithoutGrowing(heap, table, Values.number(length), NIL) ? last : UNUSUAL;
  }
}
