package dev.jlua.vm.library.base;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.table.Metatables;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.CoreFunctions;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.Library;

/** The {@code pairs} and {@code ipairs} that honour {@code __pairs} and {@code __ipairs}. */
final class PairsMetamethods extends Library {
  private static final int PAIRS = 0;
  private static final String[] NAMES = {"pairs", "ipairs"};

  /** What each function keeps. */
  private static final int ITERATOR = 0;

  private static final int EVENT = 1;

  PairsMetamethods() {
    super("_G", NAMES);
  }

  @Override
  public void open(Vm vm) {
    openTable(vm, NAMES.length);
  }

  /** Compiled code knows the plain functions by name, and must not take these for them. */
  @Override
  public String nameOf(int id) {
    return NAMES[id] + " with metamethod";
  }

  @Override
  protected long newFunction(Vm vm, int id) {
    long function = vm.newNative(this, id, 2);
    vm.push(function);
    int iterator = id == PAIRS ? CoreFunctions.NEXT : CoreFunctions.IPAIRS_STEP;
    Closures.setUpvalue(vm.heap, function, ITERATOR, vm.newNative(vm.natives.core(), iterator, 0));
    Closures.setUpvalue(vm.heap, function, EVENT, vm.string("__" + NAMES[id]));
    return vm.pop();
  }

  @Override
  public int call(Vm vm, int id) {
    long metatable = vm.argumentCount() == 0 ? NIL : Metatables.of(vm.heap, vm.argument(1));
    long handler = metatable == NIL ? NIL : Tables.get(vm.heap, metatable, kept(vm, EVENT));
    if (handler != NIL) {
      long object = vm.argument(1);
      vm.set(vm.base(), handler);
      vm.setTop(vm.base() + 1);
      vm.push(object);
      return vm.delegate(3);
    }
    long table = ArgumentCheck.table(vm, 1);
    vm.push(kept(vm, ITERATOR));
    vm.push(table);
    vm.push(id == PAIRS ? NIL : Values.number(0));
    return 3;
  }
}
