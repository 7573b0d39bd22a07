package dev.jlua.chunk.format;

import dev.jlua.chunk.ChunkException;
import dev.jlua.chunk.NumberType;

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

  private static final int VERSION = 0x51;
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

  /** Reads a header, and names the other kinds of chunk that people mistake for ours. */
  static ChunkFormat ofHeader(byte[] bytes) throws ChunkException {
    checkSignature(bytes);
    if (bytes.length < HEADER_SIZE) {
      throw ChunkException.of(
          "unexpected end", "it ends at byte " + bytes.length + ", inside the 12-byte header");
    }
    if (bytes[5] != 0) {
      throw badField(bytes, 5, "the layout", "0, the official one");
    }
    if (bytes[6] != 0 && bytes[6] != 1) {
      throw badField(bytes, 6, "the byte order", "0 or 1");
    }
    int intSize = size(bytes, 7, "the size of int");
    int sizeTypeSize = size(bytes, 8, "the size of size_t");
    if (bytes[9] != 4) {
      throw badField(bytes, 9, "the size of an instruction", "4");
    }
    boolean wide = size(bytes, 10, "the size of a number") == 8;
    int kind = bytes[11] & 0xFF;
    if (kind == 0x82 || kind == 0x84 || kind == 0x88) {
      throw bad("it is an LNUM chunk with complex numbers, which are not supported");
    }
    if (kind > 8 || Integer.bitCount(kind) > 1) {
      throw badField(bytes, 11, "the kind of number", "0, 1, or for LNUM 2, 4 or 8");
    }
    if (kind == 1) {
      return new ChunkFormat(
          bytes[6] == 1, intSize, sizeTypeSize, wide ? NumberType.INT64 : NumberType.INT32, 0);
    }
    return new ChunkFormat(
        bytes[6] == 1, intSize, sizeTypeSize, wide ? NumberType.DOUBLE : NumberType.FLOAT, kind);
  }

  private static void checkSignature(byte[] bytes) throws ChunkException {
    if (bytes.length >= 3 && bytes[0] == 0x1B && bytes[1] == 'L' && bytes[2] == 'J') {
      throw bad("it is a LuaJIT chunk, not Lua 5.1; compile its source again");
    }
    for (int i = 0; i < Math.min(4, bytes.length); i++) {
      if (bytes[i] != "\033Lua".charAt(i)) {
        throw bad("it does not start with the signature ESC L u a (byte " + i + " differs)");
      }
    }
    if (bytes.length > 4 && bytes[4] != VERSION) {
      int major = bytes[4] >> 4;
      int minor = bytes[4] & 15;
      if (major >= 2 && major <= 5 && minor <= 5) {
        String version = major + "." + minor;
        throw bad("it is a Lua " + version + " chunk, not Lua 5.1; compile its source again");
      }
      throw badField(bytes, 4, "the version", "81 (0x51)");
    }
  }

  private static int size(byte[] bytes, int offset, String field) throws ChunkException {
    if (bytes[offset] != 4 && bytes[offset] != 8) {
      throw badField(bytes, offset, field, "4 or 8");
    }
    return bytes[offset];
  }

  private static ChunkException badField(byte[] bytes, int offset, String field, String wanted) {
    return bad(field + " at byte " + offset + " is " + (bytes[offset] & 0xFF) + ", not " + wanted);
  }

  private static ChunkException bad(String detail) {
    return ChunkException.of("bad header", detail);
  }
}
