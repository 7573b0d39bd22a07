package dev.jlua.compiler.codegen;

/** Raises a number to a power as C's {@code pow} does. */
final class Power {
  private Power() {}

  static double of(double base, double exponent) {
    if (Math.abs(base) == 1 && Double.isInfinite(exponent)) {
      return 1;
    }
    return Math.pow(base, exponent);
  }
}
