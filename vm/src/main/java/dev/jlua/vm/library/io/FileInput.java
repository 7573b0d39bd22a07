package dev.jlua.vm.library.io;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Faults;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.operation.TextBuffer;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.LibraryText;
import dev.jlua.vm.library.support.ResultPusher;
import dev.jlua.vm.library.system.NumberScanner;
import dev.jlua.vm.library.system.Stream;
import dev.jlua.vm.library.system.SystemException;
import dev.jlua.vm.text.Bytes;
import dev.jlua.vm.text.NumberText;

/** The formats of {@code read}. */
public final class FileInput {
  /** The reference reads a line in pieces of this size, which shows where it has a zero byte. */
  private static final int LINE_PIECE = 8191;

  private FileInput() {}

  /** Reads by the formats from argument {@code first} on, and returns the count of results. */
  static int read(Vm vm, Stream stream, int first) throws SystemException {
    int last = vm.argumentCount();
    if (last < first) {
      return ResultPusher.value(vm, line(vm, stream));
    }
    if (!vm.reserve(last - first + 1)) {
      throw vm.error("stack overflow (too many arguments)");
    }
    long value = Values.TRUE;
    int position = first;
    for (; position <= last && value != NIL; position++) {
      value = byFormat(vm, stream, position);
      vm.push(value);
    }
    return position - first;
  }

  /** The next line without its newline, or nil at the end. */
  public static long line(Vm vm, Stream stream) throws SystemException {
    int ready = stream.fill();
    byte[] bytes = stream.buffer();
    int start = stream.position();
    int end = Bytes.indexOf(bytes, start, start + ready, (byte) '\n');
    if (end == start + ready || Bytes.indexOf(bytes, start, end, (byte) 0) < end) {
      return ready == 0 ? NIL : lineInPieces(vm, stream);
    }
    stream.skip(end + 1 - start);
    return vm.slice(bytes, start, end - start);
  }

  /** Appends up to {@code most} bytes to the state's buffer. */
  public static void append(Vm vm, Stream stream, long most) throws SystemException {
    long left = most;
    while (left > 0 && stream.fill() > 0) {
      left -= take(vm, stream, (int) Math.min(stream.fill(), left));
    }
  }

  private static long byFormat(Vm vm, Stream stream, int position) throws SystemException {
    long format = vm.argument(position);
    if (Values.isNumber(format)) {
      long count = ArgumentCheck.wide(vm, position);
      return stream.fill() == 0 ? NIL : block(vm, stream, count < 0 ? Long.MAX_VALUE : count);
    }
    ArgumentCheck.require(
        vm,
        Values.isString(format) && LibraryText.byteAt(vm, format, 0) == '*',
        position,
        "invalid option");
    return switch (LibraryText.byteAt(vm, format, 1)) {
      case 'l' -> line(vm, stream);
      case 'a' -> block(vm, stream, Long.MAX_VALUE);
      case 'n' -> {
        double number = new NumberScanner().read(stream);
        yield NumberText.failed(number) ? NIL : Values.number(number);
      }
      default -> throw Faults.badArgument(vm, position, "invalid format");
    };
  }

  private static long block(Vm vm, Stream stream, long most) throws SystemException {
    int start = vm.buffer.size();
    try {
      append(vm, stream, most);
      return vm.buffer.finish(start);
    } finally {
      vm.buffer.setSize(start);
    }
  }

  /** As in the reference, a zero byte hides the rest of its piece, the newline included. */
  private static long lineInPieces(Vm vm, Stream stream) throws SystemException {
    TextBuffer buffer = vm.buffer;
    int start = buffer.size();
    try {
      while (stream.fill() > 0) {
        int pieceStart = buffer.size();
        boolean hasNewline = appendPiece(vm, stream);
        int zero = Bytes.indexOf(buffer.reserve(0), pieceStart, buffer.size(), (byte) 0);
        if (hasNewline && zero == buffer.size()) {
          buffer.setSize(zero - 1);
          return buffer.finish(start);
        }
        buffer.setSize(zero);
      }
      return buffer.size() == start ? NIL : buffer.finish(start);
    } finally {
      buffer.setSize(start);
    }
  }

  private static boolean appendPiece(Vm vm, Stream stream) throws SystemException {
    int left = LINE_PIECE;
    while (left > 0 && stream.fill() > 0) {
      int start = stream.position();
      int limit = start + Math.min(stream.fill(), left);
      int newline = Bytes.indexOf(stream.buffer(), start, limit, (byte) '\n');
      left -= take(vm, stream, Math.min(newline + 1, limit) - start);
      if (newline < limit) {
        return true;
      }
    }
    return false;
  }

  private static int take(Vm vm, Stream stream, int count) {
    vm.buffer.append(stream.buffer(), stream.position(), count);
    stream.skip(count);
    vm.charge(count / Bytes.BYTES_PER_STEP);
    return count;
  }
}
