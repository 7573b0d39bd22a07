package dev.jlua.modules.peg;

import org.jspecify.annotations.Nullable;

/** A set of <em>symbols</em>: the 256 bytes, and the end of the subject. */
record SymbolSet(long first, long second, long third, long fourth, boolean hasEnd) {
  static final int END = 256;
  static final int COUNT = 257;
  static final SymbolSet NONE = new SymbolSet(0, 0, 0, 0, false);
  static final SymbolSet BYTES = new SymbolSet(-1, -1, -1, -1, false);
  static final SymbolSet ALL = new SymbolSet(-1, -1, -1, -1, true);

  /** Returns the bytes from {@code low} to {@code high}. */
  static SymbolSet range(int low, int high) {
    return new SymbolSet(
        bits(low, high),
        bits(low - 64, high - 64),
        bits(low - 128, high - 128),
        bits(low - 192, high - 192),
        false);
  }

  private static long bits(int low, int high) {
    return low > 63 || high < 0 ? 0 : (-1L << Math.max(low, 0)) & (-1L >>> 63 - Math.min(high, 63));
  }

  boolean has(int symbol) {
    long word = symbol < 64 ? first : symbol < 128 ? second : symbol < 192 ? third : fourth;
    return symbol == END ? hasEnd : (word >>> symbol & 1) != 0;
  }

  SymbolSet or(SymbolSet other) {
    return covers(other)
        ? this
        : other.covers(this)
            ? other
            : new SymbolSet(
                first | other.first,
                second | other.second,
                third | other.third,
                fourth | other.fourth,
                hasEnd || other.hasEnd);
  }

  SymbolSet and(SymbolSet other) {
    return covers(other)
        ? other
        : other.covers(this)
            ? this
            : new SymbolSet(
                first & other.first,
                second & other.second,
                third & other.third,
                fourth & other.fourth,
                hasEnd && other.hasEnd);
  }

  SymbolSet minus(SymbolSet other) {
    return and(
        new SymbolSet(~other.first, ~other.second, ~other.third, ~other.fourth, !other.hasEnd));
  }

  boolean covers(SymbolSet other) {
    return ((other.first & ~first)
                | (other.second & ~second)
                | (other.third & ~third)
                | (other.fourth & ~fourth))
            == 0
        && (hasEnd || !other.hasEnd);
  }

  boolean isEmpty() {
    return NONE.covers(this);
  }

  boolean isFull() {
    return covers(ALL);
  }

  // A record's own versions of these two cost a new JVM tens of milliseconds.

  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof SymbolSet other && covers(other) && other.covers(this);
  }

  @Override
  public int hashCode() {
    return Long.hashCode(((first * 31 + second) * 31 + third) * 31 + fourth);
  }
}
