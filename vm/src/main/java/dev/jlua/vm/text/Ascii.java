package dev.jlua.vm.text;

/** Character classes of the "C" locale. A byte may be given signed or unsigned. */
public final class Ascii {
  private Ascii() {}

  /** C's {@code isdigit}. */
  public static boolean isDigit(int c) {
    return c >= '0' && c <= '9';
  }

  /** C's {@code isspace}. */
  public static boolean isSpace(int c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
  }

  /** C's {@code isalpha}. */
  public static boolean isLetter(int c) {
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
  }

  /** C's {@code tolower}. */
  public static int toLower(int c) {
    return c >= 'A' && c <= 'Z' ? c + 0x20 : c;
  }

  /** C's {@code toupper}. */
  public static int toUpper(int c) {
    return c >= 'a' && c <= 'z' ? c - 0x20 : c;
  }

  /** The worth of a digit in bases up to 36, or 36 for anything else. */
  public static int digitValue(int c) {
    if (isDigit(c)) {
      return c - '0';
    }
    return isLetter(c) ? (c | 0x20) - 'a' + 10 : 36;
  }

  /** Writes text that has one byte in each character, and returns the end offset. */
  public static int write(String text, byte[] out, int offset) {
    for (int i = 0; i < text.length(); i++) {
      out[offset + i] = (byte) text.charAt(i);
    }
    return offset + text.length();
  }
}
