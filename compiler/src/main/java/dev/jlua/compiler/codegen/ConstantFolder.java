package dev.jlua.compiler.codegen;

import dev.jlua.chunk.Constant;
import dev.jlua.chunk.NumberType;
import dev.jlua.chunk.format.NumberConversion;
import dev.jlua.chunk.number.GeneralNotation;
import dev.jlua.chunk.number.Power;

/** Folds constants in the arithmetic of the target's number type. */
final class ConstantFolder {
  private final NumberType type;
  private final SourceCursor cursor;

  ConstantFolder(NumberType type, SourceCursor cursor) {
    this.type = type;
    this.cursor = cursor;
  }

  Constant one() {
    return type.isIntegral() ? Constant.ofInteger(1) : Constant.ofNumber(1);
  }

  /**
   * Returns the value of a numeral that is about to be used. The check waits until now because
   * int32 cannot hold 2147483648, yet must take -2147483648.
   */
  Constant checked(Operand numeral) {
    if (type == NumberType.INT32 && !type.holds(numeral.number)) {
      throw cannotHold(numeral, Long.toString(numeral.number.integer()));
    }
    return numeral.number;
  }

  Constant negate(Constant number) {
    if (!number.isInteger()) {
      return Constant.ofNumber(-number.number());
    }
    if (number.integer() == Long.MIN_VALUE) {
      throw cursor.errorAt(cursor.lastLine(), NumberConversion.refusal("2^63", type));
    }
    return Constant.ofInteger(-number.integer());
  }

  /** Puts the result in {@code left}, or returns false if the operation is left for run time. */
  boolean fold(Operator operator, Operand left, Operand right) {
    Constant first = checked(left);
    Constant second = checked(right);
    if (second.number() == 0 && (operator == Operator.DIVIDE || operator == Operator.MODULO)) {
      return false;
    }
    if (type.isIntegral()) {
      return foldIntegers(operator, left, first.integer(), second.integer());
    }
    double result = round(apply(operator, first.number(), second.number()));
    if (Double.isNaN(result)) {
      return false;
    }
    left.number = Constant.ofNumber(result);
    return true;
  }

  private double round(double value) {
    return type == NumberType.FLOAT ? (float) value : value;
  }

  private double apply(Operator operator, double x, double y) {
    return switch (operator) {
      case ADD -> x + y;
      case SUBTRACT -> x - y;
      case MULTIPLY -> x * y;
      case DIVIDE -> x / y;
      case MODULO -> x - Math.floor(round(x / y)) * y;
      default -> Power.of(x, y);
    };
  }

  /**
   * Integer builds of Lua disagree on how a negative quotient is rounded and on negative powers, so
   * those are left to the target.
   */
  private boolean foldIntegers(Operator operator, Operand left, long x, long y) {
    boolean divides = operator == Operator.DIVIDE || operator == Operator.MODULO;
    if ((divides && x % y != Math.floorMod(x, y)) || (operator == Operator.POWER && y < 0)) {
      return false;
    }
    try {
      left.number =
          Constant.ofInteger(
              switch (operator) {
                case ADD -> Math.addExact(x, y);
                case SUBTRACT -> Math.subtractExact(x, y);
                case MULTIPLY -> Math.multiplyExact(x, y);
                case DIVIDE -> y == -1 ? Math.negateExact(x) : x / y;
                case MODULO -> x % y;
                default -> integerPower(x, y);
              });
      return true;
    } catch (ArithmeticException overflow) {
      throw cannotHold(left, GeneralNotation.of(apply(operator, (double) x, (double) y)));
    }
  }

  private static long integerPower(long base, long exponent) {
    if (exponent == 0) {
      return 1;
    }
    long root = integerPower(base, exponent / 2);
    return Math.multiplyExact(Math.multiplyExact(root, root), exponent % 2 == 0 ? 1 : base);
  }

  private CompileError cannotHold(Operand numeral, String value) {
    return cursor.errorAt(numeral.index, NumberConversion.refusal(value, type));
  }
}
