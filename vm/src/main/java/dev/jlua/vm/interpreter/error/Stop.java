package dev.jlua.vm.interpreter.error;

import org.jspecify.annotations.Nullable;

/** The host ends the script. It is no Lua error, so {@code pcall} and coroutines let it pass. */
public final class Stop extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Why the script was stopped. */
  public enum Reason {
    STEP_LIMIT("step limit exceeded"),
    TIMEOUT("time limit exceeded"),
    INTERRUPTED("interrupted");

    private final String wording;

    Reason(String wording) {
      this.wording = wording;
    }
  }

  private final Reason reason;
  private final transient StackTrace trace;

  public Stop(Reason reason, StackTrace trace) {
    super(describe(reason, trace.placeOf("")), null, false, false);
    this.reason = reason;
    this.trace = trace;
  }

  private static String describe(Reason reason, StackTrace.@Nullable Place place) {
    return (place == null ? "" : place.shortFile() + ":" + place.line() + ": ") + reason.wording;
  }

  /** Returns where the script was. */
  public StackTrace trace() {
    return trace;
  }

  public Reason reason() {
    return reason;
  }
}
