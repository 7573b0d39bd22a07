package dev.jlua.vm.library.support;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.table.HashedFieldAccess;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.operation.Lookups;

/** Fields of reachable tables, by name. A value to store need not be reachable yet. */
public final class FieldAccess {
  private FieldAccess() {}

  /** Reads a field without metamethods. */
  public static long get(Vm vm, long table, String name) {
    return Tables.get(vm.heap, table, vm.name(name));
  }

  /** Stores a field without metamethods. */
  public static void set(Vm vm, long table, String name, long value) {
    Heap heap = vm.heap;
    vm.push(value);
    long key = vm.name(name);
    boolean isStored =
        !Values.isLongString(key)
            && (HashedFieldAccess.store(heap, table, key, Strings.hash(heap, key), value)
                || Lookups.storeInWider(heap, table, key, value));
    if (!isStored) {
      Tables.set(heap, table, key, value);
    }
    vm.pop();
  }

  /** Pushes and returns {@code object[name]}, which may call a metamethod. */
  public static long push(Vm vm, long object, String name) {
    int slot = vm.top();
    vm.push(vm.name(name));
    long value = vm.operators.index(object, vm.get(slot));
    vm.set(slot, value);
    return value;
  }

  /** Does {@code object[name] = value}, which may call a metamethod. */
  public static void assign(Vm vm, long object, String name, long value) {
    int slot = vm.top();
    vm.push(value);
    vm.push(vm.name(name));
    vm.operators.assign(object, vm.get(slot + 1), value);
    vm.setTop(slot);
  }

  /** Pushes and returns a new table. */
  public static long pushTable(Vm vm, int items, int fields) {
    long table = Tables.create(vm.heap, items, fields);
    vm.push(table);
    return table;
  }

  /** Pushes and returns a new table that is its own metatable, with the given weak mode. */
  public static long pushWeakTable(Vm vm, String mode) {
    long table = pushTable(vm, 0, 1);
    set(vm, table, "__mode", vm.string(mode));
    Tables.setMetatable(vm.heap, table, table);
    return table;
  }

  /** Pushes and returns the registry's table of some name, which is made if there is none. */
  public static long pushRegistered(Vm vm, String name) {
    long table = get(vm, vm.registry(), name);
    if (Values.isTable(table)) {
      vm.push(table);
      return table;
    }
    table = pushTable(vm, 0, 0);
    set(vm, vm.registry(), name, table);
    return table;
  }
}
