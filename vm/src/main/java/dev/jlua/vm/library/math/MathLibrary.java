package dev.jlua.vm.library.math;

import dev.jlua.chunk.Opcode;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.operation.Arithmetic;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.library.support.Library;
import dev.jlua.vm.library.support.ResultPusher;
import org.jspecify.annotations.Nullable;

/** The {@code math} table, with C's results for special values. */
public final class MathLibrary extends Library {
  private static final int ABS = 0;
  private static final int ACOS = 1;
  private static final int ASIN = 2;
  private static final int ATAN2 = 3;
  private static final int ATAN = 4;
  private static final int CEIL = 5;
  private static final int COSH = 6;
  private static final int COS = 7;
  private static final int DEG = 8;
  private static final int EXP = 9;
  private static final int FLOOR = 10;
  private static final int FMOD = 11;
  private static final int FREXP = 12;
  private static final int LDEXP = 13;
  private static final int LOG10 = 14;
  private static final int LOG = 15;
  private static final int MAX = 16;
  private static final int MIN = 17;
  private static final int MODF = 18;
  private static final int POW = 19;
  private static final int RAD = 20;
  private static final int RANDOM = 21;
  private static final int RANDOMSEED = 22;
  private static final int SINH = 23;
  private static final int SIN = 24;
  private static final int SQRT = 25;
  private static final int TANH = 26;
  private static final int TAN = 27;

  private static final String[] NAMES = {
    "abs",
    "acos",
    "asin",
    "atan2",
    "atan",
    "ceil",
    "cosh",
    "cos",
    "deg",
    "exp",
    "floor",
    "fmod",
    "frexp",
    "ldexp",
    "log10",
    "log",
    "max",
    "min",
    "modf",
    "pow",
    "rad",
    "random",
    "randomseed",
    "sinh",
    "sin",
    "sqrt",
    "tanh",
    "tan"
  };

  private static final double RADIANS_PER_DEGREE = Math.PI / 180;

  /** The sign of a NaN shows when it is printed, and C's functions differ in which they make. */
  private static final double NEGATIVE_NAN = Arithmetic.INVALID;

  private @Nullable RandomSequence sequence;

  public MathLibrary() {
    super("math", NAMES);
  }

  @Override
  public void open(Vm vm) {
    long table = openTable(vm, NAMES.length);
    FieldAccess.set(vm, table, "pi", Values.number(Math.PI));
    FieldAccess.set(vm, table, "huge", Values.number(Double.POSITIVE_INFINITY));
    FieldAccess.set(vm, table, "mod", FieldAccess.get(vm, table, NAMES[FMOD]));
  }

  @Override
  public int call(Vm vm, int id) {
    return switch (id) {
      case ABS -> ResultPusher.number(vm, Math.abs(ArgumentCheck.number(vm, 1)));
      case CEIL -> ResultPusher.number(vm, Math.ceil(ArgumentCheck.number(vm, 1)));
      case FLOOR -> ResultPusher.number(vm, Math.floor(ArgumentCheck.number(vm, 1)));
      case ATAN2, FMOD, POW, LDEXP -> ResultPusher.number(vm, ofTwo(vm, id));
      case FREXP -> splitExponent(vm);
      case MAX, MIN -> extreme(vm, id == MAX);
      case LOG -> ResultPusher.number(vm, logarithm(vm));
      case MODF -> splitFraction(vm);
      case RANDOM -> random(vm);
      case RANDOMSEED -> {
        sequence().seed(ArgumentCheck.integer(vm, 1));
        yield 0;
      }
      default -> ResultPusher.number(vm, ofOne(id, ArgumentCheck.number(vm, 1)));
    };
  }

  /** The extended dialect takes a base. Powers of 2 and 10 give whole results. */
  private static double logarithm(Vm vm) {
    double x = ArgumentCheck.number(vm, 1);
    if (ArgumentCheck.isAbsent(vm, 2) || !vm.isExtended()) {
      return ofOne(LOG, x);
    }
    double base = ArgumentCheck.number(vm, 2);
    if (base == 2 && x > 0 && x < Double.POSITIVE_INFINITY) {
      // Around 1, the fraction's logarithm is small, and adding the exponent rounds just once.
      int exponent = (int) Math.rint(Math.log(x) / Math.log(2));
      return exponent + Math.log(Math.scalb(x, -exponent)) / Math.log(2);
    }
    return base == 10
        ? ofOne(LOG10, x)
        : Arithmetic.apply(Opcode.OP_DIV, ofOne(LOG, x), ofOne(LOG, base));
  }

