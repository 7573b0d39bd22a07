package dev.jlua.vm.library.later;

import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.text.Ascii;

/**
 * Reads the format of {@code string.pack}, one item at a time. Native sizes are those of x86-64.
 */
final class PackFormat {
  /** What an item holds. */
  enum Type {
    SIGNED,
    UNSIGNED,
    FLOAT,
    FIXED_STRING,
    COUNTED_STRING,
    ENDED_STRING,
    FILLER,
    ALIGNMENT,
    SETTING
  }

  private static final int MAX_INTEGER_BYTES = 16;
  private static final int NATIVE_ALIGNMENT = 8;

  Type type = Type.SETTING;

  /** The item's bytes; for a counted string, those of its count. */
  int size;

  /** How many bytes must come before the item to align it. */
  int padding;

  boolean isBigEndian;

  private final Vm vm;
  private final String text;
  private int at;
  private int maxAlignment = 1;

  /** Starts on the running function's first argument. */
  PackFormat(Vm vm) {
    this.vm = vm;
    this.text = ArgumentCheck.text(vm, 1);
    vm.charge(text.length() / 8);
  }

  /** Reads the item that would start at an offset, and returns false if there is none. */
  boolean next(long offset) {
    if (at == text.length()) {
      return false;
    }
    readOption();
    int alignment = type == Type.FIXED_STRING ? 1 : size;
    if (type == Type.ALIGNMENT) {
      if (at < text.length()) {
        readOption();
      }
      ArgumentCheck.require(
          vm, type != Type.FIXED_STRING && size != 0, 1, "invalid next option for option 'X'");
      alignment = size;
      describe(Type.ALIGNMENT, 0);
    }
    alignment = Math.max(1, Math.min(alignment, maxAlignment));
    ArgumentCheck.require(
        vm, Integer.bitCount(alignment) == 1, 1, "format asks for alignment not power of 2");
    padding = (int) (-offset & (alignment - 1));
    return true;
  }

  private void readOption() {
    char option = text.charAt(at++);
    Type integer = Character.isLowerCase(option) ? Type.SIGNED : Type.UNSIGNED;
    describe(Type.SETTING, 0);
    switch (option) {
      case 'b', 'B' -> describe(integer, 1);
      case 'h', 'H' -> describe(integer, 2);
      case 'i', 'I' -> describe(integer, integerSize(Integer.BYTES));
      case 'l', 'L', 'j', 'J', 'T' -> describe(integer, Long.BYTES);
      case 'f' -> describe(Type.FLOAT, Float.BYTES);
      case 'd', 'n' -> describe(Type.FLOAT, Double.BYTES);
      case 's' -> describe(Type.COUNTED_STRING, integerSize(Long.BYTES));
      case 'c' -> describe(Type.FIXED_STRING, number(-1));
      case 'z' -> describe(Type.ENDED_STRING, 0);
      case 'x' -> describe(Type.FILLER, 1);
      case 'X' -> describe(Type.ALIGNMENT, 0);
      case '<', '=', '>' -> isBigEndian = option == '>';
      case '!' -> maxAlignment = integerSize(NATIVE_ALIGNMENT);
      case ' ' -> {}
      default -> throw vm.error("invalid format option '" + option + "'");
    }
    if (size < 0) {
      throw vm.error("missing size for format option 'c'");
    }
  }

  private void describe(Type newType, int newSize) {
    type = newType;
    size = newSize;
  }

  private int integerSize(int fallback) {
    int bytes = number(fallback);
    if (bytes < 1 || bytes > MAX_INTEGER_BYTES) {
      throw vm.error("integral size (" + bytes + ") out of limits [1," + MAX_INTEGER_BYTES + "]");
    }
    return bytes;
  }

  /** Reads as many digits as surely fit an int. */
  private int number(int fallback) {
    int start = at;
    int value = 0;
    while (at < text.length()
        && Ascii.isDigit(text.charAt(at))
        && value <= (Integer.MAX_VALUE - 9) / 10) {
      value = 10 * value + text.charAt(at++) - '0';
    }
    return at == start ? fallback : value;
  }
}
