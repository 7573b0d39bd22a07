package dev.jlua.vm.library.support;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.system.Host;
import dev.jlua.vm.library.system.SystemException;
import org.jspecify.annotations.Nullable;

/** Pushes a native function's results. Each method returns how many it pushed. */
public final class ResultPusher {
  private ResultPusher() {}

  /** Any value. */
  public static int value(Vm vm, long value) {
    vm.push(value);
    return 1;
  }

  /** A number. */
  public static int number(Vm vm, double number) {
    return value(vm, Values.number(number));
  }

  /** A boolean. */
  public static int bool(Vm vm, boolean condition) {
    return value(vm, Values.bool(condition));
  }

  /** A byte string, or nil for null. */
  public static int text(Vm vm, @Nullable String text) {
    return value(vm, text == null ? NIL : vm.string(text));
  }

  /** The value on top of the stack; or, if that is an error, nil and then it. */
  public static int topOrFailure(Vm vm, boolean succeeded) {
    if (succeeded) {
      return 1;
    }
    vm.push(vm.get(vm.top() - 1));
    vm.set(vm.top() - 2, NIL);
    return 2;
  }

  /** Nil and a message. */
  public static int failure(Vm vm, String message) {
    return value(vm, NIL) + text(vm, message);
  }

  /**
   * Raises the failure of a stream that the host supplied. Scripts seldom look at what a write
   * returns, and a host that refuses more output wants the script to end.
   */
  public static void raiseIfOfHost(Vm vm, Host host, SystemException failure) {
    if (failure.isOfHost()) {
      vm.safepoints.checkStops();
      throw vm.error(host.noteRefusal(failure));
    }
  }

  /** Nil, the system's wording after what it concerns (if not null), and the error's number. */
  public static int failure(Vm vm, @Nullable String subject, SystemException cause) {
    String message = subject == null ? cause.reason() : subject + ": " + cause.reason();
    return failure(vm, message) + number(vm, cause.number());
  }
}
