package dev.jlua.chunk.number;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Writes numbers as C's {@code %g} does. */
public final class GeneralNotation {
  private static final int LISTING_DIGITS = 14;
  private static final int EXACT_DIGITS = 17;

  private GeneralNotation() {}

  /** Returns {@code %.14g}, which is how Lua shows a number. */
  public static String of(double value) {
    return of(value, LISTING_DIGITS);
  }

  private static String of(double value, int precision) {
    String sign = Double.doubleToRawLongBits(value) < 0 ? "-" : "";
    double magnitude = Math.abs(value);
    if (!Double.isFinite(value)) {
      return sign + (Double.isNaN(value) ? "nan" : "inf");
    }
    if (magnitude < 1e14 && magnitude == Math.rint(magnitude)) {
      return sign + (long) magnitude;
    }
    BigDecimal rounded =
        new BigDecimal(magnitude)
            .round(new MathContext(precision, RoundingMode.HALF_EVEN))
            .stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    if (exponent >= -4 && exponent < precision) {
      return sign + rounded.toPlainString();
    }
    return sign
        + rounded.scaleByPowerOfTen(-exponent).toPlainString()
        + (exponent < 0 ? "e-" : "e+")
        + (Math.abs(exponent) < 10 ? "0" : "")
        + Math.abs(exponent);
  }

  /** Returns {@code %.14g}, with more digits if it takes them to read back as {@code value}. */
  public static String exact(double value) {
    for (int precision = LISTING_DIGITS; precision < EXACT_DIGITS; precision++) {
      String text = of(value, precision);
      if (!Double.isFinite(value) || Double.parseDouble(text) == value) {
        return text;
      }
    }
    return of(value, EXACT_DIGITS);
  }
}
