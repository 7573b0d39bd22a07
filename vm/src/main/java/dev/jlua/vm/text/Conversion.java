package dev.jlua.vm.text;

import java.util.Arrays;

/**
 * One printf conversion of {@code string.format}, such as {@code %-8.3f}: parsed, then applied.
 *
 * <p>An instance is used again and again, so that formatting allocates nothing. Each method that
 * applies the conversion leaves its text at the start of {@link #text()} and returns the length.
 */
public final class Conversion {
  private static final String FLAGS = "-+ #0";
  private static final int LEFT = 1;
  private static final int PLUS = 2;
  private static final int SPACE = 4;
  private static final int ALTERNATE = 8;
  private static final int ZERO = 16;
  private static final int NO_PRECISION = -1;

  /** Enough for {@code %.99f} of the largest double. */
  private final byte[] text = new byte[416];

  private int flags;
  private int width;
  private int precision;
  private int letter;

  /**
   * Reads the conversion whose {@code %} is just before {@code start}.
   *
   * @return the offset after its letter
   * @throws TextException if it has too many flags or digits
   */
  public int parse(byte[] format, int start, int limit) {
    int at = start;
    flags = 0;
    for (; at < limit && format[at] <= '0' && FLAGS.indexOf(format[at]) >= 0; at++) {
      flags |= 1 << FLAGS.indexOf(format[at]);
    }
    if (at - start > FLAGS.length()) {
      throw new TextException("invalid format (repeated flags)");
    }
    width = 0;
    for (int end = Math.min(at + 2, limit); at < end && Ascii.isDigit(format[at]); at++) {
      width = width * 10 + format[at] - '0';
    }
    precision = NO_PRECISION;
    if (at < limit && format[at] == '.') {
      precision = 0;
      at++;
      for (int end = Math.min(at + 2, limit); at < end && Ascii.isDigit(format[at]); at++) {
        precision = precision * 10 + format[at] - '0';
      }
    }
    letter = at < limit ? format[at] & 0xff : 0;
    if (Ascii.isDigit(letter)) {
      throw new TextException("invalid format (width or precision too long)");
    }
    return at + 1;
  }

  /** The letter that ends the conversion, or 0 if the format ended first. */
  public int letter() {
    return letter;
  }

  /** The text of the latest result. */
  public byte[] text() {
    return text;
  }

  /** Whether {@code %s} copies a string of this length whole, zero bytes and all. */
  public boolean copiesWhole(int length) {
    return precision == NO_PRECISION && length >= 100;
  }

  /** Applies {@code %s} to a string that {@link #copiesWhole} turned down. */
  public int string(byte[] bytes, int offset, int length) {
    int most = precision == NO_PRECISION ? length : Math.min(precision, length);
    int count = 0;
    for (; count < most && bytes[offset + count] != 0; count++) {
      text[count] = bytes[offset + count];
    }
    return pad(0, count, false);
  }

  /** Applies {@code %c}. The result stops at a zero byte, as the reference's does. */
  public int character(int code) {
    text[0] = (byte) code;
    if (text[0] != 0) {
      return pad(0, 1, false);
    }
    return has(LEFT) ? 0 : pad(0, 1, false) - 1;
  }

  /** Applies {@code %d} or {@code %i}. */
  public int signed(long value) {
    int start = sign(value < 0);
    if (value == Long.MIN_VALUE) {
      return finishInteger(start, Ascii.write("9223372036854775808", text, start), false);
    }
    return finishInteger(start, Digits.whole(Math.abs(value), text, start), value == 0);
  }

  /** Applies {@code %o}, {@code %u}, {@code %x} or {@code %X}. */
  public int unsigned(long value) {
    if (letter == 'u') {
      return finishInteger(0, Ascii.write(Long.toUnsignedString(value), text, 0), value == 0);
    }
    int bits = letter == 'o' ? 3 : 4;
    int count = (64 - Long.numberOfLeadingZeros(value | 1) + bits - 1) / bits;
    int start = 0;
    if (has(ALTERNATE) && letter == 'o') {
      precision = precision == 0 ? 1 : precision;
      count += value == 0 ? 0 : 1;
    } else if (has(ALTERNATE) && value != 0) {
      text[start++] = '0';
      text[start++] = (byte) letter;
    }
    String digits = letter == 'X' ? "0123456789ABCDEF" : "0123456789abcdef";
    long rest = value;
    for (int at = start + count - 1; at >= start; at--, rest >>>= bits) {
      text[at] = (byte) digits.charAt((int) rest & ((1 << bits) - 1));
    }
    return finishInteger(start, start + count, value == 0);
  }

  /** Applies {@code %e}, {@code %E}, {@code %f}, {@code %g} or {@code %G}. */
  public int floating(double value) {
    int start = sign(Double.doubleToRawLongBits(value) < 0);
    boolean finite = Double.isFinite(value);
    int end =
        finite
            ? magnitude(Math.abs(value), start)
            : Ascii.write(Double.isNaN(value) ? "nan" : "inf", text, start);
    if (letter == 'E' || letter == 'G') {
      for (int at = start; at < end; at++) {
        text[at] = (byte) Ascii.toUpper(text[at]);
      }
    }
    return pad(start, end, finite && has(ZERO));
  }

  private int magnitude(double magnitude, int start) {
    int digits = precision == NO_PRECISION ? 6 : precision;
    if (letter == 'f') {
      int end = Digits.fixed(magnitude, digits, text, start);
      if (digits == 0 && has(ALTERNATE)) {
        text[end++] = '.';
      }
      return end;
    }
    return letter == 'e' || letter == 'E'
        ? Digits.scientific(magnitude, digits, has(ALTERNATE), text, start)
        : Digits.general(magnitude, Math.max(digits, 1), has(ALTERNATE), text, start);
  }

  private int sign(boolean negative) {
    if (!negative && !has(PLUS | SPACE)) {
      return 0;
    }
    text[0] = (byte) (negative ? '-' : has(PLUS) ? '+' : ' ');
    return 1;
  }

  private int finishInteger(int start, int end, boolean zero) {
    if (precision == NO_PRECISION) {
      return pad(start, end, has(ZERO));
    }
    int digitsEnd = zero ? start : end;
    return pad(start, insert(start, digitsEnd, precision - (digitsEnd - start), '0'), false);
  }

  /** Widens the text to the field; zeros go after the sign or prefix, at {@code digitsStart}. */
  private int pad(int digitsStart, int end, boolean zeros) {
    if (has(LEFT)) {
      return insert(end, end, width - end, ' ');
    }
    return zeros ? insert(digitsStart, end, width - end, '0') : insert(0, end, width - end, ' ');
  }

  private int insert(int at, int end, int count, char filler) {
    if (count <= 0) {
      return end;
    }
    System.arraycopy(text, at, text, at + count, end - at);
    Arrays.fill(text, at, at + count, (byte) filler);
    return end + count;
  }

  private boolean has(int flag) {
    return (flags & flag) != 0;
  }
}
