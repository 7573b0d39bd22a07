package dev.jlua.vm.interpreter.error;

/** A Lua error in flight. Its value is kept by the state, where the collector sees it. */
public final class LuaError extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** What went wrong. Only a runtime error goes to a message handler. */
  public enum Kind {
    RUNTIME,
    MEMORY,
    IN_HANDLER
  }

  private final Kind kind;

  public LuaError(Kind kind) {
    super(null, null, false, false);
    this.kind = kind;
  }

  public Kind kind() {
    return kind;
  }
}
