package dev.jlua;

import dev.jlua.vm.heap.Tables;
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
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Carries errors across the border in both directions. In Lua, a Java exception is a string. */
final class Failures {
  private static final String NO_MEMORY = "not enough memory";

  /** Made in advance, for when the JVM has no room even for an exception. */
  private static final LuaException SPARE = new LuaException(Kind.MEMORY, NO_MEMORY);

  private final State state;
  private final Vm vm;
  private @Nullable CauseMemory causes;

  Failures(State state) {
    this.state = state;
    this.vm = state.vm;
  }

  void forget() {
    if (causes != null) {
      causes.forget();
      causes = null;
    }
  }

  /** Translates an {@code OutOfMemoryError}, and gives the host what memory the state can spare. */
  LuaException ofFullJvm() {
    try {
      forget();
      vm.heap.jvmRanOut();
      vm.collector.collectInEmergency();
    } catch (OutOfMemoryError stillFull) {
      // The state's next allocation tries again.
    }
    return noMemory(null);
  }

  /** Translates one of the VM's exceptions that no protected call has caught. */
  LuaException of(RuntimeException thrown) {
    try {
      if (thrown instanceof LuaError error) {
        return of(error.kind(), vm.errorValue(), null);
      }
      return thrown instanceof HeapExhausted ? noMemory(null) : ofEnding(thrown, vm);
    } catch (OutOfMemoryError jvmIsFull) {
      return ofFullJvm();
    }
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
    try {
      return new LuaException(Kind.MEMORY, NO_MEMORY, NO_MEMORY, traceback, null);
    } catch (OutOfMemoryError jvmIsFull) {
      return SPARE;
    }
  }

  /** Translates a Lua error, whose value must be reachable. */
  LuaException of(LuaError.Kind kind, long error, @Nullable StackTrace traceback) {
    // A coroutine or pcall hands on only the value of a memory error.
    if (kind == LuaError.Kind.MEMORY || vm.isNoMemoryMessage(error)) {
      return noMemory(traceback);
    }
    Object value;
    try {
      value = state.toJava.errorValue(error);
    } catch (HeapExhausted noRoomForHandle) {
      return noMemory(traceback);
    }
    String message = value instanceof String text ? text : describe(error);
    Throwable cause = causes == null ? null : causes.causeOf(value, message);
    if (cause instanceof LuaException inner && inner.traceback() != null) {
      if (inner.kind() == Kind.RUNTIME && Objects.deepEquals(inner.value(), value)) {
        if (value instanceof LuaHandle needless) {
          needless.close();
        }
        return inner;
      }
    }
    try {
      String shown = Values.isString(error) ? null : ownDescription(error);
      return new LuaException(
          Kind.RUNTIME, shown == null ? message : shown, value, traceback, cause);
    } catch (Stop | ExitException ending) {
      return ofEnding(ending, vm);
    }
  }

  private String describe(long error) {
    if (Values.isString(error)) {
      return new String(Strings.toBytes(vm.heap, error), StandardCharsets.UTF_8);
    }
    return Values.isNumber(error)
        ? NumberText.toText(Values.toDouble(error))
        : "(error object is a " + Values.type(error).luaName() + " value)";
  }

  /** Returns what a value's {@code __tostring} gives, or null if there is none or it fails. */
  private @Nullable String ownDescription(long error) {
    long metatable = vm.heap.metatables().of(error);
    // The reference's command never calls it, so jlua's must not either.
    if (metatable == Values.NIL || state.machine.isCommand()) {
      return null;
    }
    int slot = vm.top();
    try {
      vm.push(error);
      long method = Tables.get(vm.heap, metatable, vm.string("__tostring"));
      if (method == Values.NIL) {
        return null;
      }
      vm.set(slot, method);
      vm.push(error);
      boolean hasFailed = vm.protectedCall(slot, 1, Vm.NO_HANDLER) != null;
      long text = vm.get(slot);
      return hasFailed || !(Values.isString(text) || Values.isNumber(text)) ? null : describe(text);
    } catch (HeapExhausted | LuaError noRoom) {
      return null;
    } finally {
      vm.setTop(slot);
    }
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
    causes = causes == null ? new CauseMemory(vm.heap) : causes;
    causes.remember(thrown, value instanceof String ? value : state.toJava.value(error));
    return error;
  }
}
