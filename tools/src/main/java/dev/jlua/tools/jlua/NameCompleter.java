package dev.jlua.tools.jlua;

import dev.jlua.vm.tooling.CommandState;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Finishes names for the interactive mode. It only reads tables, and so runs no Lua code. */
final class NameCompleter {
  private static final String KEYWORDS =
      "and break do else elseif end false for function if in local nil not or repeat return then true until while";

  private NameCompleter() {}

  /** The ways to finish a name such as {@code string.fo} or {@code file:}, each in full. */
  static List<String> of(CommandState state, String name) {
    int split = Math.max(name.lastIndexOf('.'), name.lastIndexOf(':')) + 1;
    List<String> keys = List.of();
    Set<String> names = new TreeSet<>();
    if (split == 0) {
      names.addAll(List.of(KEYWORDS.split(" ")));
    } else {
      keys = List.of(name.substring(0, split - 1).split("\\.", -1));
    }
    boolean methodsOnly = name.startsWith(":", split - 1);
    for (Map.Entry<String, Boolean> field : state.fieldsAt(keys).entrySet()) {
      if (!methodsOnly || field.getValue()) {
        names.add(field.getKey());
      }
    }
    String owner = name.substring(0, split);
    return names.stream().map(owner::concat).filter(full -> full.startsWith(name)).toList();
  }
}
