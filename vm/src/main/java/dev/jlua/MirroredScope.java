package dev.jlua;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import javax.script.Bindings;
import javax.script.ScriptContext;
import org.jspecify.annotations.Nullable;

/**
 * The state behind bindings that the host made, such as {@code SimpleBindings}. What the host has
 * changed is copied in before a script runs, and what the script has changed is copied out after.
 */
final class MirroredScope {
  private final EngineScope scope;

  /** Both sides as they were when the last script ended. */
  private Map<String, @Nullable Object> inJava = new HashMap<>();

  private Map<String, @Nullable Object> inLua = new HashMap<>();

  MirroredScope(EngineScope scope) {
    this.scope = scope;
  }

  <T extends @Nullable Object> T within(
      ScriptContext context, Bindings bindings, Function<EngineScope, T> work) {
    copyIn(bindings);
    try {
      return scope.within(context, work);
    } finally {
      copyOut(bindings);
    }
  }

  private void copyIn(Bindings bindings) {
    for (String name : inJava.keySet()) {
      if (!bindings.containsKey(name)) {
        scope.globals.rawSet(name, null);
      }
    }
    for (Map.Entry<String, Object> entry : bindings.entrySet()) {
      Object value = entry.getValue();
      // The host may have changed a container in place, so each run gets a new copy of it.
      if (!entry.getKey().equals(Engine.SCOPE_KEY)
          && (!(value instanceof LuaHandle) || value != inJava.get(entry.getKey()))) {
        scope.globals.rawSet(entry.getKey(), value);
      }
    }
    inLua = new HashMap<>(scope);
  }

  private void copyOut(Bindings bindings) {
    Map<String, @Nullable Object> now = new HashMap<>(scope);
    now.remove("");
    now.remove(Engine.SCOPE_KEY);
    for (String name : inLua.keySet()) {
      if (!now.containsKey(name) && !name.isEmpty() && !name.equals(Engine.SCOPE_KEY)) {
        bindings.remove(name);
      }
    }
    for (Map.Entry<String, @Nullable Object> entry : now.entrySet()) {
      if (!Objects.deepEquals(entry.getValue(), inLua.get(entry.getKey()))) {
        bindings.put(entry.getKey(), entry.getValue());
      }
    }
    inJava = new HashMap<>(bindings);
  }
}
