package dev.jlua.io;

/** UTF-8 as Lua 5.4 writes it: any value of 31 bits, in up to six bytes. */
public final class Utf8 {
  private Utf8() {}

  /** Returns how many bytes a value takes. */
  public static int length(int value) {
    int bits = Integer.SIZE - Integer.numberOfLeadingZeros(value);
    return bits <= 7 ? 1 : (bits + 3) / 5;
  }

  public static byte[] encode(int value) {
    byte[] bytes = new byte[length(value)];
    int rest = value;
    for (int at = bytes.length - 1; at > 0; at--, rest >>>= 6) {
      bytes[at] = (byte) (0x80 | (rest & 0x3F));
    }
    bytes[0] = (byte) (bytes.length == 1 ? rest : 0xFF00 >> bytes.length | rest);
    return bytes;
  }
}
