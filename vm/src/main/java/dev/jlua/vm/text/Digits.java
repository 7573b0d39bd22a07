package dev.jlua.vm.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/**
 * The decimal digits of a double, rounded half to even on its exact binary value, as C rounds.
 *
 * <p>Common magnitudes take one 128-bit multiplication. The rest go through {@link BigDecimal},
 * which sits in a class of its own so that most programs never load it. Every method takes a finite
 * magnitude that is not negative.
 */
final class Digits {
  private static final long NOT_FAST = -1;
  private static final int MAX_FAST_DIGITS = 17;
  private static final long[] POWERS_OF_TEN = powers(10, 18);
  private static final long[] POWERS_OF_FIVE = powers(5, 27);

  private Digits() {}

  /** Writes a whole number that is not negative, and returns the end offset. */
  static int whole(long value, byte[] out, int offset) {
    int count = 1;
    while (count < POWERS_OF_TEN.length && value >= POWERS_OF_TEN[count]) {
      count++;
    }
    fill(value, count, out, offset);
    return offset + count;
  }

  /**
   * Writes the first {@code count} significant digits, and returns the first one's power of ten.
   */
  static int significant(double magnitude, int count, byte[] out, int offset) {
    if (magnitude == 0) {
      fill(0, count, out, offset);
      return 0;
    }
    if (count <= MAX_FAST_DIGITS) {
      // 78913 / 2^18 is log10(2), so this is the decimal exponent or one less.
      int exponent = (Math.getExponent(magnitude) * 78913) >> 18;
      long digits = scaled(magnitude, count - 1 - exponent);
      if (digits >= POWERS_OF_TEN[count]) {
        exponent++;
        digits = scaled(magnitude, count - 1 - exponent);
      }
      if (digits != NOT_FAST) {
        fill(digits, count, out, offset);
        return exponent;
      }
    }
    return Exact.significant(magnitude, count, out, offset);
  }

  /** Writes C's {@code %.Nf}, and returns the end offset. */
  static int fixed(double magnitude, int decimals, byte[] out, int offset) {
    long digits = decimals < POWERS_OF_TEN.length ? scaled(magnitude, decimals) : NOT_FAST;
    if (digits == NOT_FAST) {
      return Exact.fixed(magnitude, decimals, out, offset);
    }
    long unit = POWERS_OF_TEN[decimals];
    int end = whole(digits / unit, out, offset);
    if (decimals == 0) {
      return end;
    }
    out[end++] = '.';
    fill(digits % unit, decimals, out, end);
    return end + decimals;
  }

  /** Writes C's {@code %.Ne}; {@code keepPoint} is its {@code #} flag. Returns the end offset. */
  static int scientific(double magnitude, int decimals, boolean keepPoint, byte[] out, int offset) {
    int exponent = significant(magnitude, decimals + 1, out, offset + 1);
    out[offset] = out[offset + 1];
    out[offset + 1] = '.';
    return exponent(exponent, out, decimals > 0 || keepPoint ? offset + 2 + decimals : offset + 1);
  }

  /** Writes C's {@code %.Ng}; {@code keepZeros} is its {@code #} flag. Returns the end offset. */
  static int general(double magnitude, int precision, boolean keepZeros, byte[] out, int offset) {
    // The digits go one place to the right, and those before the point then step back over it.
    int exponent = significant(magnitude, precision, out, offset + 1);
    boolean scientific = exponent < -4 || exponent >= precision;
    int end = offset + 1 + precision;
    if (!scientific && exponent < 0) {
      System.arraycopy(out, offset + 1, out, offset + 1 - exponent, precision);
      fill(0, 1 - exponent, out, offset);
      out[offset + 1] = '.';
      end -= exponent;
    } else {
      int point = offset + (scientific ? 1 : exponent + 1);
      for (int at = offset; at < point; at++) {
        out[at] = out[at + 1];
      }
      out[point] = '.';
    }
    if (keepZeros && exponent == precision && magnitude < Math.pow(10, precision)) {
      // The GNU C library drops the zeros when it is rounding that calls for the exponent.
      end = offset + 2;
    } else if (!keepZeros) {
      while (out[end - 1] == '0') {
        end--;
      }
      if (out[end - 1] == '.') {
        end--;
      }
    }
    return scientific ? exponent(exponent, out, end) : end;
  }

