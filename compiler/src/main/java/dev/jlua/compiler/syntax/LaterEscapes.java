package dev.jlua.compiler.syntax;

import dev.jlua.compiler.codegen.CompileError;
import dev.jlua.io.Utf8;

/**
 * Reads the escapes {@code \x} and <code>&#92;u{}</code> of the extended dialect, with Lua 5.4's
 * errors.
 */
final class LaterEscapes {
  private final Scanner scanner;
  private final StringBuilder seen = new StringBuilder("\\");

  private LaterEscapes(Scanner scanner) {
    this.scanner = scanner;
  }

  /** Reads one such escape from its letter on, and returns the bytes that it stands for. */
  static byte[] read(Scanner scanner) {
    LaterEscapes escape = new LaterEscapes(scanner);
    return escape.take() == 'x'
        ? new byte[] {(byte) (escape.digit() << 4 | escape.digit())}
        : Utf8.encode(escape.codePoint());
  }

  private int codePoint() {
    if (take() != '{') {
      throw error("missing '{'");
    }
    long value = digit();
    for (int next = take(); next != '}'; next = take()) {
      if (!Scanner.isHexDigit(next)) {
        throw error("missing '}'");
      }
      value = value << 4 | Character.digit(next, 16);
      if (value > Integer.MAX_VALUE) {
        throw error("UTF-8 value too large");
      }
    }
    return (int) value;
  }

  private int digit() {
    int next = take();
    if (!Scanner.isHexDigit(next)) {
      throw error("hexadecimal digit expected");
    }
    return Character.digit(next, 16);
  }

  private int take() {
    int next = scanner.take();
    if (next >= 0) {
      seen.append((char) next);
    }
    return next;
  }

  private CompileError error(String message) {
    return scanner.errorInString(message, seen.toString());
  }
}
