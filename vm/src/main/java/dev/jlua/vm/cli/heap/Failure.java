package dev.jlua.vm.cli.heap;

/** The command cannot answer. The message, a byte string, names the cause. */
final class Failure extends Exception {
  private static final long serialVersionUID = 1L;

  Failure(String message) {
    super(message, null, false, false);
  }

  static Failure usage(String message) {
    return new Failure(message + "\nTry 'jlua-heap --help'.");
  }
}