  private static double ofOne(int id, double x) {
    double result =
        switch (id) {
          case ACOS -> ArcFunctions.acos(x);
          case ASIN -> ArcFunctions.asin(x);
          case ATAN -> ArcFunctions.atan(x);
          case COSH -> hyperbolicCosine(Math.abs(x));
          case COS -> Math.cos(x);
          case DEG -> x / RADIANS_PER_DEGREE;
          case EXP -> Math.exp(x);
          case LOG10 -> StrictMath.log10(x);
          case LOG -> Math.log(x);
          case RAD -> x * RADIANS_PER_DEGREE;
          case SINH -> Math.sinh(x);
          case SIN -> Math.sin(x);
          case SQRT -> Math.sqrt(x);
          case TANH -> Math.tanh(x);
          case TAN -> Math.tan(x);
          default -> throw unknown(id);
        };
    boolean isPositive = id == ACOS || id == ASIN || id == LOG10;
    return isPositive && Double.isNaN(result) && !Double.isNaN(x)
        ? Double.NaN
        : Arithmetic.withSignedNan(result, x);
  }

  /** From the exponential, the last bit is the reference's far more often than the JVM's own is. */
  private static double hyperbolicCosine(double magnitude) {
    if (magnitude < 0.35 || magnitude > 700) {
      return Math.cosh(magnitude);
    }
    double exponential = Math.exp(magnitude);
    return 0.5 * exponential + 0.5 / exponential;
  }

  /** The second argument is checked first, as in the reference. */
  private static double ofTwo(Vm vm, int id) {
    double y = ArgumentCheck.number(vm, 2);
    double x = ArgumentCheck.number(vm, 1);
    if (id == POW) {
      return Arithmetic.power(x, y);
    }
    double result =
        id == FMOD
            ? remainder(x, y)
            : id == ATAN2
                ? ArcFunctions.atan2(x, y)
                : Math.scalb(x, (int) ArgumentCheck.truncate(y));
    if (!Double.isNaN(result)) {
      return result;
    }
    return Double.isNaN(x) ? x : Double.isNaN(y) ? y : NEGATIVE_NAN;
  }

  /** The JVM's own remainder of doubles is several times slower than that of whole numbers. */
  private static double remainder(double x, double y) {
    long dividend = (long) x;
    long divisor = (long) y;
    boolean isWhole = (double) dividend == x && (double) divisor == y;
    return isWhole && x > 0 && x < 0x1p53 && divisor > 0 ? (double) (dividend % divisor) : x % y;
  }

  private static int splitExponent(Vm vm) {
    double x = ArgumentCheck.number(vm, 1);
    if (x == 0 || !Double.isFinite(x)) {
      return ResultPusher.number(vm, x) + ResultPusher.number(vm, 0);
    }
    int exponent =
        1
            + (Math.abs(x) < Double.MIN_NORMAL
                ? Math.getExponent(x * 0x1p54) - 54
                : Math.getExponent(x));
    return ResultPusher.number(vm, Math.scalb(x, -exponent)) + ResultPusher.number(vm, exponent);
  }

  private static int splitFraction(Vm vm) {
    double x = ArgumentCheck.number(vm, 1);
    double whole = x < 0 ? Math.ceil(x) : Math.floor(x);
    double fraction = Math.copySign(Double.isInfinite(x) ? 0 : x - whole, x);
    return ResultPusher.number(vm, whole) + ResultPusher.number(vm, fraction);
  }

  private static int extreme(Vm vm, boolean greatest) {
    double best = ArgumentCheck.number(vm, 1);
    for (int position = 2; position <= vm.argumentCount(); position++) {
      double x = ArgumentCheck.number(vm, position);
      if (greatest ? x > best : x < best) {
        best = x;
      }
    }
    return ResultPusher.number(vm, best);
  }

  private int random(Vm vm) {
    double fraction = (double) (sequence().next() % Integer.MAX_VALUE) / Integer.MAX_VALUE;
    int count = vm.argumentCount();
    if (count == 0) {
      return ResultPusher.number(vm, fraction);
    }
    if (count > 2) {
      throw vm.error("wrong number of arguments");
    }
    int low = count == 1 ? 1 : ArgumentCheck.integer(vm, 1);
    int high = ArgumentCheck.integer(vm, count);
    ArgumentCheck.require(vm, low <= high, count, "interval is empty");
    // The width wraps around for intervals of 2^31 and more, as the reference's does.
    int width = high - low + 1;
    return ResultPusher.number(vm, Math.floor(fraction * width) + low);
  }

  private RandomSequence sequence() {
    if (sequence == null) {
      sequence = new RandomSequence(1);
    }
    return sequence;
  }
}