  private static int exponent(int exponent, byte[] out, int offset) {
    out[offset] = 'e';
    out[offset + 1] = (byte) (exponent < 0 ? '-' : '+');
    int size = Math.abs(exponent);
    int count = size < 100 ? 2 : 3;
    fill(size, count, out, offset + 2);
    return offset + 2 + count;
  }

  /** Writes exactly {@code count} digits, with zeros in front. */
  private static void fill(long value, int count, byte[] out, int offset) {
    long rest = value;
    for (int at = offset + count - 1; at >= offset; at--) {
      long higher = rest / 10;
      out[at] = (byte) ('0' + (rest - higher * 10));
      rest = higher;
    }
  }

  /** Rounds {@code magnitude * 10^power} to a whole number, if 128 bits can do that exactly. */
  private static long scaled(double magnitude, int power) {
    if (power < 0) {
      return divided(magnitude, -power);
    }
    if (power >= POWERS_OF_FIVE.length) {
      return NOT_FAST;
    }
    // The product is mantissa * 5^power / 2^shift.
    long mantissa = (Double.doubleToRawLongBits(magnitude) & ((1L << 52) - 1)) | (1L << 52);
    int shift = 52 - Math.getExponent(magnitude) - power;
    if (shift >= 128) {
      return 0;
    }
    long high = Math.multiplyHigh(mantissa, POWERS_OF_FIVE[power]);
    long low = mantissa * POWERS_OF_FIVE[power];
    if (shift <= 0) {
      return high == 0 && Long.numberOfLeadingZeros(low) > -shift ? low << -shift : NOT_FAST;
    }
    long result;
    long fraction; // the bits shifted out, from the top of the word down
    if (shift < 64) {
      if (high >>> Math.max(shift - 2, 0) != 0) {
        return NOT_FAST;
      }
      result = (high << (64 - shift)) | (low >>> shift);
      fraction = low << (64 - shift);
    } else if (shift == 64) {
      result = high;
      fraction = low;
    } else {
      result = high >>> (shift - 64);
      fraction = (high << (128 - shift)) | (low == 0 ? 0 : 1);
    }
    boolean roundUp = fraction < 0 && (fraction != Long.MIN_VALUE || (result & 1) == 1);
    return roundUp ? result + 1 : result;
  }

  private static long divided(double magnitude, int power) {
    if (magnitude >= 0x1p63 || power >= POWERS_OF_TEN.length) {
      return NOT_FAST;
    }
    long whole = (long) magnitude;
    long unit = POWERS_OF_TEN[power];
    long result = whole / unit;
    long rest = whole % unit;
    boolean roundUp =
        rest > unit / 2 || (rest == unit / 2 && (magnitude > (double) whole || (result & 1) == 1));
    return roundUp ? result + 1 : result;
  }

  private static long[] powers(int base, int highest) {
    long[] powers = new long[highest + 1];
    powers[0] = 1;
    for (int i = 1; i <= highest; i++) {
      powers[i] = powers[i - 1] * base;
    }
    return powers;
  }

  /** The slow way, for any magnitude and any number of digits. */
  private static final class Exact {
    static int significant(double magnitude, int count, byte[] out, int offset) {
      BigDecimal rounded =
          new BigDecimal(magnitude).round(new MathContext(count, RoundingMode.HALF_EVEN));
      String digits = rounded.unscaledValue().toString();
      fill(0, count, out, offset);
      Ascii.write(digits, out, offset);
      return digits.length() - 1 - rounded.scale();
    }

    static int fixed(double magnitude, int decimals, byte[] out, int offset) {
      BigDecimal rounded = new BigDecimal(magnitude).setScale(decimals, RoundingMode.HALF_EVEN);
      return Ascii.write(rounded.toPlainString(), out, offset);
    }
  }
}
