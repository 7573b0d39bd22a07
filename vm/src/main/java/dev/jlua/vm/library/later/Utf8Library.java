package dev.jlua.vm.library.later;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.io.Utf8;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.library.support.Library;
import dev.jlua.vm.library.support.LibraryText;
import dev.jlua.vm.library.support.ResultPusher;
import dev.jlua.vm.text.Bytes;

/** The {@code utf8} table of Lua 5.4. Places in a string count from 0 here. */
public final class Utf8Library extends Library {
  private static final int OFFSET = 0;
  private static final int CODEPOINT = 1;
  private static final int CHAR = 2;
  private static final int LEN = 3;
  private static final int CODES = 4;
  private static final int STRICT_STEP = 5;
  private static final int LAX_STEP = 6;
  private static final String[] NAMES = {
    "offset", "codepoint", "char", "len", "codes", "codes iterator", "lax codes iterator"
  };

  /** A pattern of Lua 5.1 ends at a zero byte, so that one is written as a class. */
  private static final String CHARACTER = "[%z\1-\177\302-\375][\200-\277]*";

  private static final String INVALID = "invalid UTF-8 code";

  public Utf8Library() {
    super("utf8", NAMES);
  }

  @Override
  public void open(Vm vm) {
    long table = openTable(vm, STRICT_STEP);
    FieldAccess.set(vm, table, "charpattern", vm.string(CHARACTER));
  }

  @Override
  public int call(Vm vm, int id) {
    return switch (id) {
      case OFFSET -> offset(vm);
      case CODEPOINT -> codePoints(vm);
      case CHAR -> characters(vm);
      case LEN -> count(vm);
      case CODES -> codes(vm);
      case STRICT_STEP, LAX_STEP -> nextCode(vm, id == LAX_STEP);
      default -> throw unknown(id);
    };
  }

  private static boolean continues(Vm vm, long string, long at) {
    return (LibraryText.byteAt(vm, string, (int) at) & 0xC0) == 0x80;
  }

  /** Returns the value of the sequence at a place, or -1 if it is not well formed. */
  private static int decode(Vm vm, long string, int at, boolean isLax) {
    int first = LibraryText.byteAt(vm, string, at) & 0xFF;
    int length = Integer.numberOfLeadingZeros(~first << 24);
    if (length == 0) {
      return first;
    }
    if (length == 1 || length > 6) {
      return -1;
    }
    int value = first & 0x7F >> length;
    for (int next = at + 1; next < at + length; next++) {
      if (!continues(vm, string, next)) {
        return -1;
      }
      value = value << 6 | (LibraryText.byteAt(vm, string, next) & 0x3F);
    }
    boolean isUnicode =
        value <= Character.MAX_CODE_POINT
            && (value < Character.MIN_SURROGATE || value > Character.MAX_SURROGATE);
    return Utf8.length(value) == length && (isLax || isUnicode) ? value : -1;
  }

  /** Returns an argument that is a position, counted from 1. */
  private static long position(Vm vm, int argument, long fallback, int length) {
    return LibraryText.position(
        ArgumentCheck.isAbsent(vm, argument) ? fallback : ArgumentCheck.whole(vm, argument),
        length);
  }

  private static int characters(Vm vm) {
    int start = vm.buffer.size();
    vm.charge(vm.argumentCount() / Bytes.BYTES_PER_STEP);
    for (int position = 1; position <= vm.argumentCount(); position++) {
      long value = ArgumentCheck.whole(vm, position);
      ArgumentCheck.require(
          vm, value >= 0 && value <= Integer.MAX_VALUE, position, "value out of range");
      byte[] bytes = Utf8.encode((int) value);
      vm.buffer.append(bytes, 0, bytes.length);
    }
    return ResultPusher.value(vm, vm.buffer.finish(start));
  }

