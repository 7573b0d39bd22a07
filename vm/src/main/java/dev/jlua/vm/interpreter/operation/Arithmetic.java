package dev.jlua.vm.interpreter.operation;

import dev.jlua.chunk.Opcode;
import dev.jlua.chunk.number.Power;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.text.NumberText;

/** Lua's operations on numbers, with the reference's results down to the sign of a NaN. */
public final class Arithmetic {
  /** The NaN that an invalid operation gives on the reference's machine; it prints as -nan. */
  public static final double INVALID = Double.longBitsToDouble(0xFFF8L << 48);

  private Arithmetic() {}

  public static double modulo(double left, double right) {
    return left - Math.floor(left / right) * right;
  }

  /** C's {@code pow}. */
  public static double power(double base, double exponent) {
    double result = exponent == 2 ? base * base : Power.of(base, exponent);
    return Double.isNaN(result) ? specialPower(base, exponent) : result;
  }

  private static double specialPower(double base, double exponent) {
    if (Double.isNaN(base)) {
      return Math.abs(exponent % 2) == 1 ? Math.abs(base) : base;
    }
    return Double.isNaN(exponent) ? exponent : INVALID;
  }

  /** Gives the result of a function of one number the NaN that most of C's have, if it is one. */
  public static double withSignedNan(double result, double argument) {
    return !Double.isNaN(result) ? result : Double.isNaN(argument) ? argument : INVALID;
  }

  /** Flips the sign bit, a NaN's too, which the JVM need not do. */
  public static double negate(double number) {
    return Double.longBitsToDouble(Double.doubleToRawLongBits(number) ^ Long.MIN_VALUE);
  }

  /** Adding 2^52 + 2^51 rounds a number to a whole one, and leaves it in the low bits. */
  public static int toBits(double number) {
    return (int) Double.doubleToRawLongBits(number + 0x1.8p52);
  }

  /** Returns the result of an arithmetic instruction. */
  public static double apply(int opcode, double left, double right) {
    return switch (opcode) {
      case Opcode.OP_ADD -> left + right;
      case Opcode.OP_SUB -> left - right;
      case Opcode.OP_MUL -> left * right;
      case Opcode.OP_DIV -> left / right;
      case Opcode.OP_MOD -> modulo(left, right);
      case Opcode.OP_POW -> power(left, right);
      default -> negate(left);
    };
  }

  /** Returns the number that a string spells; nil for any other string or value. */
  public static long parse(Heap heap, long value) {
    if (!Values.isString(value)) {
      return Values.NIL;
    }
    heap.watch.note(Strings.length(heap, value));
    double number =
        NumberText.parse(
            Strings.bytes(heap, value), Strings.offset(heap, value), Strings.length(heap, value));
    return NumberText.failed(number) ? Values.NIL : Values.foreignNumber(number);
  }
}
