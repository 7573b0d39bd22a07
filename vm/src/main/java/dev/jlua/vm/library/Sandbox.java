package dev.jlua.vm.library;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.table.TableTraversal;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.collector.CollectorControl;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.library.support.Library;
import java.util.Set;

/**
 * Cuts the opened libraries down to what cannot reach outside the state. The libraries that can are
 * listed by what stays, so a function that is added to one is not in the sandbox by accident.
 */
final class Sandbox extends Library {
  private static final Set<String> GLOBALS =
      names(
          "_G _VERSION assert collectgarbage coroutine error gcinfo getfenv getmetatable ipairs"
              + " load loadstring math module newproxy next os package pairs pcall print rawequal"
              + " rawget rawset require select setfenv setmetatable string table tonumber tostring"
              + " type unpack xpcall");
  private static final Set<String> OS = names("clock date difftime time");
  private static final Set<String> PACKAGE = names("config loaded loaders preload seeall");

  /** The collector's tuning is the host's to choose. */
  private static final String[] COLLECTOR_OPTIONS = {"collect", "count", "step", "isrunning"};

  Sandbox() {
    super("_G", new String[] {"collectgarbage"});
  }

  @Override
  public void open(Vm vm) {
    long globals = openTable(vm, 1);
    keepOnly(vm.heap, globals, GLOBALS);
    keepOnly(vm.heap, FieldAccess.get(vm, globals, "os"), OS);
    keepOnly(vm.heap, FieldAccess.get(vm, globals, "package"), PACKAGE);
    FieldAccess.set(vm, FieldAccess.get(vm, globals, "string"), "dump", NIL);
  }

  @Override
  public int call(Vm vm, int id) {
    ArgumentCheck.option(vm, 1, "collect", COLLECTOR_OPTIONS);
    return CollectorControl.collectGarbage(vm);
  }

  private static void keepOnly(Heap heap, long table, Set<String> names) {
    int position = TableTraversal.firstEntryFrom(heap, table, 0);
    while (position != TableTraversal.END) {
      long key = TableTraversal.keyAt(heap, table, position);
      if (!names.contains(Strings.toText(heap, key))) {
        Tables.set(heap, table, key, NIL);
      }
      position = TableTraversal.firstEntryFrom(heap, table, position + 1);
    }
  }

  private static Set<String> names(String list) {
    return Set.of(list.split(" ", -1));
  }
}
