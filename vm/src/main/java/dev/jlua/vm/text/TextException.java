package dev.jlua.vm.text;

/** A malformed pattern or format. The message is the one that the Lua program should see. */
public final class TextException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  TextException(String message) {
    super(message, null, false, false);
  }

  /** The message, which is never null. */
  public String problem() {
    return String.valueOf(getMessage());
  }
}
