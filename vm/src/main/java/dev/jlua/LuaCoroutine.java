package dev.jlua;

import dev.jlua.vm.host.Anchor;
import org.jspecify.annotations.Nullable;

/** A coroutine. It is a stack in the Lua heap, not a Java thread. */
public final class LuaCoroutine extends LuaHandle {
  /** What {@code coroutine.status} says. */
  public enum Status {
    /** It has not started, or has yielded. */
    SUSPENDED,
    /** It is the one that runs now. */
    RUNNING,
    /** It waits for a coroutine that it resumed. */
    NORMAL,
    /** It has returned, failed or been stopped. */
    DEAD
  }

  LuaCoroutine(Anchor anchor) {
    super(anchor);
  }

  /** Returns what the coroutine is doing. */
  public Status status() {
    Anchor own = anchor();
    return Status.valueOf(own.state().calls.statusOf(own));
  }

  /**
   * Starts or continues the coroutine, and returns what it yields or returns.
   *
   * @throws LuaException if it fails or is stopped, or is not suspended
   */
  public LuaValues resume(@Nullable Object... arguments) {
    Anchor own = anchor();
    return own.state().calls.resume(own, arguments, ApiBridge.INSTANCE);
  }
}
