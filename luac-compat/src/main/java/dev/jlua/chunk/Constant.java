package dev.jlua.chunk;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An entry of a function's constant table. Numbers are equal when their bits are. */
public final class Constant {
  private static final byte[] NO_BYTES = {};

  public static final Constant NIL = new Constant(Kind.NIL, 0, false, NO_BYTES);
  public static final Constant FALSE = new Constant(Kind.BOOLEAN, 0, false, NO_BYTES);
  public static final Constant TRUE = new Constant(Kind.BOOLEAN, 1, false, NO_BYTES);

  /** The Lua type of a constant. */
  public enum Kind {
    NIL,
    BOOLEAN,
    NUMBER,
    STRING
  }

  private final Kind kind;
  private final long bits;
  private final boolean integer;
  private final byte[] bytes;

  private Constant(Kind kind, long bits, boolean integer, byte[] bytes) {
    this.kind = kind;
    this.bits = bits;
    this.integer = integer;
    this.bytes = bytes;
  }

  public static Constant ofBoolean(boolean value) {
    return value ? TRUE : FALSE;
  }

  public static Constant ofNumber(double value) {
    return new Constant(Kind.NUMBER, Double.doubleToRawLongBits(value), false, NO_BYTES);
  }

  /** Returns a number of a format that stores integers, which a double might not hold exactly. */
  public static Constant ofInteger(long value) {
    return new Constant(Kind.NUMBER, value, true, NO_BYTES);
  }

  /** Returns a string that shares {@code bytes}, which must not change afterwards. */
  public static Constant ofString(byte[] bytes) {
    return new Constant(Kind.STRING, 0, false, bytes);
  }

  public Kind kind() {
    return kind;
  }

  public boolean booleanValue() {
    return bits != 0;
  }

  /** Returns a number of any format as a double. A NaN keeps the bits that the chunk gave it. */
  public double number() {
    return integer ? (double) bits : Double.longBitsToDouble(bits);
  }

  /** Whether this is a number that is stored as an integer. */
  public boolean isInteger() {
    return integer;
  }

  /** Returns the exact value of a number that {@link #isInteger}. */
  public long integer() {
    return bits;
  }

  /** Returns the bytes of a string; they must not be changed. */
  public byte[] bytes() {
    return bytes;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Constant that
        && kind == that.kind
        && bits == that.bits
        && integer == that.integer
        && Arrays.equals(bytes, that.bytes);
  }

  @Override
  public int hashCode() {
    return Long.hashCode(bits) * 31 + Arrays.hashCode(bytes);
  }
}
