package dev.jlua.modules.json;

/** Text or a value that cannot be converted. */
final class JsonFault extends Exception {
  private static final long serialVersionUID = 1L;

  JsonFault(String message) {
    super(message, null, false, false);
  }
}
