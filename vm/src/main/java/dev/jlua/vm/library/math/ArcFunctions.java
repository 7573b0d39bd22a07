package dev.jlua.vm.library.math;

/**
 * The inverse trigonometric functions, rounded correctly in all but rare cases, as the reference's
 * are. The JVM's own miss the last bit for one argument in twenty, or more.
 *
 * <p>Each is the angle of a point. That is the tabled angle of the nearest slope {@code k / 64},
 * plus a small rest for which a short series is enough. Special and extreme values go to the JVM.
 */
final class ArcFunctions {
  private static final int SLOPES = 64;
  private static final Wide RIGHT_ANGLE = new Wide(Math.PI / 2, 6.123233995736766e-17);
  private static final Wide[] ANGLES = tabulate();

  /** Within these bounds no product or quotient of two coordinates overflows or loses bits. */
  private static final double SMALLEST = 0x1p-300;

  private static final double LARGEST = 0x1p300;

  private ArcFunctions() {}

  /** A number with twice a double's precision: the sum of a double and a far smaller one. */
  private record Wide(double high, double low) {
    static Wide of(double value) {
      return new Wide(value, 0);
    }

    static Wide sum(double a, double b) {
      double sum = a + b;
      double partOfB = sum - a;
      return new Wide(sum, (a - (sum - partOfB)) + (b - partOfB));
    }

    /** Works with halves, because {@link Math#fma} is very slow on a processor that lacks it. */
    static Wide product(double a, double b) {
      double product = a * b;
      double a1 = upperHalf(a);
      double b1 = upperHalf(b);
      double a2 = a - a1;
      double b2 = b - b1;
      return new Wide(product, a1 * b1 - product + a1 * b2 + a2 * b1 + a2 * b2);
    }

    private static double upperHalf(double value) {
      double scaled = value * (0x1p27 + 1);
      return scaled - (scaled - value);
    }

    Wide plus(Wide other) {
      Wide sum = sum(high, other.high);
      return sum(sum.high, sum.low + low + other.low);
    }

    Wide times(double factor) {
      Wide product = product(high, factor);
      return new Wide(product.high, product.low + low * factor);
    }

    Wide over(Wide divisor) {
      double quotient = high / divisor.high;
      return new Wide(quotient, plus(divisor.times(-quotient)).high / divisor.high);
    }
  }

  static double atan(double x) {
    return atan2(x, 1);
  }

  static double atan2(double y, double x) {
    return isOrdinary(x) && isOrdinary(y)
        ? Math.copySign(angle(Wide.of(Math.abs(y)), Wide.of(Math.abs(x)), x < 0), y)
        : Math.atan2(y, x);
  }

  static double asin(double x) {
    return isOrdinary(x) && Math.abs(x) < 1
        ? Math.copySign(angle(Wide.of(Math.abs(x)), otherSide(x), false), x)
        : Math.asin(x);
  }

  static double acos(double x) {
    return isOrdinary(x) && Math.abs(x) < 1
        ? angle(otherSide(x), Wide.of(Math.abs(x)), x < 0)
        : Math.acos(x);
  }

  private static boolean isOrdinary(double value) {
    return Math.abs(value) > SMALLEST && Math.abs(value) < LARGEST;
  }

  /** The other coordinate of a point on the unit circle. */
  private static Wide otherSide(double side) {
    Wide square = Wide.of(1).plus(Wide.product(side, -side));
    double root = Math.sqrt(square.high);
    return new Wide(root, square.plus(Wide.product(root, -root)).high / (2 * root));
  }

  /** The angle of a point with positive coordinates, or of its mirror image on the left. */
  private static double angle(Wide y, Wide x, boolean isLeft) {
    boolean isSteep = y.high > x.high;
    // Choosing between two objects would keep HotSpot from doing without them.
    Wide rise = new Wide(isSteep ? x.high : y.high, isSteep ? x.low : y.low);
    Wide run = new Wide(isSteep ? y.high : x.high, isSteep ? y.low : x.low);
    int nearest = (int) (rise.high / run.high * SLOPES + 0.5);
    double slope = (double) nearest / SLOPES;
    Wide rest = rise.plus(run.times(-slope)).over(run.plus(rise.times(slope)));
    Wide angle = ANGLES[nearest].plus(smallAngle(rest));
    int rightAngles = isSteep ? 1 : isLeft ? 2 : 0;
    double sign = isSteep == isLeft ? 1 : -1;
    return new Wide(rightAngles * RIGHT_ANGLE.high, rightAngles * RIGHT_ANGLE.low)
        .plus(new Wide(sign * angle.high, sign * angle.low))
        .high;
  }

  /** The arc tangent of a slope of at most 1/64, by its power series. */
  private static Wide smallAngle(Wide slope) {
    double square = slope.high * slope.high;
    double series = 1.0 / 7 - square * (1.0 / 9 - square * (1.0 / 11));
    series = 1.0 / 3 - square * (1.0 / 5 - square * series);
    return new Wide(slope.high, slope.low - slope.high * square * series);
  }

  private static Wide[] tabulate() {
    Wide[] angles = new Wide[SLOPES + 1];
    angles[0] = Wide.of(0);
    for (int k = 1; k <= SLOPES; k++) {
      Wide between = Wide.of(SLOPES).over(Wide.of(SLOPES * SLOPES + k * (k - 1)));
      angles[k] = angles[k - 1].plus(smallAngle(between));
    }
    return angles;
  }
}
