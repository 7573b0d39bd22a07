package dev.jlua.modules.binary;

import dev.jlua.vm.interpreter.Faults;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.text.Ascii;

/** Reads a format of {@code struct}, one option at a time. Native sizes are those of x86-64. */
final class StructFormat {
  private static final int MAX_INTEGER_BYTES = 32;
  private static final int NATIVE_ALIGNMENT = 8;

  char option;
  int size;
  boolean isBigEndian;

  private final Vm vm;
  private final String text;
  private int at;
  private int alignment = 1;

  /** Starts on the running function's first argument. */
  StructFormat(Vm vm) {
    this.vm = vm;
    this.text = ArgumentCheck.text(vm, 1);
    vm.charge(text.length() / 8);
  }

  /** Reads an option, and returns false if there is none. */
  boolean next() {
    if (at == text.length()) {
      return false;
    }
    option = text.charAt(at++);
    size =
        switch (option) {
          case 'b', 'B', 'x' -> 1;
          case 'h', 'H' -> 2;
          case 'f' -> 4;
          case 'l', 'L', 'T', 'd' -> 8;
          case 'c' -> number(1);
          case 'i', 'I' -> number(Integer.BYTES);
          default -> 0;
        };
    if (option != 'c' && size > MAX_INTEGER_BYTES) {
      throw vm.error("integral size " + size + " is larger than limit of " + MAX_INTEGER_BYTES);
    }
    return true;
  }

  boolean isInteger() {
    return "bBhHlLTiI".indexOf(option) >= 0;
  }

  /**
   * Returns how many bytes must come before the option's value, if that would start at an offset.
   */
  int paddingAt(long offset) {
    int mask = option == 'c' || size == 0 ? 0 : Math.min(size, alignment) - 1;
    return (int) (mask + 1 - (offset & mask)) & mask;
  }

  /** Obeys an option that stands for no value. */
  void applySetting() {
    switch (option) {
      case ' ' -> {}
      case '<', '>' -> isBigEndian = option == '>';
      case '!' -> {
        alignment = number(NATIVE_ALIGNMENT);
        if (Integer.bitCount(alignment) != 1) {
          throw vm.error("alignment " + alignment + " is not a power of 2");
        }
      }
      default -> throw Faults.badArgument(vm, 1, "invalid format option '" + option + "'");
    }
  }

  private int number(int fallback) {
    int start = at;
    long value = 0;
    while (at < text.length() && Ascii.isDigit(text.charAt(at))) {
      value = 10 * value + text.charAt(at++) - '0';
      if (value > Integer.MAX_VALUE) {
        throw vm.error("integral size overflow");
      }
    }
    return at == start ? fallback : (int) value;
  }
}
