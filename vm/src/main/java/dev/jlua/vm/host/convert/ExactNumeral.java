package dev.jlua.vm.host.convert;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a numeral that {@code tonumber} accepts, without rounding it to a double. */
final class ExactNumeral {
  /** Reading takes time in the square of the length, and no time-out can cut it short. */
  private static final int MAX_LENGTH = 10_000;

  /** A few bytes such as {@code 1e999999999} must not turn into a number of a gigabyte. */
  private static final int MAX_EXPONENT = 1100;

  private static final Pattern HEXADECIMAL =
      Pattern.compile("([+-]?)0[xX](\\p{XDigit}*+)\\.?(\\p{XDigit}*+)(?:[pP](.+))?");

  private ExactNumeral() {}

  /** Returns the value, or null if it is not finite or has too many digits. */
  static @Nullable BigDecimal parse(String text) {
    int end = text.indexOf(0);
    String numeral = (end < 0 ? text : text.substring(0, end)).trim();
    if (numeral.length() > MAX_LENGTH) {
      return null;
    }
    try {
      Matcher parts = HEXADECIMAL.matcher(numeral);
      return parts.matches() ? hexadecimal(parts) : decimal(numeral);
    } catch (NumberFormatException notFinite) {
      return null;
    }
  }

  private static @Nullable BigDecimal decimal(String numeral) {
    BigDecimal number = new BigDecimal(numeral);
    return Math.abs((long) number.scale()) <= numeral.length() + MAX_EXPONENT ? number : null;
  }

  private static @Nullable BigDecimal hexadecimal(Matcher parts) {
    long written = parts.group(4) == null ? 0 : Integer.parseInt(parts.group(4));
    if (Math.abs(written) > MAX_EXPONENT) {
      return null;
    }
    int exponent = (int) written - 4 * parts.group(3).length();
    BigDecimal digits =
        new BigDecimal(new BigInteger(parts.group(1) + parts.group(2) + parts.group(3), 16));
    BigDecimal power = new BigDecimal(BigInteger.ONE.shiftLeft(Math.abs(exponent)));
    return exponent < 0 ? digits.divide(power) : digits.multiply(power);
  }
}
