package dev.jlua.vm.host;

import dev.jlua.io.ByteStrings;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.table.Metatables;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.HeapExhausted;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.host.error.CauseMemory;
import dev.jlua.vm.host.error.Failure;
import dev.jlua.vm.interpreter.Faults;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.error.LuaError;
import dev.jlua.vm.interpreter.error.StackLevel;
import dev.jlua.vm.interpreter.error.StackTrace;
import dev.jlua.vm.interpreter.error.Stop;
import dev.jlua.vm.library.system.ExitException;
import dev.jlua.vm.text.NumberText;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Carries errors across the border in both directions. In Lua, a Java exception is a string. */
final class ErrorTranslator {
  private final HostState state;
  private final ApiTypes api;
  private final Vm vm;
  private @Nullable CauseMemory causes;

  ErrorTranslator(HostState state) {
    this.state = state;
    this.api = state.api;
    this.vm = state.vm;
  }

  void forget() {
    state.machine.host.forgetRefusal();
    if (causes != null) {
      causes.forget();
      causes = null;
    }
  }

  /**
   * Translates what no protected call has caught: the VM's own exceptions and the JVM's lack of
   * memory. Any other runtime exception is returned as it is.
   */
  RuntimeException intoJava(Throwable thrown) {
    try {
      if (thrown instanceof LuaError error) {
        return of(error.kind(), vm.errorValue(), null);
      } else if (thrown instanceof HeapExhausted) {
        return api.noMemory(null);
      } else if (thrown instanceof Stop || thrown instanceof ExitException) {
        return api.exception(Failure.ofEnding((RuntimeException) thrown, vm));
      }
      return thrown instanceof RuntimeException other ? other : ofFullJvm();
    } catch (OutOfMemoryError jvmIsFull) {
      return ofFullJvm();
    }
  }

  /** Translates an {@code OutOfMemoryError}, and gives the host what memory the state can spare. */
  private RuntimeException ofFullJvm() {
    try {
      forget();
      vm.heap.jvmRanOut();
      vm.collector.collectInEmergency();
    } catch (OutOfMemoryError stillFull) {
      // The state's next allocation tries again.
    }
    return api.noMemory(null);
  }

  RuntimeException ofMessage(String message) {
    return api.exception(Failure.ofMessage(message, null));
  }

  /** Translates the error of a resume that has just failed. */
  RuntimeException ofResume(LuaThread thread) {
    return of(LuaError.Kind.RUNTIME, vm.get(vm.top() - 1), new StackTrace(vm.heap, thread, 0));
  }

  /** Translates a Lua error, whose value must be reachable. */
  RuntimeException of(LuaError.Kind kind, long error, @Nullable StackTrace traceback) {
    // A coroutine or pcall hands on only the value of a memory error.
    if (kind == LuaError.Kind.MEMORY || vm.isNoMemoryMessage(error)) {
      return api.noMemory(traceback);
    }
    Object value;
    try {
      value = state.toJava.errorValue(error);
    } catch (HeapExhausted noRoomForHandle) {
      return api.noMemory(traceback);
    }
    String message = value instanceof String text ? text : describe(error);
    Throwable cause = causes == null ? null : causes.causeOf(value, message);
    if (cause instanceof RuntimeException inner && isSameError(api.failureOf(inner), value)) {
      api.release(value);
      return inner;
    }
    if (cause == null) {
      cause = state.machine.host.causeOfRefusal(message);
    }
    try {
      String own = Values.isString(error) ? null : ownDescription(error);
      String shown = own == null ? message : own;
      return api.exception(new Failure(Failure.Kind.RUNTIME, shown, value, traceback, cause));
    } catch (Stop | ExitException ending) {
      return api.exception(Failure.ofEnding(ending, vm));
    }
  }

  /** Whether an error has only passed through a Java function, and so has its traceback already. */
  private static boolean isSameError(@Nullable Failure inner, @Nullable Object value) {
    return inner != null
        && inner.traceback != null
        && inner.kind == Failure.Kind.RUNTIME
        && Objects.deepEquals(inner.value, value);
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
    long metatable = Metatables.of(vm.heap, error);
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
    Failure failure = api.failureOf(thrown);
    if (failure != null) {
      RuntimeException ending = failure.endingIn(vm);
      if (ending != null) {
        return ending;
      }
      if (failure.argument > 0) {
        return Faults.badArgument(vm, failure.argument, ByteStrings.encode(failure.problem));
      }
    }
    vm.safepoints.checkStops();
    return vm.raise(pushValueOf(thrown, StackLevel.where(vm.heap, vm.thread(), 1)));
  }

  /** Pushes the Lua error that stands for an exception; a new message starts with {@code where}. */
  long pushValueOf(Throwable thrown, String where) {
    Failure failure = api.failureOf(thrown);
    Object value;
    if (failure != null && failure.isValueFinal) {
      value = api.isStranger(failure.value, state) ? failure.message : failure.value;
    } else {
      String text = failure != null ? failure.message : thrown.toString();
      value = ByteStrings.decode(where) + text;
    }
    long error = state.toLua.push(value);
    causes = causes == null ? new CauseMemory(api, vm.heap) : causes;
    causes.remember(thrown, value instanceof String ? value : state.toJava.value(error));
    return error;
  }
}
