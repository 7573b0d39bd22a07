package dev.jlua.modules.socket;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.library.support.Library;
import dev.jlua.vm.library.support.ResultPusher;

/**
 * {@code socket.newtry} and {@code socket.protect}. What the one raises is wrapped in a table that
 * only the other unwraps.
 */
final class TryFunctions extends Library {
  private enum Function {
    newtry,
    protect,
    attempt,
    guarded
  }

  private static final Function[] FUNCTIONS = Function.values();
  private static final String WRAPPER = "socket.failure";

  TryFunctions() {
    super("socket", FUNCTIONS);
  }

  /** Adds the two to the table on top of the stack. */
  @Override
  public void open(Vm vm) {
    defineAll(vm, vm.get(vm.top() - 1), 0, Function.attempt.ordinal());
    FieldAccess.set(vm, FieldAccess.pushRegistered(vm, WRAPPER), "__metatable", Values.FALSE);
    vm.pop();
  }

  @Override
  public int call(Vm vm, int id) {
    return switch (FUNCTIONS[id]) {
      case newtry ->
          ResultPusher.value(
              vm, newFunctionKeeping(vm, Function.attempt.ordinal(), vm.argument(1)));
      case protect ->
          ResultPusher.value(
              vm, newFunctionKeeping(vm, Function.guarded.ordinal(), vm.argument(1)));
      case attempt -> attempt(vm);
      case guarded -> callGuarded(vm);
    };
  }

  private static int attempt(Vm vm) {
    if (Values.isTruthy(vm.argument(1))) {
      return vm.argumentCount();
    }
    vm.setTop(vm.base() + 2);
    if (kept(vm, 0) != NIL) {
      vm.push(kept(vm, 0));
      vm.call(vm.top() - 1, 0);
    }
    long wrapper = FieldAccess.pushTable(vm, 1, 0);
    Tables.setIndex(vm.heap, wrapper, 1, vm.argument(2));
    Tables.setMetatable(vm.heap, wrapper, FieldAccess.pushRegistered(vm, WRAPPER));
    throw vm.raise(wrapper);
  }

  private static int callGuarded(Vm vm) {
    int count = vm.argumentCount();
    int slot = vm.top();
    vm.push(kept(vm, 0));
    for (int position = 1; position <= count; position++) {
      vm.push(vm.argument(position));
    }
    if (vm.protectedCall(slot, Vm.ALL_RESULTS, Vm.NO_HANDLER) == null) {
      return vm.top() - slot;
    }
    long error = vm.get(slot);
    if (!Values.isTable(error)
        || Tables.metatable(vm.heap, error) != FieldAccess.pushRegistered(vm, WRAPPER)) {
      throw vm.raise(error);
    }
    vm.push(NIL, Tables.getIndex(vm.heap, error, 1));
    return 2;
  }
}
