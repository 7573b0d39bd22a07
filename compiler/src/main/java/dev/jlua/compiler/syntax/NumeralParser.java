package dev.jlua.compiler.syntax;

import dev.jlua.chunk.Constant;
import dev.jlua.chunk.NumberType;
import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** Converts the text of a numeral, which Lua leaves to C's {@code strtod}. */
final class NumeralParser {
  /** Up to here the digits, and the power of ten that scales them, are exact as doubles. */
  private static final int MAX_EXACT_DIGITS = 15;

  /** A longer numeral is not worth converting exactly to an integer. */
  private static final int MAX_INTEGER_LENGTH = 1000;

  private NumeralParser() {}

  /** Returns the nearest double, or NaN if the text is no numeral. */
  static double parse(byte[] source, int from, int to) {
    if (to - from > 2 && source[from] == '0' && (source[from + 1] | 0x20) == 'x') {
      return parseHex(source, from, to);
    }
    long digits = 0;
    double scale = 1;
    int points = 0;
    int at = from;
    for (; at < to && (Scanner.isDigit(source[at]) || source[at] == '.'); at++) {
      if (source[at] == '.') {
        points++;
      } else {
        digits = digits * 10 + source[at] - '0';
        scale *= points == 0 ? 1 : 10;
      }
    }
    if (at == to && points <= 1 && to - from - points <= MAX_EXACT_DIGITS) {
      return digits / scale;
    }
    return parseSlowly(ErrorWording.text(source, from, to));
  }

  /** The JDK reads hexadecimal with a regular expression, which a new JVM is slow to set up. */
  private static double parseHex(byte[] source, int from, int to) {
    long value = 0;
    for (int at = from + 2; at < to; at++) {
      int digit = Character.digit(source[at], 16);
      if (digit < 0 || value >= 1L << 59) {
        return parseSlowly(ErrorWording.text(source, from, to));
      }
      value = value << 4 | digit;
    }
    return (double) value;
  }

  private static double parseSlowly(String text) {
    boolean hex = isHex(text);
    boolean lacksExponent = hex && text.indexOf('p') < 0 && text.indexOf('P') < 0;
    // Java would take a last letter d or f for a suffix.
    if (!lacksExponent && !Scanner.isDigit(text.charAt(text.length() - 1)) && !text.endsWith(".")) {
      return Double.NaN;
    }
    try {
      return Double.parseDouble(lacksExponent ? text + "p0" : text);
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  /**
   * Returns a numeral as a number of a type other than double, or null if the type has no such
   * value. Any integer of 64 bits is let through, since a minus sign may yet bring it into range.
   */
  static @Nullable Constant convert(String text, double value, NumberType type) {
    Constant number = Constant.ofNumber(value);
    if (type == NumberType.FLOAT) {
      return type.holds(number) ? Constant.ofNumber((float) value) : null;
    }
    if (value > 0x1p63 || value != Math.rint(value)) {
      return null;
    }
    boolean isHexFloat =
        isHex(text) && (text.contains(".") || text.contains("p") || text.contains("P"));
    if (value < 0x1p53 || isHexFloat || text.length() > MAX_INTEGER_LENGTH) {
      return value < 0x1p63 ? Constant.ofInteger((long) value) : null;
    }
    try {
      return Constant.ofInteger(
          isHex(text)
              ? new BigInteger(text.substring(2), 16).longValueExact()
              : new BigDecimal(text).longValueExact());
    } catch (ArithmeticException e) {
      return null;
    }
  }

  private static boolean isHex(String text) {
    return text.startsWith("0x") || text.startsWith("0X");
  }
}
