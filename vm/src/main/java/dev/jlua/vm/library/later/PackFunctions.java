package dev.jlua.vm.library.later;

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
import dev.jlua.vm.text.Bytes;

/** {@code string.pack}, {@code packsize} and {@code unpack}. */
public final class PackFunctions extends Library {
  private static final int PACK = 0;
  private static final int PACKSIZE = 1;
  private static final int UNPACK = 2;
  private static final String[] NAMES = {"pack", "packsize", "unpack"};
  private static final String TOO_SHORT = "data string too short";

  public PackFunctions() {
    super("string", NAMES);
  }

  @Override
  public void open(Vm vm) {
    openTable(vm, NAMES.length);
  }

  @Override
  public int call(Vm vm, int id) {
    PackFormat format = new PackFormat(vm);
    return switch (id) {
      case PACK -> pack(vm, format);
      case PACKSIZE -> measure(vm, format);
      case UNPACK -> unpack(vm, format);
      default -> throw unknown(id);
    };
  }

  private static int pack(Vm vm, PackFormat format) {
    TextBuffer buffer = vm.buffer;
    int start = buffer.size();
    int position = 2;
    // The nil stands for every missing value, as in Lua 5.4's messages.
    vm.push(NIL);
    while (format.next(buffer.size() - start)) {
      BinaryNumbers.fill(buffer, 0, format.padding);
      switch (format.type) {
        case SIGNED, UNSIGNED -> packInteger(vm, format, position++);
        case FLOAT ->
            BinaryNumbers.append(
                buffer,
                BinaryNumbers.floatBits(ArgumentCheck.number(vm, position++), format.size),
                format.size,
                format.isBigEndian,
                0);
        case FIXED_STRING, COUNTED_STRING, ENDED_STRING -> packString(vm, format, position++);
        default -> BinaryNumbers.fill(buffer, 0, format.size);
      }
    }
    return ResultPusher.value(vm, buffer.finish(start));
  }

  private static void packInteger(Vm vm, PackFormat format, int position) {
    long value = ArgumentCheck.whole(vm, position);
    boolean isSigned = format.type == PackFormat.Type.SIGNED;
    int unused = Byte.SIZE * Math.max(0, Long.BYTES - format.size);
    long kept = isSigned ? value << unused >> unused : value << unused >>> unused;
    ArgumentCheck.require(
        vm, kept == value, position, isSigned ? "integer overflow" : "unsigned overflow");
    BinaryNumbers.append(
        vm.buffer, value, format.size, format.isBigEndian, isSigned && value < 0 ? -1 : 0);
  }

  private static void packString(Vm vm, PackFormat format, int position) {
    long string = ArgumentCheck.string(vm, position);
    int length = Strings.length(vm.heap, string);
    int zeros = 0;
    vm.charge(Math.max(length, format.size) / Bytes.BYTES_PER_STEP);
    if (format.type == PackFormat.Type.FIXED_STRING) {
      ArgumentCheck.require(vm, length <= format.size, position, "string longer than given size");
      zeros = format.size - length;
    } else if (format.type == PackFormat.Type.COUNTED_STRING) {
      ArgumentCheck.require(
          vm,
          format.size >= Integer.BYTES || length >> Byte.SIZE * format.size == 0,
          position,
          "string length does not fit in given size");
      BinaryNumbers.append(vm.buffer, length, format.size, format.isBigEndian, 0);
    } else {
      ArgumentCheck.require(
          vm, LibraryText.zeroFrom(vm, string, 0) == length, position, "string contains zeros");
      zeros = 1;
    }
    vm.buffer.appendValue(string);
    BinaryNumbers.fill(vm.buffer, 0, zeros);
  }

  private static int measure(Vm vm, PackFormat format) {
    long total = 0;
    while (format.next(total)) {
      boolean varies =
          format.type == PackFormat.Type.COUNTED_STRING
              || format.type == PackFormat.Type.ENDED_STRING;
      ArgumentCheck.require(vm, !varies, 1, "variable-length format");
      total += (long) format.padding + format.size;
      ArgumentCheck.require(vm, total <= Integer.MAX_VALUE, 1, "format result too large");
    }
    return ResultPusher.number(vm, (double) total);
  }

  private static int unpack(Vm vm, PackFormat format) {
    long data = ArgumentCheck.string(vm, 2);
    int length = Strings.length(vm.heap, data);
    long given = ArgumentCheck.isAbsent(vm, 3) ? 1 : ArgumentCheck.whole(vm, 3);
    long start = Math.max(1, LibraryText.position(given, length)) - 1;
    ArgumentCheck.require(vm, start <= length, 3, "initial position out of string");
    int firstResult = vm.top();
    int at = (int) start;
    while (format.next(at)) {
      ArgumentCheck.require(vm, (long) format.padding + format.size <= length - at, 2, TOO_SHORT);
      if (!vm.reserve(2)) {
        throw vm.error("stack overflow (too many results)");
      }
      at = unpackItem(vm, format, data, at + format.padding);
    }
    vm.push(Values.number(at + 1));
    return vm.top() - firstResult;
  }

  /** Pushes the item's value, if it has one, and returns the offset after it. */
  private static int unpackItem(Vm vm, PackFormat format, long data, int at) {
    int end = at + format.size;
    int length = Strings.length(vm.heap, data);
    switch (format.type) {
      case SIGNED, UNSIGNED -> vm.push(Values.number((double) readInteger(vm, format, data, at)));
      case FLOAT ->
          vm.push(BinaryNumbers.floatValue(readInteger(vm, format, data, at), format.size));
      case FIXED_STRING -> vm.push(LibraryText.slice(vm, data, at, format.size));
      case COUNTED_STRING -> {
        long count = readInteger(vm, format, data, at);
        ArgumentCheck.require(vm, count >= 0 && count <= length - end, 2, TOO_SHORT);
        vm.push(LibraryText.slice(vm, data, end, (int) count));
        end += (int) count;
      }
      case ENDED_STRING -> {
        end = LibraryText.zeroFrom(vm, data, at);
        ArgumentCheck.require(vm, end < length, 2, "unfinished string for format 'z'");
        vm.push(LibraryText.slice(vm, data, at, end++ - at));
      }
      default -> {}
    }
    return end;
  }

  private static long readInteger(Vm vm, PackFormat format, long data, int at) {
    byte[] bytes = Strings.bytes(vm.heap, data);
    int start = Strings.offset(vm.heap, data) + at;
    boolean isSigned = format.type == PackFormat.Type.SIGNED;
    long value = BinaryNumbers.read(bytes, start, format.size, format.isBigEndian, isSigned);
    for (int index = Long.BYTES; index < format.size; index++) {
      if (bytes[start + (format.isBigEndian ? format.size - 1 - index : index)]
          != (isSigned && value < 0 ? -1 : 0)) {
        throw vm.error(format.size + "-byte integer does not fit into Lua Integer");
      }
    }
    return value;
  }
}
