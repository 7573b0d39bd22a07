package dev.jlua.vm.library.support;

import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.operation.TextBuffer;
import java.util.Arrays;

/** Writes and reads whole numbers of any width, in either byte order. */
public final class BinaryNumbers {
  private BinaryNumbers() {}

  /** Appends the low bytes of a number. Those beyond the eighth are {@code extension}. */
  public static void append(
      TextBuffer buffer, long value, int size, boolean isBigEndian, int extension) {
    byte[] bytes = buffer.reserve(size);
    int start = buffer.size();
    for (int index = 0; index < size; index++) {
      bytes[start + (isBigEndian ? size - 1 - index : index)] =
          (byte) (index < Long.BYTES ? value >>> Byte.SIZE * index : extension);
    }
    buffer.setSize(start + size);
  }

  /** Appends one byte so many times. */
  public static void fill(TextBuffer buffer, int value, int count) {
    Arrays.fill(buffer.reserve(count), buffer.size(), buffer.size() + count, (byte) value);
    buffer.setSize(buffer.size() + count);
  }

  /** Returns the low 64 bits of a number. */
  public static long read(
      byte[] bytes, int start, int size, boolean isBigEndian, boolean isSigned) {
    long value = 0;
    for (int index = 0; index < size; index++) {
      value = value << Byte.SIZE | (bytes[start + (isBigEndian ? index : size - 1 - index)] & 0xFF);
    }
    int unused = Byte.SIZE * Math.max(0, Long.BYTES - size);
    return isSigned ? value << unused >> unused : value;
  }

  /** Returns the bits of a number as a float of 4 bytes or a double of 8. */
  public static long floatBits(double number, int size) {
    return size == Float.BYTES
        ? Float.floatToRawIntBits((float) number)
        : Double.doubleToRawLongBits(number);
  }

  /** Returns the Lua value that such bits stand for. */
  public static long floatValue(long bits, int size) {
    return Values.foreignNumber(
        size == Float.BYTES ? Float.intBitsToFloat((int) bits) : Double.longBitsToDouble(bits));
  }
}
