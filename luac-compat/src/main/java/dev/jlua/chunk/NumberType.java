package dev.jlua.chunk;

import java.util.Locale;

/** The C type that a build of Lua uses for its numbers. */
public enum NumberType {
  DOUBLE(8),
  FLOAT(4),
  INT32(4),
  INT64(8);

  private final int size;

  NumberType(int size) {
    this.size = size;
  }

  /** Returns how many bytes a number takes. */
  public int size() {
    return size;
  }

  public boolean isIntegral() {
    return this == INT32 || this == INT64;
  }

  /** Returns the name that {@code --number} takes. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /**
   * Whether the type has a value for {@code number}. An integer type needs the exact value. A
   * floating type may round, as it does for any numeral, but not to infinity or to zero.
   */
  public boolean holds(Constant number) {
    double value = number.number();
    if (this == DOUBLE) {
      return true;
    }
    if (this == FLOAT) {
      float rounded = (float) value;
      return Float.isInfinite(rounded) == Double.isInfinite(value) && (rounded != 0 || value == 0);
    }
    if (!number.isInteger() && !(value == Math.rint(value) && value >= -0x1p63 && value < 0x1p63)) {
      return false;
    }
    long integer = number.isInteger() ? number.integer() : (long) value;
    return this == INT64 || integer == (int) integer;
  }
}
