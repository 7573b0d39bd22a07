package dev.jlua.vm.text;

import java.nio.charset.StandardCharsets;

/** Lua's conversions between numbers and strings: C's {@code %.14g} and {@code strtod}. */
public final class NumberText {
  /** The room that {@link #format} needs. */
  public static final int MAX_LENGTH = 32;

  private static final int PRECISION = 14;
  private static final long FAILURE = 0x7ff8_0000_0000_0badL;
  private static final long POSITIVE_NAN = 0x7ff8_0000_0000_0000L;

  /** The powers of ten that a double holds exactly. */
  private static final double[] EXACT_POWERS = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22
  };

  private NumberText() {}

  /** Writes a number as {@code tostring} does, and returns the end offset. */
  public static int format(double value, byte[] out, int offset) {
    int at = offset;
    if (Double.doubleToRawLongBits(value) < 0) {
      out[at++] = '-';
    }
    double magnitude = Math.abs(value);
    long whole = (long) magnitude;
    if (magnitude < 1e14 && (double) whole == magnitude) {
      return Digits.whole(whole, out, at);
    }
    if (!Double.isFinite(value)) {
      return Ascii.write(Double.isNaN(value) ? "nan" : "inf", out, at);
    }
    return Digits.general(magnitude, PRECISION, false, out, at);
  }

  /** A number as {@code tostring} shows it. */
  public static String toText(double value) {
    byte[] text = new byte[MAX_LENGTH];
    return new String(text, 0, format(value, text, 0), StandardCharsets.ISO_8859_1);
  }

  /** Whether a result of {@link #parse} says that the text was no number. */
  public static boolean failed(double result) {
    return Double.doubleToRawLongBits(result) == FAILURE;
  }

  /**
   * Converts a string as {@code tonumber} does. White space may surround the number, and a zero
   * byte ends the text. The only NaNs that come out are the two plain quiet ones and the one that
   * {@link #failed} knows.
   */
  public static double parse(byte[] bytes, int offset, int length) {
    int limit = offset + length;
    int start = skipSpace(bytes, offset, limit);
    boolean negative = start < limit && bytes[start] == '-';
    if (negative || (start < limit && bytes[start] == '+')) {
      start++;
    }
    double magnitude;
    if (hasHexPrefix(bytes, start, limit)) {
      magnitude = hexadecimal(bytes, start, limit);
    } else if (start < limit && Ascii.isLetter(bytes[start])) {
      magnitude = named(bytes, start, limit);
    } else {
      magnitude = decimal(bytes, start, limit);
    }
    if (!negative || failed(magnitude)) {
      return magnitude;
    }
    return Double.longBitsToDouble(Double.doubleToRawLongBits(magnitude) | Long.MIN_VALUE);
  }

  /** Converts a string as {@code tonumber} with a base does, which is by C's {@code strtoul}. */
  public static double parseInBase(byte[] bytes, int offset, int length, int base) {
    int limit = offset + length;
    int at = skipSpace(bytes, offset, limit);
    boolean negative = at < limit && bytes[at] == '-';
    if (negative || (at < limit && bytes[at] == '+')) {
      at++;
    }
    if (base == 16 && hasHexPrefix(bytes, at, limit)) {
      at += 2;
    }
    int start = at;
    long value = 0;
    boolean overflow = false;
    for (; at < limit && Ascii.digitValue(bytes[at]) < base; at++) {
      long shifted = value * base;
      overflow |= value < 0 || Math.multiplyHigh(value, base) != 0;
      value = shifted + Ascii.digitValue(bytes[at]);
      overflow |= Long.compareUnsigned(value, shifted) < 0;
    }
    if (at == start || !endsAt(bytes, at, limit)) {
      return failure();
    }
    long unsigned = overflow ? -1 : negative ? -value : value;
    return unsigned >= 0 ? (double) unsigned : 2.0 * (double) ((unsigned >>> 1) | (unsigned & 1));
  }

  private static double decimal(byte[] bytes, int start, int limit) {
    long mantissa = 0;
    int digits = 0;
    int at = start;
    for (; at < limit && Ascii.isDigit(bytes[at]); at++, digits++) {
      mantissa = mantissa * 10 + (bytes[at] - '0');
    }
    long exponent = 0;
    if (at < limit && bytes[at] == '.') {
      for (at++; at < limit && Ascii.isDigit(bytes[at]); at++, digits++, exponent--) {
        mantissa = mantissa * 10 + (bytes[at] - '0');
      }
    }
    int end = skipExponent(bytes, at, limit, 'e');
    if (digits == 0 || !endsAt(bytes, end, limit)) {
      return failure();
    }
    if (end > at) {
      exponent += exponentValue(bytes, at + 1, end);
    }
    // With both factors exact, one operation rounds once, and so rounds correctly.
    if (digits <= 18 && mantissa <= 1L << 53 && Math.abs(exponent) < EXACT_POWERS.length) {
      double power = EXACT_POWERS[(int) Math.abs(exponent)];
      return exponent < 0 ? (double) mantissa / power : (double) mantissa * power;
    }
    return Double.parseDouble(new String(bytes, start, end - start, StandardCharsets.ISO_8859_1));
  }

  private static double hexadecimal(byte[] bytes, int start, int limit) {
    long mantissa = 0;
    int digits = 0;
    int at = start + 2;
    for (; at < limit && Ascii.digitValue(bytes[at]) < 16; at++, digits++) {
      mantissa = mantissa * 16 + Ascii.digitValue(bytes[at]);
    }
    int wholeEnd = at;
    if (at < limit && bytes[at] == '.') {
      for (at++; at < limit && Ascii.digitValue(bytes[at]) < 16; at++) {
        digits++;
      }
    }
    int end = skipExponent(bytes, at, limit, 'p');
    if (digits == 0 || !endsAt(bytes, end, limit)) {
      return failure();
    }
    if (end == wholeEnd && digits < 16) {
      return (double) mantissa;
    }
    String text = new String(bytes, start, end - start, StandardCharsets.ISO_8859_1);
    return Double.parseDouble(end == at ? text.concat("p0") : text);
  }

  private static double named(byte[] bytes, int start, int limit) {
    int end = endOfName(bytes, start, limit);
    if (end == start || !endsAt(bytes, end, limit)) {
      return failure();
    }
    return Ascii.toLower(bytes[start]) == 'i'
        ? Double.POSITIVE_INFINITY
        : Double.longBitsToDouble(POSITIVE_NAN);
  }

  /** Returns the end of the name of an infinity or a NaN, or {@code start} if there is none. */
  private static int endOfName(byte[] bytes, int start, int limit) {
    if (startsWith(bytes, start, limit, "inf")) {
      return start + (startsWith(bytes, start, limit, "infinity") ? 8 : 3);
    }
    return startsWith(bytes, start, limit, "nan") ? endOfNan(bytes, start, limit) : start;
  }

  /**
   * A payload in parentheses is passed over and dropped: with it, a NaN could pose as a reference.
   */
  private static int endOfNan(byte[] bytes, int start, int limit) {
    int end = start + 3;
    if (end < limit && bytes[end] == '(') {
      int close = end + 1;
      while (close < limit && (Ascii.digitValue(bytes[close]) < 36 || bytes[close] == '_')) {
        close++;
      }
      if (close < limit && bytes[close] == ')') {
        end = close + 1;
      }
    }
    return end;
  }

  /**
   * Returns the end of the longest number at a place, as {@code strtod} finds it; or that place, if
   * there is none.
   */
  public static int endOfNumber(byte[] bytes, int from, int limit) {
    int start = from < limit && (bytes[from] == '-' || bytes[from] == '+') ? from + 1 : from;
    if (start < limit && Ascii.isLetter(bytes[start])) {
      int end = endOfName(bytes, start, limit);
      return end == start ? from : end;
    }
    int hexEnd = hasHexPrefix(bytes, start, limit) ? endOfDigits(bytes, start + 2, limit, 16) : -1;
    if (hexEnd > start + 2) {
      return skipExponent(bytes, hexEnd, limit, 'p');
    }
    int end = endOfDigits(bytes, start, limit, 10);
    return end == start ? from : skipExponent(bytes, end, limit, 'e');
  }

  /**
   * Returns the end of some digits with at most one point among them, or {@code start} if there is
   * no digit.
   */
  private static int endOfDigits(byte[] bytes, int start, int limit, int base) {
    int points = 0;
    int at = start;
    while (at < limit
        && (Ascii.digitValue(bytes[at]) < base || (bytes[at] == '.' && points == 0))) {
      points += bytes[at++] == '.' ? 1 : 0;
    }
    return at - start > points ? at : start;
  }

  /** The end of the exponent that begins at {@code start}, or {@code start} if there is none. */
  private static int skipExponent(byte[] bytes, int start, int limit, char letter) {
    if (start == limit || Ascii.toLower(bytes[start]) != letter) {
      return start;
    }
    int first = start + 1;
    if (first < limit && (bytes[first] == '+' || bytes[first] == '-')) {
      first++;
    }
    int end = first;
    while (end < limit && Ascii.isDigit(bytes[end])) {
      end++;
    }
    return end == first ? start : end;
  }

  private static long exponentValue(byte[] bytes, int start, int end) {
    long value = 0;
    for (int at = Ascii.isDigit(bytes[start]) ? start : start + 1; at < end; at++) {
      value = Math.min(value * 10 + (bytes[at] - '0'), Integer.MAX_VALUE);
    }
    return bytes[start] == '-' ? -value : value;
  }

  private static boolean hasHexPrefix(byte[] bytes, int at, int limit) {
    return limit - at > 1 && bytes[at] == '0' && (bytes[at + 1] | 0x20) == 'x';
  }

  private static boolean startsWith(byte[] bytes, int start, int limit, String word) {
    for (int i = 0; i < word.length(); i++) {
      if (start + i == limit || Ascii.toLower(bytes[start + i]) != word.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  private static boolean endsAt(byte[] bytes, int position, int limit) {
    int at = skipSpace(bytes, position, limit);
    return at == limit || bytes[at] == 0;
  }

  private static int skipSpace(byte[] bytes, int start, int limit) {
    int at = start;
    while (at < limit && Ascii.isSpace(bytes[at])) {
      at++;
    }
    return at;
  }

  private static double failure() {
    return Double.longBitsToDouble(FAILURE);
  }
}
