package dev.jlua.modules.binary;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.operation.TextBuffer;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.BinaryNumbers;
import dev.jlua.vm.library.support.Library;
import dev.jlua.vm.library.support.LibraryText;
import dev.jlua.vm.library.support.ResultPusher;
import dev.jlua.vm.text.Ascii;
import dev.jlua.vm.text.Bytes;

/** The functions of {@code struct}. */
public final class StructModule extends Library {
  private enum Function {
    pack,
    unpack,
    size
  }

  private static final Function[] FUNCTIONS = Function.values();

  private StructModule() {
    super("struct", FUNCTIONS);
  }

  public static Library create() {
    return new StructModule();
  }

  @Override
  public void open(Vm vm) {
    openTable(vm, FUNCTIONS.length);
  }

  @Override
  public int call(Vm vm, int id) {
    StructFormat format = new StructFormat(vm);
    return switch (FUNCTIONS[id]) {
      case pack -> pack(vm, format);
      case unpack -> unpack(vm, format);
      case size -> measure(vm, format);
    };
  }

  private static int pack(Vm vm, StructFormat format) {
    TextBuffer buffer = vm.buffer;
    int start = buffer.size();
    // The nil stands for every missing value, as in the C module's messages.
    vm.push(NIL);
    for (int position = 2; format.next(); ) {
      BinaryNumbers.fill(buffer, 0, format.paddingAt(buffer.size() - start));
      if (format.isInteger() || format.option == 'f' || format.option == 'd') {
        double number = ArgumentCheck.number(vm, position++);
        BinaryNumbers.append(
            buffer,
            format.isInteger() ? lowBits(number) : BinaryNumbers.floatBits(number, format.size),
            format.size,
            format.isBigEndian,
            0);
      } else if (format.option == 'c' || format.option == 's') {
        long string = ArgumentCheck.string(vm, position++);
        int length = format.size == 0 ? Strings.length(vm.heap, string) : format.size;
        ArgumentCheck.require(
            vm, length <= Strings.length(vm.heap, string), position, "string too short");
        vm.charge(length / Bytes.BYTES_PER_STEP);
        buffer.append(Strings.bytes(vm.heap, string), Strings.offset(vm.heap, string), length);
        BinaryNumbers.fill(buffer, 0, format.option == 's' ? 1 : 0);
      } else if (format.option == 'x') {
        buffer.append(0);
      } else {
        format.applySetting();
      }
    }
    return ResultPusher.value(vm, buffer.finish(start));
  }

  /** C's cast to an unsigned number of 64 bits, on x86-64. */
  private static long lowBits(double number) {
    return number >= 0x1p63
        ? ArgumentCheck.truncate(number - 0x1p63) ^ Long.MIN_VALUE
        : ArgumentCheck.truncate(number);
  }

  private static int measure(Vm vm, StructFormat format) {
    long total = 0;
    while (format.next()) {
      ArgumentCheck.require(vm, format.option != 's', 1, "option 's' has no fixed size");
      ArgumentCheck.require(
          vm, format.option != 'c' || format.size > 0, 1, "option 'c0' has no fixed size");
      total += (long) format.paddingAt(total) + format.size;
      if (!Ascii.isLetter(format.option) && !Ascii.isDigit(format.option)) {
        format.applySetting();
      }
    }
    return ResultPusher.number(vm, (double) total);
  }

  private static int unpack(Vm vm, StructFormat format) {
    long data = ArgumentCheck.string(vm, 2);
    long at = ArgumentCheck.wide(vm, 3, 1) - 1;
    ArgumentCheck.require(vm, at != -1, 3, "offset must be 1 or greater");
    int first = vm.top();
    while (format.next()) {
      at += format.paddingAt(at);
      requireBytes(vm, data, at, format.size);
      if (!vm.reserve(2)) {
        throw vm.error("stack overflow (too many results)");
      }
      at += unpackValue(vm, format, data, (int) at, vm.top() > first);
    }
    vm.push(Values.number((double) (at + 1)));
    return vm.top() - first;
  }

  private static void requireBytes(Vm vm, long data, long at, long count) {
    ArgumentCheck.require(
        vm,
        at >= 0 && count >= 0 && count <= Strings.length(vm.heap, data) - at,
        2,
        "data string too short");
  }

  /** Pushes the option's value, if it has one, and returns how many bytes that took. */
  private static int unpackValue(
      Vm vm, StructFormat format, long data, int at, boolean hasPrevious) {
    int size = format.size;
    if (format.isInteger() || format.option == 'f' || format.option == 'd') {
      long bits =
          BinaryNumbers.read(
              Strings.bytes(vm.heap, data),
              Strings.offset(vm.heap, data) + at,
              size,
              format.isBigEndian,
              false);
      vm.push(
          format.isInteger()
              ? Values.number(toNumber(bits, size, Character.isLowerCase(format.option)))
              : BinaryNumbers.floatValue(bits, size));
    } else if (format.option == 'c') {
      if (size == 0) {
        long count = hasPrevious ? vm.toNumber(vm.pop()) : NIL;
        if (count == NIL) {
          throw vm.error("format 'c0' needs a previous size");
        }
        requireBytes(vm, data, at, lowBits(Values.toDouble(count)));
        size = (int) lowBits(Values.toDouble(count));
      }
      vm.push(LibraryText.slice(vm, data, at, size));
    } else if (format.option == 's') {
      size = LibraryText.zeroFrom(vm, data, at) - at + 1;
      if (at + size > Strings.length(vm.heap, data)) {
        throw vm.error("unfinished string in data");
      }
      vm.push(LibraryText.slice(vm, data, at, size - 1));
    } else if (format.option != 'x') {
      format.applySetting();
    }
    return size;
  }

  /** For sizes over 8, the sign's place wraps around, as it does in the C module. */
  private static double toNumber(long bits, int size, boolean isSigned) {
    long signs = -1L << Byte.SIZE * size - 1;
    if (isSigned) {
      return (double) ((bits & signs) == 0 ? bits : bits | signs);
    }
    return bits >= 0 ? (double) bits : 2.0 * (double) (bits >>> 1 | bits & 1);
  }
}
