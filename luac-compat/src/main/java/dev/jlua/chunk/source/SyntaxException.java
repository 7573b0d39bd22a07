package dev.jlua.chunk.source;

import java.nio.charset.StandardCharsets;

/**
 * Source text is not Lua 5.1, or passes one of its limits. The message is the reference's, with one
 * char for each byte.
 */
public final class SyntaxException extends Exception {
  private static final long serialVersionUID = 1L;

  private final int offset;

  public SyntaxException(String message, int offset) {
    super(message, null, false, false);
    this.offset = offset;
  }

  /** Returns the message as a Lua string. */
  public byte[] messageBytes() {
    return String.valueOf(getMessage()).getBytes(StandardCharsets.ISO_8859_1);
  }

  /** Returns where in the source the token starts that the message is about. */
  public int offset() {
    return offset;
  }
}
