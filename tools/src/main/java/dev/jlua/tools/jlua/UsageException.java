package dev.jlua.tools.jlua;

/** The command line is wrong. The message names the option and the cause. */
final class UsageException extends Exception {
  private static final long serialVersionUID = 1L;

  UsageException(String message) {
    super(message, null, false, false);
  }
}
