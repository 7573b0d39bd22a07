package dev.jlua.vm.jsr223;

import dev.jlua.Arguments;
import dev.jlua.LuaFunction;
import dev.jlua.LuaTable;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import javax.script.Bindings;
import javax.script.ScriptContext;
import org.jspecify.annotations.Nullable;

/**
 * Shows a context's global scope to scripts, behind the state's own globals.
 *
 * <p>An {@code __index} on the table of globals fetches a value when a script asks for it. But a
 * script may put its own metatable there, even in the middle of a run. In a state where that can
 * happen, the values are also lent: they are real globals for the length of each run, and those
 * that the script has not changed are then taken back. Lending copies values that may never be
 * read, and cannot tell when a script assigns a name the value it already had, so other states go
 * without it.
 */
final class GlobalScopeView {
  /** The names by which code gets hold of the table of globals, or brings in code that could. */
  private static final Pattern WAYS_TO_GLOBALS =
      Pattern.compile(
          "\\b(?:_G|getfenv|debug|package|module|require|dofile|load(?:file|string)?)\\b");

  private final EngineState state;
  private final Map<String, Object> lent = new HashMap<>();
  private @Nullable LuaFunction index;
  private boolean mayHaveOtherMetatable;

  GlobalScopeView(EngineState state) {
    this.state = state;
  }

  static boolean mayReachGlobalsTable(String source) {
    return WAYS_TO_GLOBALS.matcher(source).find();
  }

  /** Says that code is about to run that may replace the metatable of the globals. */
  void expectOtherMetatable() {
    mayHaveOtherMetatable = true;
  }

  /** Comes before a run. */
  void show(ScriptContext context) {
    Bindings shared = sharedBindings(context);
    if (shared == null || shared.isEmpty()) {
      return;
    }
    if (!installIndex() || mayHaveOtherMetatable) {
      for (String name : shared.keySet().toArray(new String[0])) {
        lend(shared, name);
      }
    }
  }

  /** Takes back what was lent, and says whether there was any. */
  boolean hide() {
    boolean hasLent = !lent.isEmpty();
    for (Map.Entry<String, Object> entry : lent.entrySet()) {
      Object now = state.globals.rawGet(entry.getKey());
      if (Objects.deepEquals(now, entry.getValue())) {
        state.globals.rawSet(entry.getKey(), null);
      }
      EngineState.release(now);
      EngineState.release(entry.getValue());
    }
    lent.clear();
    return hasLent;
  }

  private @Nullable Bindings sharedBindings(@Nullable ScriptContext context) {
    Bindings shared = context == null ? null : context.getBindings(ScriptContext.GLOBAL_SCOPE);
    return shared instanceof StateBindings own && own.state == state ? null : shared;
  }

  /**
   * Sets the {@code __index} unless a script has a metatable there; says whether it is in place.
   */
  private boolean installIndex() {
    if (index == null) {
      index = state.lua.newFunction(this::index);
    }
    try (LuaTable metatable = state.globals.metatable()) {
      if (metatable == null) {
        state.globals.setMetatable(state.lua.newTable().set("__index", index));
        return true;
      }
      Object present = metatable.rawGet("__index");
      boolean isOurs = index.equals(present);
      EngineState.release(present);
      return isOurs;
    }
  }

  private @Nullable Object index(Arguments arguments) {
    Bindings shared = sharedBindings(state.streams.context());
    return shared != null && arguments.get(2) instanceof String name ? fetch(shared, name) : null;
  }

  private void lend(Bindings shared, String name) {
    Object own = state.globals.rawGet(name);
    EngineState.release(own);
    if (own != null) {
      return;
    }
    try {
      state.globals.rawSet(name, fetch(shared, name));
    } catch (IllegalArgumentException | IllegalStateException unfitForLua) {
      // That must not fail a script which never reads it.
      return;
    }
    Object value = state.globals.rawGet(name);
    if (value != null) {
      lent.put(name, value);
    }
  }

  private @Nullable Object fetch(Bindings shared, String name) {
    if (name.isEmpty() || name.equals(MirrorSet.KEY)) {
      return null;
    }
    EngineState home = StateRegistry.existingState(shared, state.settings);
    ValueTransfer transfer =
        home == null || home == state || home.isClosed()
            ? new ValueTransfer(state)
            : new ValueTransfer(state, new ValueTransfer.Link(home, state));
    // Engines on other threads may be reading the same tables.
    synchronized (shared instanceof StateBindings own ? own.state : home == null ? state : home) {
      Object value = shared.get(name);
      // The libraries of the state behind the global scope are not among its bindings.
      return shared instanceof StateBindings own && own.state.variables.isBuiltIn(name, value)
          ? null
          : transfer.copy(value);
    }
  }
}