  private static int count(Vm vm) {
    long string = ArgumentCheck.string(vm, 1);
    int length = Strings.length(vm.heap, string);
    long first = position(vm, 2, 1, length);
    long last = position(vm, 3, -1, length);
    ArgumentCheck.require(
        vm, first >= 1 && first <= length + 1L, 2, "initial position out of bounds");
    ArgumentCheck.require(vm, last <= length, 3, "final position out of bounds");
    boolean isLax = Values.isTruthy(vm.argument(4));
    int count = 0;
    for (int at = (int) first - 1; at < last; count++) {
      int value = decode(vm, string, at, isLax);
      if (value < 0) {
        return ResultPusher.value(vm, NIL) + ResultPusher.number(vm, at + 1);
      }
      at += Utf8.length(value);
      chargeFor(vm, count);
    }
    return ResultPusher.number(vm, count);
  }

  /** Counts a step for every so many passes of a loop. */
  private static void chargeFor(Vm vm, long pass) {
    if (pass % Bytes.BYTES_PER_STEP == Bytes.BYTES_PER_STEP - 1) {
      vm.charge(1);
    }
  }

  private static int codePoints(Vm vm) {
    long string = ArgumentCheck.string(vm, 1);
    int length = Strings.length(vm.heap, string);
    long first = position(vm, 2, 1, length);
    long last = position(vm, 3, first, length);
    ArgumentCheck.require(vm, first >= 1, 2, "out of bounds");
    ArgumentCheck.require(vm, last <= length, 3, "out of bounds");
    boolean isLax = Values.isTruthy(vm.argument(4));
    int count = 0;
    for (long at = first - 1; at < last; count++) {
      int value = decode(vm, string, (int) at, isLax);
      if (value < 0) {
        throw vm.error(INVALID);
      }
      if (!vm.reserve(1)) {
        throw vm.error("stack overflow (string slice too long)");
      }
      vm.push(Values.number(value));
      at += Utf8.length(value);
      chargeFor(vm, count);
    }
    return count;
  }

  private static int offset(Vm vm) {
    long string = ArgumentCheck.string(vm, 1);
    int length = Strings.length(vm.heap, string);
    long wanted = ArgumentCheck.whole(vm, 2);
    long at = position(vm, 3, wanted >= 0 ? 1 : length + 1L, length) - 1;
    ArgumentCheck.require(vm, at >= 0 && at <= length, 3, "position out of bounds");
    if (wanted != 0 && continues(vm, string, at)) {
      throw vm.error("initial position is a continuation byte");
    }
    int direction = wanted > 0 ? 1 : -1;
    long left =
        wanted > 0
            ? wanted - 1
            : wanted == 0
                ? (continues(vm, string, at) && at > 0 ? 1 : 0)
                : -Math.max(wanted, -Long.MAX_VALUE);
    while (left > 0 && (direction > 0 ? at < length : at > 0)) {
      at += direction;
      left -= at > 0 && continues(vm, string, at) ? 0 : 1;
      chargeFor(vm, at);
    }
    return ResultPusher.value(vm, left == 0 ? Values.number((double) (at + 1)) : NIL);
  }

  private int codes(Vm vm) {
    int step = Values.isTruthy(vm.argument(2)) ? LAX_STEP : STRICT_STEP;
    long string = ArgumentCheck.string(vm, 1);
    ArgumentCheck.require(vm, !continues(vm, string, 0), 1, INVALID);
    vm.push(newFunction(vm, step));
    vm.push(string, Values.number(0));
    return 3;
  }

  private static int nextCode(Vm vm, boolean isLax) {
    long string = ArgumentCheck.string(vm, 1);
    int length = Strings.length(vm.heap, string);
    long at = (long) Values.toDouble(vm.toNumber(vm.argument(2)));
    while (at >= 0 && at < length && continues(vm, string, at)) {
      chargeFor(vm, at++);
    }
    if (at < 0 || at >= length) {
      return 0;
    }
    int value = decode(vm, string, (int) at, isLax);
    if (value < 0 || continues(vm, string, at + Utf8.length(value))) {
      throw vm.error(INVALID);
    }
    vm.push(Values.number((double) (at + 1)), Values.number(value));
    return 2;
  }
}
