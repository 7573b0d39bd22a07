package dev.jlua.chunk;

/**
 * What a chunk's header says of the machine that it is for.
 *
 * <pre>
 * 0   ESC L u a
 * 4   0x51, the version         8   size of size_t
 * 5   0, the official layout    9   4, the size of an instruction
 * 6   1 if little-endian        10  size of a number
 * 7   size of int               11  1 if numbers are integers; with LNUM, the size of its integers
 * </pre>
 *
 * @param littleEndian the byte order
 * @param intSize 4 or 8: the size of counts and line numbers
 * @param sizeTypeSize 4 or 8: the size of a string's length
 * @param numberType the type of numbers
 * @param lnumIntegerSize 0, or for OpenWrt's LNUM variant the size of its second, integer, kind of
 *     number: 2, 4 or 8
 */
public record ChunkFormat(
    boolean littleEndian,
    int intSize,
    int sizeTypeSize,
    NumberType numberType,
    int lnumIntegerSize) {

  /** The format of x86-64 and AArch64, and our default. */
  public static final ChunkFormat LE64 = new ChunkFormat(true, 4, 8, NumberType.DOUBLE, 0);

  public static final int HEADER_SIZE = 12;

  static final int VERSION = 0x51;
  static final int TAG_NIL = 0;
  static final int TAG_BOOLEAN = 1;
  static final int TAG_NUMBER = 3;
  static final int TAG_STRING = 4;

  /** The tag of an integer in OpenWrt's build of LNUM, set by its 015-lnum-ppc-compat patch. */
  static final int TAG_LNUM_INTEGER = 9;

  /** The tag that LNUM has without that patch, -2. It is read, but never written. */
  static final int TAG_LNUM_INTEGER_ALTERNATIVE = 0xFE;

  public boolean isLnum() {
    return lnumIntegerSize != 0;
  }

  public ChunkFormat withNumberType(NumberType type) {
    return new ChunkFormat(
        littleEndian, intSize, sizeTypeSize, type, type.isIntegral() ? 0 : lnumIntegerSize);
  }

  /** Returns the name that {@code --target} has for this byte order and size of size_t. */
  public String target() {
    return (littleEndian ? "le" : "be") + sizeTypeSize * 8;
  }

  /** Whether an LNUM format stores {@code value} as an integer. */
  public boolean isLnumInteger(long value) {
    int unusedBits = 64 - 8 * lnumIntegerSize;
    return isLnum() && value << unusedBits >> unusedBits == value;
  }

  byte[] header() {
    return new byte[] {
      0x1B,
      'L',
      'u',
      'a',
      VERSION,
      0,
      (byte) (littleEndian ? 1 : 0),
      (byte) intSize,
      (byte) sizeTypeSize,
      4,
      (byte) numberType.size(),
      (byte) (numberType.isIntegral() ? 1 : lnumIntegerSize)
    };
  }
}
