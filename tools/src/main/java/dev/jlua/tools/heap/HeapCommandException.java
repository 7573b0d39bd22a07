package dev.jlua.tools.heap;

/** The command cannot answer. The message, a byte string, names the cause. */
final class HeapCommandException extends Exception {
  private static final long serialVersionUID = 1L;

  HeapCommandException(String message) {
    super(message, null, false, false);
  }

  static HeapCommandException usage(String message) {
    return new HeapCommandException(message + "\nTry 'jlua-heap --help'.");
  }
}
