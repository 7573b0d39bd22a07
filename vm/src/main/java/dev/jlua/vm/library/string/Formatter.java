package dev.jlua.vm.library.string;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.operation.TextBuffer;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.LibraryText;
import dev.jlua.vm.library.support.ResultPusher;
import dev.jlua.vm.text.Bytes;
import dev.jlua.vm.text.Conversion;

/** {@code string.format}. */
final class Formatter {
  private final Vm vm;
  private final Heap heap;
  private final TextBuffer buffer;
  private final Conversion conversion = new Conversion();

  Formatter(Vm vm) {
    this.vm = vm;
    this.heap = vm.heap;
    this.buffer = vm.buffer;
  }

  int format() {
    long format = ArgumentCheck.string(vm, 1);
    byte[] bytes = Strings.bytes(heap, format);
    int at = Strings.offset(heap, format);
    int limit = at + Strings.length(heap, format);
    int start = buffer.size();
    int position = 1;
    while (at < limit) {
      int sign = Bytes.indexOf(bytes, at, limit, (byte) '%');
      if (sign > at) {
        buffer.append(bytes, at, sign - at);
        at = sign;
      } else if (at + 1 < limit && bytes[at + 1] == '%') {
        buffer.append('%');
        at += 2;
      } else {
        ArgumentCheck.require(vm, ++position <= vm.argumentCount(), position, "no value");
        at = conversion.parse(bytes, at + 1, limit);
        convert(position);
      }
    }
    vm.charge((buffer.size() - start) / Bytes.BYTES_PER_STEP);
    return ResultPusher.value(vm, buffer.finish(start));
  }

  private void convert(int position) {
    int letter = conversion.letter();
    switch (letter) {
      case 'c' -> append(conversion.character(toInt(ArgumentCheck.number(vm, position))));
      case 'd', 'i' -> append(conversion.signed(ArgumentCheck.wide(vm, position)));
      case 'o', 'u', 'x', 'X' ->
          append(conversion.unsigned(toUnsigned(ArgumentCheck.number(vm, position))));
      case 'e', 'E', 'f', 'g', 'G' ->
          append(conversion.floating(ArgumentCheck.number(vm, position)));
      case 'q' -> appendQuoted(ArgumentCheck.string(vm, position));
      case 's' -> appendString(ArgumentCheck.string(vm, position));
      default ->
          throw vm.error(
              "invalid option '%" + (letter == 0 ? "" : (char) letter) + "' to 'format'");
    }
  }

  private void append(int length) {
    buffer.append(conversion.text(), 0, length);
  }

  private void appendString(long string) {
    int length = Strings.length(heap, string);
    if (conversion.copiesWhole(length)) {
      buffer.appendValue(string);
    } else {
      append(conversion.string(Strings.bytes(heap, string), Strings.offset(heap, string), length));
    }
  }

  private void appendQuoted(long string) {
    byte[] bytes = Strings.bytes(heap, string);
    int copiedUpTo = Strings.offset(heap, string);
    int limit = copiedUpTo + Strings.length(heap, string);
    buffer.append('"');
    for (int at = copiedUpTo; at < limit; at++) {
      String escape =
          switch (bytes[at]) {
            case '"' -> "\\\"";
            case '\\' -> "\\\\";
            case '\n' -> "\\\n";
            case '\r' -> "\\r";
            case 0 -> "\\000";
            default -> null;
          };
      if (escape != null) {
        buffer.append(bytes, copiedUpTo, at - copiedUpTo);
        LibraryText.append(vm, escape);
        copiedUpTo = at + 1;
      }
    }
    buffer.append(bytes, copiedUpTo, limit - copiedUpTo);
    buffer.append('"');
  }

  /** C's cast to {@code int} on the reference's machine. */
  private static int toInt(double number) {
    return number < 0x1p31 ? (int) number : Integer.MIN_VALUE;
  }

  /** C's cast to {@code unsigned long} on the reference's machine. */
  private static long toUnsigned(double number) {
    return number >= 0x1p63
        ? ArgumentCheck.truncate(number - 0x1p63) ^ Long.MIN_VALUE
        : ArgumentCheck.truncate(number);
  }
}
