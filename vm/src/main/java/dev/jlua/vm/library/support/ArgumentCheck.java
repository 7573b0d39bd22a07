package dev.jlua.vm.library.support;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Faults;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.text.Bytes;
import dev.jlua.vm.text.NumberText;
import org.jspecify.annotations.Nullable;

/** Checks and converts a native function's arguments, counted from 1, as the reference does. */
public final class ArgumentCheck {
  private ArgumentCheck() {}

  /** Whether an argument is missing or nil. */
  public static boolean isAbsent(Vm vm, int position) {
    return vm.argument(position) == NIL;
  }

  /** An argument of any type, nil included. */
  public static long any(Vm vm, int position) {
    require(vm, position <= vm.argumentCount(), position, "value expected");
    return vm.argument(position);
  }

  /** A table. */
  public static long table(Vm vm, int position) {
    long value = vm.argument(position);
    if (!Values.isTable(value)) {
      throw Faults.wrongArgumentType(vm, position, "table");
    }
    return value;
  }

  /** A function. */
  public static long function(Vm vm, int position) {
    long value = vm.argument(position);
    if (!Values.isFunction(value)) {
      throw Faults.wrongArgumentType(vm, position, "function");
    }
    return value;
  }

  /** A metatable to set: a table, or a nil that was really passed. */
  public static long metatable(Vm vm, int position) {
    long value = vm.argument(position);
    boolean fits = Values.isTable(value) || (value == NIL && position <= vm.argumentCount());
    require(vm, fits, position, "nil or table expected");
    return value;
  }

  /** A number, or a string that spells one. */
  public static double number(Vm vm, int position) {
    long value = vm.argument(position);
    return Values.toDouble(Values.isNumber(value) ? value : spelledNumber(vm, position));
  }

  /** A number cut to 64 bits. */
  public static long wide(Vm vm, int position) {
    return truncate(number(vm, position));
  }

  /** A number cut to 64 bits, or a fallback. */
  public static long wide(Vm vm, int position, long fallback) {
    long value = vm.argument(position);
    return value == NIL
        ? fallback
        : truncate(Values.toDouble(Values.isNumber(value) ? value : spelledNumber(vm, position)));
  }

  /** A number that is whole and fits 64 bits, as later Luas demand. */
  public static long whole(Vm vm, int position) {
    double number = number(vm, position);
    long whole = truncate(number);
    require(vm, (double) whole == number, position, "number has no integer representation");
    return whole;
  }

  /** A number cut to its low 32 bits. */
  public static int integer(Vm vm, int position) {
    return (int) wide(vm, position);
  }

  /** A number cut to its low 32 bits, or a fallback. */
  public static int integer(Vm vm, int position, int fallback) {
    return (int) wide(vm, position, fallback);
  }

  /** A string. A number is replaced on the stack by its text, which so stays reachable. */
  public static long string(Vm vm, int position) {
    long value = vm.argument(position);
    return Values.isString(value) ? value : numberAsString(vm, position);
  }

  /** A string as C sees it: a byte string that stops at the first zero byte. */
  public static String text(Vm vm, int position) {
    return toText(vm, string(vm, position));
  }

  /** A string as C sees it, or a fallback. */
  public static String text(Vm vm, int position, String fallback) {
    return isAbsent(vm, position) ? fallback : text(vm, position);
  }

  /** The index of a string among some options. Without a fallback the argument must be there. */
  public static int option(Vm vm, int position, @Nullable String fallback, String[] options) {
    String chosen = fallback == null ? text(vm, position) : text(vm, position, fallback);
    for (int index = 0; index < options.length; index++) {
      if (options[index].equals(chosen)) {
        return index;
      }
    }
    throw Faults.badArgument(vm, position, "invalid option '" + chosen + "'");
  }

  /** Raises "bad argument" unless a condition holds. */
  public static void require(Vm vm, boolean condition, int position, String problem) {
    if (!condition) {
      throw Faults.badArgument(vm, position, problem);
    }
  }

  /** Whether a value is a string, or a number that can stand for one. */
  public static boolean isText(long value) {
    return Values.isString(value) || Values.isNumber(value);
  }

  /** A string or a number as C sees it: a byte string that stops at the first zero byte. */
  public static String toText(Vm vm, long value) {
    if (Values.isNumber(value)) {
      return NumberText.toText(Values.toDouble(value));
    }
    String text = Strings.toText(vm.heap, value);
    vm.charge(text.length() / Bytes.BYTES_PER_STEP);
    int zero = text.indexOf(0);
    return zero < 0 ? text : text.substring(0, zero);
  }

  /** C's cast to {@code long} on the reference's machine, where all that overflows is the least. */
  public static long truncate(double number) {
    return number < 0x1p63 ? (long) number : Long.MIN_VALUE;
  }

  private static long spelledNumber(Vm vm, int position) {
    long number = vm.toNumber(vm.argument(position));
    if (number == NIL) {
      throw Faults.wrongArgumentType(vm, position, "number");
    }
    return number;
  }

  private static long numberAsString(Vm vm, int position) {
    long value = vm.argument(position);
    if (!Values.isNumber(value)) {
      throw Faults.wrongArgumentType(vm, position, "string");
    }
    int start = vm.buffer.size();
    vm.buffer.appendValue(value);
    long string = vm.buffer.finish(start);
    vm.set(vm.base() + position - 1, string);
    return string;
  }
}
