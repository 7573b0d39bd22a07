package dev.jlua.tools.jluac;

/** Something that the user can put right. It is printed after the program's name. */
final class JluacException extends Exception {
  private static final long serialVersionUID = 1L;

  private final String details;

  JluacException(String message) {
    this(message, "");
  }

  /** Takes {@code details}, whole lines, to print below the message. */
  JluacException(String message, String details) {
    super(message, null, false, false);
    this.details = details;
  }

  static JluacException outOfMemory(String file) {
    return new JluacException(
        (file.isEmpty() ? "" : FileNameCodec.printable(file) + ": ") + "not enough memory",
        "hint: give Java more, for example with JLUA_JAVA_OPTS=-Xmx4g\n");
  }

  String message() {
    return String.valueOf(getMessage());
  }

  String report() {
    return "jluac: " + message() + "\n" + details;
  }
}
