package dev.jlua.vm.cli;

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
import java.util.Set;
import java.util.TreeSet;

/** Finishes names for the interactive mode. It only reads tables, and so runs no Lua code. */
final class Completions {
  private static final String KEYWORDS =
      "and break do else elseif end false for function if in local nil not or repeat return then true until while";

  /** How many {@code __index} tables to follow, since they can form a circle. */
  private static final int MAX_CHAIN = 20;

  private Completions() {}

  /** The ways to finish a name such as {@code string.fo} or {@code file:}, each in full. */
  static List<String> of(Vm vm, String name) {
    int split = Math.max(name.lastIndexOf('.'), name.lastIndexOf(':')) + 1;
    long object = vm.globals();
    Set<String> names = new TreeSet<>();
    if (split == 0) {
      names.addAll(List.of(KEYWORDS.split(" ")));
    } else {
      for (String part : name.substring(0, split - 1).split("\\.", -1)) {
        object = fields(vm.heap, object).getOrDefault(part, NIL);
      }
    }
    boolean methodsOnly = name.startsWith(":", split - 1);
    for (Map.Entry<String, Long> field : fields(vm.heap, object).entrySet()) {
      if (!methodsOnly || Values.isFunction(field.getValue())) {
        names.add(field.getKey());
      }
    }
    String owner = name.substring(0, split);
    return names.stream().map(owner::concat).filter(full -> full.startsWith(name)).toList();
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
