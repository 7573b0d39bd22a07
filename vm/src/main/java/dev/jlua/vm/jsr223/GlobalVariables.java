package dev.jlua.vm.jsr223;

import dev.jlua.LuaTable;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A state's globals as the host sees them. A built-in such as {@code type} is not listed. A
 * variable may take its name, and is then listed; when that is removed, the built-in is back.
 */
final class GlobalVariables {
  private final EngineState state;
  private final LuaTable globals;
  private final Map<Object, Object> builtIns;

  GlobalVariables(EngineState state, LuaTable globals) {
    this.state = state;
    this.globals = globals;
    builtIns = new HashMap<>(globals.entries());
  }

  /** Returns the variables that the host or a script has set. The caller owns the handles. */
  Map<String, Object> list() {
    Map<String, Object> listed = new LinkedHashMap<>();
    for (Map.Entry<Object, Object> entry : globals.entries().entrySet()) {
      if (entry.getKey() instanceof String name && isListed(name, entry.getValue())) {
        listed.put(name, entry.getValue());
      } else {
        EngineState.release(entry.getKey());
        EngineState.release(entry.getValue());
      }
    }
    return listed;
  }

  private boolean isListed(String name, Object value) {
    return !name.isEmpty() && !name.equals(MirrorSet.KEY) && !isBuiltIn(name, value);
  }

  boolean isBuiltIn(String name, @Nullable Object value) {
    return value != null && Objects.equals(builtIns.get(name), value);
  }

  /** Sets a variable. A table of another state is copied. */
  void set(String name, @Nullable Object value, ValueTransfer transfer) {
    globals.rawSet(name, transfer.copy(value));
  }

  void set(String name, @Nullable Object value) {
    set(name, value, new ValueTransfer(state));
  }

  /** Removes a variable, which uncovers the built-in of its name. */
  void remove(String name) {
    globals.rawSet(name, builtIns.get(name));
  }

  /** Takes a built-in away for good. */
  void erase(String name) {
    globals.rawSet(name, null);
    EngineState.release(builtIns.remove(name));
  }
}
