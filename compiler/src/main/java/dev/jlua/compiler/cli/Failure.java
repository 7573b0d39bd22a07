package dev.jlua.compiler.cli;

/** Something that the user can put right. It is printed after the program's name. */
final class Failure extends Exception {
  private static final long serialVersionUID = 1L;

  private final String details;

  Failure(String message) {
    this(message, "");
  }

  /** Takes {@code details}, whole lines, to print below the message. */
  Failure(String message, String details) {
    super(message, null, false, false);
    this.details = details;
  }

  static Failure outOfMemory(String file) {
    return new Failure(
        (file.isEmpty() ? "" : FileNames.printable(file) + ": ") + "not enough memory",
        "hint: give Java more, for example with JLUA_JAVA_OPTS=-Xmx4g\n");
  }

  String message() {
    return String.valueOf(getMessage());
  }

  String report() {
    return "jluac: " + message() + "\n" + details;
  }
}
