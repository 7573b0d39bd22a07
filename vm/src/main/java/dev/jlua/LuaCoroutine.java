package dev.jlua;

import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Threads;
import dev.jlua.vm.interpreter.Coroutines;
import dev.jlua.vm.interpreter.LuaError;
import dev.jlua.vm.interpreter.StackTrace;
import dev.jlua.vm.interpreter.Vm;
import java.util.Locale;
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
    State state = state();
    return state.perform(() -> Status.valueOf(thread(state).status.name()));
  }

  /**
   * Starts or continues the coroutine, and returns what it yields or returns.
   *
   * @throws LuaException if it fails or is stopped, or is not suspended
   */
  public LuaValues resume(@Nullable Object... arguments) {
    State state = state();
    return state.perform(
        () -> {
          LuaThread thread = thread(state);
          if (thread.status != LuaThread.Status.SUSPENDED) {
            String status = thread.status.name().toLowerCase(Locale.ROOT);
            throw new LuaException("cannot resume " + status + " coroutine");
          }
          int top = state.vm.top();
          state.toLua.pushAll(arguments);
          if (state.vm.coroutines.resume(thread, state.vm.top() - top) == Coroutines.FAILED) {
            throw failure(state, thread);
          }
          return state.toJava.values(top);
        });
  }

  /** Returns the exception for a resume that has just failed. */
  static LuaException failure(State state, LuaThread thread) {
    Vm vm = state.vm;
    return state.failures.of(
        LuaError.Kind.RUNTIME, vm.get(vm.top() - 1), new StackTrace(vm.heap, thread, 0));
  }

  private LuaThread thread(State state) {
    return Threads.of(state.heap, pushOnto(state));
  }
}
