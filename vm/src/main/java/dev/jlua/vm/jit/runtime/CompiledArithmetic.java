package dev.jlua.vm.jit.runtime;

import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.operation.Arithmetic;
import dev.jlua.vm.interpreter.operation.Lookups;

/** What units call for numbers. */
public final class CompiledArithmetic {
  /** A whole number times one below this fits a long. */
  public static final int MAX_FACTOR = 1 << 12;

  /** Within this many bits, Lua's formula for {@code %} and the {@code bit} module are exact. */
  public static final int WHOLE_BITS = 50;

  private CompiledArithmetic() {}

  /** Lua's {@code %}, for a positive divisor. */
  static long modulo(long dividend, long divisor) {
    long remainder = dividend % divisor;
    return remainder + (divisor & remainder >> 63);
  }

  /** Returns the result of an arithmetic instruction on numbers, else {@link Lookups#FAILED}. */
  static long apply(int opcode, long left, long right) {
    return Values.isNumber(left) && Values.isNumber(right)
        ? Values.number(Arithmetic.apply(opcode, Values.toDouble(left), Values.toDouble(right)))
        : Lookups.FAILED;
  }

  static boolean goesOn(double index, double limit, double step) {
    return step > 0 ? index <= limit : limit <= index;
  }

  static boolean goesOnWhole(long index, long limit, long step) {
    return step > 0 ? index <= limit : limit <= index;
  }

  static double sqrt(double number) {
    return number < 0 ? Arithmetic.INVALID : Math.sqrt(number);
  }

  static double sin(double number) {
    return Arithmetic.withSignedNan(Math.sin(number), number);
  }

  static double cos(double number) {
    return Arithmetic.withSignedNan(Math.cos(number), number);
  }

  static double exp(double number) {
    return Arithmetic.withSignedNan(Math.exp(number), number);
  }

  static double log(double number) {
    return Arithmetic.withSignedNan(Math.log(number), number);
  }

  static double abs(double number) {
    return Math.abs(number);
  }

  static long absWhole(long number) {
    return Math.abs(number);
  }

  static double min(double best, double number) {
    return number < best ? number : best;
  }

  static double max(double best, double number) {
    return number > best ? number : best;
  }

  static long minWhole(long best, long number) {
    return Math.min(best, number);
  }

  static long maxWhole(long best, long number) {
    return Math.max(best, number);
  }
}
