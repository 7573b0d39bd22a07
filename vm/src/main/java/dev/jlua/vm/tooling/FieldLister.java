package dev.jlua.vm.tooling;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.table.Metatables;
import dev.jlua.vm.heap.table.TableTraversal;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Lists the names in tables. It only reads them, and so runs no Lua code. */
final class FieldLister {
  /** How many {@code __index} tables to follow, since they can form a circle. */
  private static final int MAX_CHAIN = 20;

  private FieldLister() {}

  static Map<String, Boolean> fieldsAt(Vm vm, List<String> keys) {
    long object = vm.globals();
    for (String key : keys) {
      object = fields(vm.heap, object).getOrDefault(key, NIL);
    }
    Map<String, Boolean> areFunctions = new HashMap<>();
    fields(vm.heap, object)
        .forEach((name, value) -> areFunctions.put(name, Values.isFunction(value)));
    return areFunctions;
  }

  /** A value's own and inherited fields whose keys are names. Nothing here can collect. */
  private static Map<String, Long> fields(Heap heap, long value) {
    Map<String, Long> fields = new HashMap<>();
    long object = value;
    for (int step = 0; step < MAX_CHAIN && object != NIL; step++) {
      int position =
          Values.isTable(object)
              ? TableTraversal.firstEntryFrom(heap, object, 0)
              : TableTraversal.END;
      while (position != TableTraversal.END) {
        long key = TableTraversal.keyAt(heap, object, position);
        if (Values.isString(key) && Strings.toText(heap, key).matches("[A-Za-z_]\\w*")) {
          fields.putIfAbsent(
              Strings.toText(heap, key), TableTraversal.valueAt(heap, object, position));
        }
        position = TableTraversal.firstEntryFrom(heap, object, position + 1);
      }
      object = Metatables.handler(heap, object, Metatables.INDEX);
    }
    return fields;
  }
}
