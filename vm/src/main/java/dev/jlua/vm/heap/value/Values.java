package dev.jlua.vm.heap.value;

/**
 * A Lua value: one NaN-boxed {@code long}.
 *
 * <pre>
 * number      its own bits; as a signed long, always below the first tag
 * reference   | tag 7FF9..7FFE (16) | segment (16) | word offset (32) |
 * constant    | 7FFF FFFF           (32)           | true, false, nil |
 * </pre>
 *
 * <p>Everything but a number reads as a NaN, so arithmetic may compute first and test only its
 * result. {@code false} and {@code nil} are the largest values, so truth is one comparison. The
 * words above {@code nil} are no values; they serve as signals.
 */
public final class Values {
  public static final long STRING_TAG = 0x7FF9L << 48;
  public static final long TABLE_TAG = 0x7FFAL << 48;
  public static final long CLOSURE_TAG = 0x7FFBL << 48;
  public static final long NATIVE_TAG = 0x7FFCL << 48;
  public static final long USERDATA_TAG = 0x7FFDL << 48;
  public static final long THREAD_TAG = 0x7FFEL << 48;

  /** Upvalues and Protos never reach a program, so they can borrow a tag. */
  public static final long INTERNAL_TAG = USERDATA_TAG;

  /** The tag of a table key whose object may be gone. It equals no value. */
  public static final long DEAD_TAG = 0x7FFFL << 48;

  public static final long ADDRESS_MASK = (1L << 48) - 1;

  /** Every number is below this word, and no other value. */
  public static final long FIRST_NON_NUMBER = STRING_TAG;

  public static final long TRUE = 0x7FFF_FFFF_0000_0000L;
  public static final long FALSE = TRUE + 1;
  public static final long NIL = TRUE + 2;

  /** The first of the words that are no value and that other packages may use as signals. */
  public static final long FIRST_SIGNAL = NIL + 1;

  /** The words from here up mark an upvalue as open. */
  public static final long FIRST_OPEN_MARK = NIL + 0x100;

  /** Fills freed cells under stress: a table in a segment that cannot exist, so any use fails. */
  public static final long POISON = TABLE_TAG | 0xFFFF_0BAD_0BADL;

  private static final long QUIET_NAN = 0x7FF8L << 48;

  private Values() {}

  /** Boxes a number that the VM computed. Use {@link #foreignNumber} for one from outside. */
  public static long number(double number) {
    return Double.doubleToRawLongBits(number);
  }

  /** Boxes a number from a chunk or a host, whose NaN could otherwise pose as a reference. */
  public static long foreignNumber(double number) {
    long bits = Double.doubleToRawLongBits(number);
    return Double.isNaN(number) ? (bits & Long.MIN_VALUE) | QUIET_NAN : bits;
  }

  /** Unboxes a number; any other value gives a NaN. */
  public static double toDouble(long value) {
    return Double.longBitsToDouble(value);
  }

  public static long bool(boolean condition) {
    return condition ? TRUE : FALSE;
  }

  public static boolean isTruthy(long value) {
    return value < FALSE;
  }

  public static boolean isNumber(long value) {
    return value < STRING_TAG;
  }

  /** Whether the value is a number that an {@code int} holds exactly; negative zero is not. */
  public static boolean isInteger(long value) {
    return number((int) toDouble(value)) == value;
  }

  public static boolean isNil(long value) {
    return value == NIL;
  }

  public static boolean isBoolean(long value) {
    return value == TRUE || value == FALSE;
  }

  /** Whether the value refers to an object in the heap. */
  public static boolean isReference(long value) {
    return (char) ((value >>> 48) - (STRING_TAG >>> 48)) < 6;
  }

  public static boolean isString(long value) {
    return (int) (value >>> 48) == (int) (STRING_TAG >>> 48);
  }

  /** Whether a value is a string that may have equal copies. Those lie at odd offsets. */
  public static boolean isLongString(long value) {
    return (value & (0xFFFFL << 48 | 1)) == (STRING_TAG | 1);
  }

  public static boolean isTable(long value) {
    return (int) (value >>> 48) == (int) (TABLE_TAG >>> 48);
  }

  /** Whether the value is a function written in Lua. */
  public static boolean isClosure(long value) {
    return (int) (value >>> 48) == (int) (CLOSURE_TAG >>> 48);
  }

  /** Whether the value is a function written in Java. */
  public static boolean isNative(long value) {
    return (int) (value >>> 48) == (int) (NATIVE_TAG >>> 48);
  }

  public static boolean isFunction(long value) {
    return isClosure(value) || isNative(value);
  }

  public static boolean isUserdata(long value) {
    return (int) (value >>> 48) == (int) (USERDATA_TAG >>> 48);
  }

  public static boolean isThread(long value) {
    return (int) (value >>> 48) == (int) (THREAD_TAG >>> 48);
  }

  public static LuaType type(long value) {
    if (isNumber(value)) {
      return LuaType.NUMBER;
    }
    return switch ((int) (value >>> 48)) {
      case (int) (STRING_TAG >>> 48) -> LuaType.STRING;
      case (int) (TABLE_TAG >>> 48) -> LuaType.TABLE;
      case (int) (CLOSURE_TAG >>> 48), (int) (NATIVE_TAG >>> 48) -> LuaType.FUNCTION;
      case (int) (USERDATA_TAG >>> 48) -> LuaType.USERDATA;
      case (int) (THREAD_TAG >>> 48) -> LuaType.THREAD;
      default -> value == NIL ? LuaType.NIL : LuaType.BOOLEAN;
    };
  }

  /** Whether a value is raw-equal to exactly the values with its bits: not 0, NaN or long text. */
  public static boolean equalsOnlyItself(long value) {
    return isNumber(value) ? Math.abs(toDouble(value)) > 0 : !isLongString(value);
  }

  /** Returns the number that {@code tostring} shows for an object: unique while it lives. */
  public static long address(long reference) {
    return (long) (segment(reference) + 0x5500) << 24 | (long) offset(reference) << 3;
  }

  /**
   * Returns a numbered word that stands for a reference in code that belongs to no heap. It passes
   * the same tests of type, but refers to nothing.
   */
  public static long standIn(long reference, int number) {
    return (reference & ~ADDRESS_MASK) | (long) number << 1 | (isLongString(reference) ? 1 : 0);
  }

  public static int numberOfStandIn(long standIn) {
    return offset(standIn) >>> 1;
  }

  public static int segment(long reference) {
    return (char) (reference >>> 32);
  }

  public static int offset(long reference) {
    return (int) reference;
  }

  /**
   * Returns the segment of a reference with the given tag, and for any other value a number outside
   * the segment table. The bounds check that Java makes anyway is then the type check too.
   */
  public static int segmentIfTagged(long value, long tag) {
    return (int) (value >>> 32) - (int) (tag >>> 32);
  }
}
