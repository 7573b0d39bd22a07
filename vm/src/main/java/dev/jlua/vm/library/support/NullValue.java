package dev.jlua.vm.library.support;

import dev.jlua.vm.heap.Userdata;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;

/** The one userdata of a state that stands for C's null pointer, as {@code cjson.null} does. */
public enum NullValue {
  PAYLOAD;

  private static final String KEY = "jlua.null";

  /** Pushes and returns it. */
  public static long push(Vm vm) {
    long value = FieldAccess.get(vm, vm.registry(), KEY);
    if (!is(vm, value)) {
      value = Userdata.createHidden(vm.heap, PAYLOAD, 0, Values.NIL);
      FieldAccess.set(vm, vm.registry(), KEY, value);
    }
    vm.push(value);
    return value;
  }

  public static boolean is(Vm vm, long value) {
    return Values.isUserdata(value) && Userdata.payload(vm.heap, value) == PAYLOAD;
  }
}
