package dev.jlua.io;

import java.nio.charset.StandardCharsets;

/** Converts between Java text and byte strings, which hold one byte in each character. */
public final class ByteStrings {
  private ByteStrings() {}

  /** The UTF-8 bytes of a text. */
  public static String encode(String text) {
    return of(text.getBytes(StandardCharsets.UTF_8));
  }

  /** The text that some UTF-8 bytes stand for. */
  public static String decode(String bytes) {
    return new String(toArray(bytes), StandardCharsets.UTF_8);
  }

  /** The bytes of an array. */
  public static String of(byte[] bytes) {
    return new String(bytes, StandardCharsets.ISO_8859_1);
  }

  /** The bytes as an array. */
  public static byte[] toArray(String bytes) {
    return bytes.getBytes(StandardCharsets.ISO_8859_1);
  }

  /** Whether a string is the same as text and as bytes, in any charset that the JVM may use. */
  public static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > 0x7f) {
        return false;
      }
    }
    return true;
  }
}
