package dev.jlua.tools.jlua;

import dev.jlua.Arguments;
import dev.jlua.JavaFunction;
import dev.jlua.LuaException;
import dev.jlua.LuaFunction;
import dev.jlua.LuaHandle;
import dev.jlua.LuaTable;
import dev.jlua.LuaValues;
import dev.jlua.io.ByteStrings;
import dev.jlua.vm.tooling.CommandProcess;
import dev.jlua.vm.tooling.CommandState;
import org.jspecify.annotations.Nullable;

/**
 * Calls functions as the reference's command does, with tracebacks and Ctrl-C, and reports their
 * errors. Handles are closed at once, so that the command keeps nothing of the script's alive.
 */
final class ProtectedCaller implements JavaFunction, Runnable {
  final InterruptHandler interrupts;

  private final CommandProcess process;
  private final CommandState state;
  private final boolean isSandboxed;
  private String messagePrefix = Jlua.NAME + ": ";

  ProtectedCaller(
      CommandProcess process,
      CommandState state,
      boolean isSandboxed,
      InterruptHandler interrupts) {
    this.process = process;
    this.state = state;
    this.isSandboxed = isSandboxed;
    this.interrupts = interrupts;
  }

  /** Calls a function, and closes its handle. */
  LuaValues call(LuaFunction function, @Nullable Object... arguments) {
    interrupts.onNext(this);
    try (function;
        LuaFunction handler = state.lua().newFunction(this)) {
      // The sandbox has no debug.traceback for the handler to call.
      return isSandboxed ? function.call(arguments) : function.callWithHandler(handler, arguments);
    } catch (LuaException failure) {
      if (!isFinal(failure)) {
        // As in the reference, what the failed call has dropped is finalized before the report.
        state.lua().collectGarbage();
      }
      throw failure;
    } finally {
      interrupts.onNext(null);
      state.raiseSoon(null);
    }
  }

  /** Is the message handler. It uses whatever {@code debug.traceback} the program has left. */
  @Override
  public @Nullable Object call(Arguments arguments) {
    Object message = arguments.get(1);
    Object debug = text(message) == null ? null : global("debug");
    Object traceback = debug instanceof LuaTable table ? table.get("traceback") : null;
    try {
      return traceback instanceof LuaFunction function
          ? function.call(message, 2).get(1)
          : arguments;
    } finally {
      release(LuaValues.of(message, debug, traceback));
    }
  }

  /** Handles Ctrl-C, on another thread. */
  @Override
  public void run() {
    if (process.leavesInterruptToChild()) {
      interrupts.onNext(this);
    } else {
      state.raiseSoon("interrupted!");
    }
  }

  @Nullable Object global(String name) {
    try (LuaTable globals = state.lua().globals()) {
      return globals.get(name);
    }
  }

  LuaFunction globalFunction(String name) {
    Object value = global(name);
    if (value instanceof LuaFunction function) {
      return function;
    }
    String type = value == null ? "nil" : value instanceof LuaTable ? "table" : "non-function";
    release(LuaValues.of(value));
    throw LuaException.withValue("attempt to call a " + type + " value");
  }

  /** From now on, messages do not start with the command's name. */
  void dropPrefix() {
    messagePrefix = "";
  }

  /** Reports an error, but lets a stop or {@code os.exit} go on. */
  void reportUnlessFinal(LuaException failure) {
    if (isFinal(failure)) {
      throw failure;
    }
    report(failure);
  }

  static boolean isFinal(LuaException failure) {
    LuaException.Kind kind = failure.kind();
    return kind != LuaException.Kind.RUNTIME && kind != LuaException.Kind.MEMORY;
  }

  void report(LuaException failure) {
    Object error = failure.value();
    if (error == null) {
      return;
    }
    String text = text(error);
    String message = text == null ? "(error object is not a string)" : state.withHint(text);
    String traceback = failure.traceback();
    if (text != null && traceback != null && failure.kind() != LuaException.Kind.MEMORY) {
      message += "\n" + ByteStrings.encode(traceback);
    }
    process.warn(messagePrefix + message + "\n");
    release(LuaValues.of(error));
  }

  /** Returns a string or a number as C sees it, in bytes; null for any other value. */
  static @Nullable String text(@Nullable Object value) {
    if (value instanceof Double number) {
      return CommandState.textOf(number);
    }
    String text =
        value instanceof byte[] bytes
            ? ByteStrings.of(bytes)
            : value instanceof String decoded ? ByteStrings.encode(decoded) : null;
    return text == null || text.indexOf(0) < 0 ? text : text.substring(0, text.indexOf(0));
  }

  static void release(LuaValues values) {
    for (int position = 1; position <= values.size(); position++) {
      if (values.get(position) instanceof LuaHandle handle) {
        handle.close();
      }
    }
  }
}
