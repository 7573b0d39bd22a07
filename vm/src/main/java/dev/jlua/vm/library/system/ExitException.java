package dev.jlua.vm.library.system;

/**
 * Asks the host to end the program, as {@code os.exit} does. No Lua code can catch it, and all
 * output has been flushed by the time it is thrown.
 */
public final class ExitException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int status;

  ExitException(int status) {
    super("the Lua program asked to exit", null, false, false);
    this.status = status;
  }

  /** The exit status, from 0 to 255. */
  public int status() {
    return status;
  }
}
