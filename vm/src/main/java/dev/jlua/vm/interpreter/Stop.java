package dev.jlua.vm.interpreter;

/** The host ends the script. It is no Lua error, so {@code pcall} and coroutines let it pass. */
public final class Stop extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Why the script was stopped. */
  public enum Reason {
    STEP_LIMIT,
    TIMEOUT,
    INTERRUPTED
  }

  private final Reason reason;

  Stop(Reason reason) {
    super(reason.name(), null, false, false);
    this.reason = reason;
  }

  public Reason reason() {
    return reason;
  }
}
