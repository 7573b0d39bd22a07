package dev.jlua.chunk.number;

import java.math.BigDecimal;
import java.math.MathContext;
import org.jspecify.annotations.Nullable;

/**
 * Raises a number to a power with the same last bit as the reference.
 *
 * <p>A folded power is stored in the chunk, and neither {@link Math#pow} nor correct rounding
 * always gives the reference's bits: each misses about one in a thousand, {@code 10^23} among them.
 * So this takes {@code exp(y * log(x))} by the method of glibc 2.28 and later (Szabolcs Nagy's,
 * from Arm's optimized routines), with that method's polynomials and its roundings on a processor
 * that has fused multiply-add. The tables are worked out here from their definitions, as needed.
 */
public final class Power {
  private static final int INTERVALS = 128;
  private static final int INTERVAL_SHIFT = 45;

  /** The bits of the start of the range, about 0.706 to 1.412, that a base is scaled into. */
  private static final long RANGE_START = 0x3FE6_9555_0000_0000L;

  private static final MathContext DIGITS = new MathContext(45);

  /** A number with more precision than a double has: the sum of the two. */
  private record Wide(double high, double low) {}

  /** For an interval: a short number near one over its middle, and minus the log of that. */
  private record Anchor(double inverse, Wide log) {}

  // Threads may race to fill these: the entries are immutable, and all would be the same.
  private static final @Nullable Anchor[] ANCHORS = new Anchor[INTERVALS];
  private static final @Nullable Wide[] ROOTS_OF_TWO = new Wide[INTERVALS];

  private Power() {}

  public static double of(double base, double exponent) {
    if (base == 1 || (base == -1 && Double.isInfinite(exponent))) {
      return 1;
    }
    double estimate = Math.pow(base, exponent);
    double size = Math.abs(estimate);
    if (size == 0 || !Double.isFinite(size) || size == 1 || isExact(base, exponent, size)) {
      return estimate;
    }
    Wide log = log(Math.abs(base));
    double high = exponent * log.high;
    double low = Math.fma(exponent, log.low, Math.fma(exponent, log.high, -high));
    return Math.copySign(exp(high, low), estimate);
  }

  /** Spares the usual cases, such as {@code 2^32} and {@code 10^6}, the cost of the tables. */
  private static boolean isExact(double base, double exponent, double size) {
    return exponent == Math.rint(exponent)
        && (base == 2 || (base == Math.rint(base) && exponent > 0 && size < 0x1p53));
  }

  private static Wide log(double x) {
    long bits =
        x >= Double.MIN_NORMAL
            ? Double.doubleToRawLongBits(x)
            : Double.doubleToRawLongBits(x * 0x1p52) - (52L << 52);
    long twos = (bits - RANGE_START) >> 52;
    Anchor anchor = anchor((int) ((bits - RANGE_START) >>> INTERVAL_SHIFT) % INTERVALS);
    // log(x) = twos * log(2) + anchor.log + log(1 + r), and r is small.
    double r = Math.fma(Double.longBitsToDouble(bits - (twos << 52)), anchor.inverse, -1);
    double coarse = Math.fma((double) twos, 0x1.62e42fefa38p-1, anchor.log.high);
    double linear = coarse + r;
    double half = -0.5 * r;
    double square = r * half;
    double quadratic = linear + square;
    double lost =
        Math.fma((double) twos, 0x1.ef35793c7673p-45, anchor.log.low)
            + (coarse - linear + r)
            + Math.fma(half, r, -square)
            + (linear - quadratic + square);
    double series = Math.fma(r, 0x1.0002b8b263fc3p0, -0x1.2495b9b4845e9p0);
    series = Math.fma(square, series, Math.fma(r, -0x1.555555529a47ap-1, 0x1.999999959554ep-1));
    series = Math.fma(square, series, Math.fma(r, 0x1.0000000000006p-1, -0x1.555555555556p-1));
    double rest = Math.fma(r * square, series, lost);
    double sum = quadratic + rest;
    return new Wide(sum, quadratic - sum + rest);
  }

  private static double exp(double high, double low) {
    // The power is 2^(steps / INTERVALS) * exp(r), and r is small.
    double steps = Math.fma(high, 0x1.71547652b82fep7, 0x1.8p52) - 0x1.8p52;
    double r =
        Math.fma(steps, -0x1.cf79abc9e3b39p-47, Math.fma(steps, -0x1.62e42fefap-8, high)) + low;
    int twos = Math.floorDiv((int) steps, INTERVALS);
    Wide root = rootOfTwo(Math.floorMod((int) steps, INTERVALS));
    double square = r * r;
    double excess =
        Math.fma(square, Math.fma(r, 0x1.555555555543cp-3, 0x1.ffffffffffdbdp-2), root.low + r);
    excess =
        Math.fma(square * square, Math.fma(r, 0x1.1111167a4d017p-7, 0x1.55555cf172b91p-5), excess);
    if (high > -512) {
      return Math.scalb(Math.fma(root.high, excess, root.high), twos);
    }
    // Near the bottom of the range the method rounds the product apart from the sum.
    double scale = Math.scalb(root.high, twos + 1022);
    double product = scale * excess;
    double scaled = scale + product;
    if (scaled < 1) {
      // Adding one rounds to the precision that the subnormal result will have.
      double shifted = 1 + scaled;
      scaled = shifted + (1 - shifted + scaled + (scale - scaled + product)) - 1;
    }
    return scaled * Double.MIN_NORMAL;
  }

  private static Anchor anchor(int interval) {
    Anchor anchor = ANCHORS[interval];
    if (anchor == null) {
      long start = RANGE_START + ((long) interval << INTERVAL_SHIFT);
      double middle =
          (Double.longBitsToDouble(start) + Double.longBitsToDouble(start + (1L << INTERVAL_SHIFT)))
              / 2;
      double grid = middle < 1 ? INTERVALS : 2 * INTERVALS;
      double inverse = Math.rint(grid / middle) / grid;
      BigDecimal log = preciseLog(inverse).negate();
      double high = Math.rint(log.doubleValue() * 0x1p43) / 0x1p43;
      anchor =
          new Anchor(inverse, new Wide(high, log.subtract(new BigDecimal(high)).doubleValue()));
      ANCHORS[interval] = anchor;
    }
    return anchor;
  }

  /** Returns {@code 2^(step / INTERVALS)}, with the low part as a fraction of the high one. */
  private static Wide rootOfTwo(int step) {
    Wide root = ROOTS_OF_TWO[step];
    if (root == null) {
      BigDecimal value = BigDecimal.valueOf(2).pow(step);
      for (int degree = 1; degree < INTERVALS; degree *= 2) {
        value = value.sqrt(DIGITS);
      }
      BigDecimal high = new BigDecimal(value.doubleValue());
      root = new Wide(high.doubleValue(), value.subtract(high).divide(high, DIGITS).doubleValue());
      ROOTS_OF_TWO[step] = root;
    }
    return root;
  }

  /** Sums the series of {@code 2 * atanh((x - 1) / (x + 1))}, for an x near 1. */
  private static BigDecimal preciseLog(double x) {
    BigDecimal ratio = new BigDecimal(x - 1).divide(new BigDecimal(x + 1), DIGITS);
    BigDecimal term = ratio.add(ratio);
    BigDecimal sum = BigDecimal.ZERO;
    for (int odd = 1; odd < DIGITS.getPrecision(); odd += 2) {
      sum = sum.add(term.divide(BigDecimal.valueOf(odd), DIGITS));
      term = term.multiply(ratio).multiply(ratio, DIGITS);
    }
    return sum;
  }
}
