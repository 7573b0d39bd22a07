package dev.jlua;

import dev.jlua.LuaException.Kind;
import dev.jlua.vm.heap.HeapExhausted;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.Values;
import dev.jlua.vm.interpreter.Faults;
import dev.jlua.vm.interpreter.LuaError;
import dev.jlua.vm.interpreter.StackLevel;
import dev.jlua.vm.interpreter.StackTrace;
import dev.jlua.vm.interpreter.Stop;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.system.ByteStrings;
import dev.jlua.vm.library.system.ExitException;
import dev.jlua.vm.text.NumberText;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Carries errors across the border in both directions.
 *
 * <p>In Lua, a Java exception is its message, a plain string. The last few are remembered until the
 * host's call ends, and an error that reaches Java with one's text has that one as its cause, even
 * if the script caught it and raised it again with more words.
 */
final class Failures {
  private static final int REMEMBERED = 8;
  private static final String NO_MEMORY = "not enough memory";

  private final State state;
  private final Vm vm;
  private @Nullable List<Crossing> crossings;

  /** An exception, and the value as which it entered Lua. */
  private record Crossing(Throwable thrown, @Nullable Object value) {}

  Failures(State state) {
    this.state = state;
    this.vm = state.vm;
  }

  void forget() {
    crossings = null;
  }

  /** Translates one of the VM's exceptions that no protected call has caught. */
  LuaException of(RuntimeException thrown) {
    if (thrown instanceof LuaError error) {
      return of(error.kind(), vm.errorValue(), null);
    }
    return thrown instanceof HeapExhausted ? noMemory(null) : ofEnding(thrown, vm);
  }

  /** Translates a stop or an {@code os.exit}. */
  static LuaException ofEnding(RuntimeException ending, Vm vm) {
    if (ending instanceof Stop stop) {
      Kind kind =
          switch (stop.reason()) {
            case STEP_LIMIT -> Kind.STEP_LIMIT;
            case TIMEOUT -> Kind.TIMEOUT;
            case INTERRUPTED -> Kind.INTERRUPTED;
          };
      String message = ByteStrings.decode(String.valueOf(stop.getMessage()));
      return new LuaException(kind, message, message, stop.trace(), null).passing(stop, vm);
    }
    int status = ((ExitException) ending).status();
    String message = "the script called os.exit(" + status + ")";
    return new LuaException(Kind.EXIT, message, status, null, null).passing(ending, vm);
  }

  static LuaException noMemory(@Nullable StackTrace traceback) {
    return new LuaException(Kind.MEMORY, NO_MEMORY, NO_MEMORY, traceback, null);
  }

  /** Translates a Lua error, whose value must be reachable. */
  LuaException of(LuaError.Kind kind, long error, @Nullable StackTrace traceback) {
    // A coroutine or pcall hands on only the value of a memory error.
    if (kind == LuaError.Kind.MEMORY || vm.isNoMemoryMessage(error)) {
      return noMemory(traceback);
    }
    Object value;
    try {
      value = state.toJava.value(error);
    } catch (HeapExhausted noRoomForHandle) {
      return noMemory(traceback);
    }
    String message = describe(error);
    Throwable cause = causeOf(value, message);
    if (cause instanceof LuaException inner && inner.traceback() != null) {
      if (inner.kind() == Kind.RUNTIME && sameValue(inner.value(), value)) {
        return inner;
      }
    }
    return new LuaException(Kind.RUNTIME, message, value, traceback, cause);
  }

  private String describe(long error) {
    if (Values.isString(error)) {
      return new String(Strings.toBytes(vm.heap, error), StandardCharsets.UTF_8);
    }
    return Values.isNumber(error)
        ? NumberText.toText(Values.toDouble(error))
        : "(error object is a " + Values.type(error).luaName() + " value)";
  }

  private @Nullable Throwable causeOf(@Nullable Object value, String message) {
    List<Crossing> known = crossings == null ? List.of() : crossings;
    for (int index = known.size() - 1; index >= 0; index--) {
      Object entered = known.get(index).value();
      if (entered instanceof String text && !text.isEmpty()
          ? message.contains(text)
          : sameValue(entered, value)) {
        return known.get(index).thrown();
      }
    }
    return null;
  }

  private static boolean sameValue(@Nullable Object left, @Nullable Object right) {
    return Objects.deepEquals(left, right);
  }

  /** Returns what to throw in the VM for an exception from the host's code. */
  RuntimeException intoLua(Throwable thrown) {
    if (thrown instanceof InterruptedException) {
      Thread.currentThread().interrupt();
    }
    if (thrown instanceof LuaException error) {
      RuntimeException passing = error.passingThrough(vm);
      if (passing != null) {
        return passing;
      }
      if (error.argument() > 0) {
        return Faults.badArgument(vm, error.argument(), ByteStrings.encode(error.problem()));
      }
    }
    vm.safepoints.checkStops();
    return vm.raise(pushValueOf(thrown, StackLevel.where(vm.heap, vm.thread(), 1)));
  }

  /** Pushes the Lua error that stands for an exception; a new message starts with {@code where}. */
  long pushValueOf(Throwable thrown, String where) {
    Object value;
    if (thrown instanceof LuaException error && error.isValueFinal()) {
      value = error.value();
      if (value instanceof LuaHandle handle && !handle.belongsTo(state)) {
        value = error.getMessage();
      }
    } else {
      String text = thrown instanceof LuaException ? thrown.getMessage() : thrown.toString();
      value = ByteStrings.decode(where) + text;
    }
    long error = state.toLua.push(value);
    if (crossings == null) {
      crossings = new ArrayList<>();
    } else if (crossings.size() == REMEMBERED) {
      crossings.remove(0);
    }
    crossings.add(new Crossing(thrown, state.toJava.value(error)));
    return error;
  }
}
