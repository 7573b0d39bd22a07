package dev.jlua.vm.library.support;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;

/** Finds and makes the tables of modules, for the libraries and for {@code module}. */
public final class ModuleTable {
  private ModuleTable() {}

  /** Pushes and returns the table that {@code package.loaded} starts as. */
  public static long pushLoaded(Vm vm) {
    return FieldAccess.pushRegistered(vm, "_LOADED");
  }

  /** Pushes and returns a module's table: the loaded one, or else the global of its dotted name. */
  public static long push(Vm vm, String name, int fieldCount) {
    int slot = vm.top();
    long loaded = pushLoaded(vm);
    long module = FieldAccess.push(vm, loaded, name);
    if (!Values.isTable(module)) {
      module = pushGlobal(vm, name, fieldCount);
      FieldAccess.assign(vm, loaded, name, module);
    }
    vm.set(slot, module);
    vm.setTop(slot + 1);
    return module;
  }

  private static long pushGlobal(Vm vm, String name, int fieldCount) {
    long table = vm.globals();
    int slot = vm.top();
    vm.push(table);
    for (int start = 0, dot = 0; dot >= 0; start = dot + 1) {
      dot = name.indexOf('.', start);
      String part = name.substring(start, dot < 0 ? name.length() : dot);
      long inner = FieldAccess.get(vm, table, part);
      if (inner == NIL) {
        inner = FieldAccess.pushTable(vm, 0, dot < 0 ? fieldCount : 1);
        FieldAccess.assign(vm, table, part, inner);
      } else if (!Values.isTable(inner)) {
        throw vm.error("name conflict for module '" + name + "'");
      }
      table = inner;
      vm.set(slot, table);
      vm.setTop(slot + 1);
    }
    return table;
  }
}
