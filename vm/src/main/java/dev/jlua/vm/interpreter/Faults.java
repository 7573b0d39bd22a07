package dev.jlua.vm.interpreter;

import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.value.Frames;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.error.LuaError;
import dev.jlua.vm.interpreter.error.StackLevel;
import dev.jlua.vm.interpreter.error.VariableName;

/** Words errors as the reference does. Each method returns the error for its caller to throw. */
public final class Faults {
  /** As an operand's register: it is in none, so it has no name. */
  static final int NO_REGISTER = -1;

  private Faults() {}

  /** "bad argument #n to 'name' (problem)", for the running native function. */
  public static LuaError badArgument(Vm vm, int number, String problem) {
    StackLevel level = StackLevel.at(vm.heap, vm.thread, 0);
    if (level == null) {
      return vm.error("bad argument #" + number + " (" + problem + ")");
    }
    VariableName callee = level.name();
    String name = callee == null ? "?" : callee.name();
    int shown = callee != null && callee.kind().equals("method") ? number - 1 : number;
    return vm.error(
        shown == 0 && number == 1
            ? "calling '" + name + "' on bad self (" + problem + ")"
            : "bad argument #" + shown + " to '" + name + "' (" + problem + ")");
  }

  /** "bad argument #n to 'name' (table expected, got nil)". */
  public static LuaError wrongArgumentType(Vm vm, int number, String expected) {
    String got = number > vm.argumentCount() ? "no value" : typeName(vm.argument(number));
    return badArgument(vm, number, expected + " expected, got " + got);
  }

  /** "attempt to index local 'x' (a nil value)". */
  static LuaError wrongOperand(Vm vm, String operation, long value, int register) {
    VariableName variable = null;
    LuaThread thread = vm.thread;
    long function = thread.stack[thread.base() - 1];
    if (register != NO_REGISTER && Values.isClosure(function)) {
      Proto proto = Closures.proto(vm.heap, function);
      int pc = Frames.position(thread.stack[thread.frame]) - 1;
      variable = VariableName.ofRegister(proto.prototype, pc, register);
    }
    String what = "a " + typeName(value) + " value";
    if (variable != null) {
      what = variable.kind() + " '" + variable.name() + "' (" + what + ")";
    }
    return vm.runtimeError("attempt to " + operation + " " + what);
  }

  static LuaError incomparable(Vm vm, long left, long right) {
    String first = typeName(left);
    String second = typeName(right);
    // The reference tells types apart by their third letter, so it confuses string and thread.
    return vm.runtimeError(
        first.charAt(2) == second.charAt(2)
            ? "attempt to compare two " + first + " values"
            : "attempt to compare " + first + " with " + second);
  }

  /** "table index is nil", or NaN. */
  public static LuaError invalidKey(Vm vm, long key) {
    return vm.runtimeError(key == Values.NIL ? "table index is nil" : "table index is NaN");
  }

  private static String typeName(long value) {
    return Values.type(value).luaName();
  }
}
