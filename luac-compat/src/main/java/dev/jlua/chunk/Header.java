package dev.jlua.chunk;

/** Reads a chunk's header, and names the other kinds of chunk that people mistake for ours. */
final class Header {
  private Header() {}

  static ChunkFormat read(byte[] bytes) throws ChunkException {
    checkSignature(bytes);
    if (bytes.length < ChunkFormat.HEADER_SIZE) {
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
    if (bytes.length > 4 && bytes[4] != ChunkFormat.VERSION) {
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
