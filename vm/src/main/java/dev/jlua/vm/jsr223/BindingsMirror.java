package dev.jlua.vm.jsr223;

import dev.jlua.LuaHandle;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import javax.script.Bindings;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a state's globals in step with bindings that are not those globals, such as {@code
 * SimpleBindings}. The bindings are copied in before a script runs, and what the script has changed
 * is copied out after, as far as the bindings allow it.
 */
final class BindingsMirror {
  final MirrorSet siblings;

  private final EngineState state;

  /** The names that the bindings had when the two sides were last in step. */
  private Set<String> names = Set.of();

  /** The globals at that time. These handles are never given to the host. */
  private Map<String, Object> inLua = Map.of();

  /** The handles that the bindings got from a script, as the bindings give them back. */
  private final Map<String, LuaHandle> handedOut = new HashMap<>();

  private int depth;

  BindingsMirror(EngineState state, MirrorSet siblings) {
    this.state = state;
    this.siblings = siblings;
  }

  void enter() {
    if (depth > 0) {
      copyOut();
    }
    copyIn();
    depth++;
  }

  void leave() {
    depth--;
    copyOut();
  }

  private void copyIn() {
    Map<String, @Nullable Object> bindings = new HashMap<>(siblings.bindings);
    bindings.remove(MirrorSet.KEY);
    for (String name : names) {
      if (!bindings.containsKey(name)) {
        state.variables.remove(name);
      }
    }
    handedOut.entrySet().removeIf(entry -> !entry.getValue().equals(bindings.get(entry.getKey())));
    ValueTransfer transfer = new ValueTransfer(state);
    for (Map.Entry<String, @Nullable Object> entry : bindings.entrySet()) {
      // The host may have changed a container in place, so each run gets a new copy of it.
      Object value = entry.getValue();
      boolean isKnown = value != null && Objects.deepEquals(value, inLua.get(entry.getKey()));
      if (!isKnown && !handedOut.containsKey(entry.getKey())) {
        state.variables.set(entry.getKey(), value, transfer);
      }
    }
    names = bindings.keySet();
    noteGlobals();
  }

  private void copyOut() {
    Bindings bindings = siblings.bindings;
    Map<String, Object> now = state.variables.list();
    Set<String> mirrored = new HashSet<>(names);
    try {
      for (String name : inLua.keySet()) {
        if (!now.containsKey(name)) {
          bindings.remove(name);
          mirrored.remove(name);
          handedOut.remove(name);
        }
      }
      for (Map.Entry<String, Object> entry : now.entrySet()) {
        if (Objects.deepEquals(entry.getValue(), inLua.get(entry.getKey()))) {
          EngineState.release(entry.getValue());
        } else if (handOut(entry.getKey(), entry.getValue())) {
          mirrored.add(entry.getKey());
        }
      }
    } catch (UnsupportedOperationException unmodifiable) {
      // The script's changes stay in its state.
    }
    names = mirrored;
    noteGlobals();
  }

  /** Puts a value into the bindings, and says whether they took it. */
  private boolean handOut(String name, Object value) {
    Bindings bindings = siblings.bindings;
    bindings.put(name, value);
    Object stored = bindings.get(name);
    handedOut.remove(name);
    if (value instanceof LuaHandle && stored instanceof LuaHandle handle) {
      handedOut.put(name, handle);
    }
    return stored != null;
  }

  private void noteGlobals() {
    inLua.values().forEach(EngineState::release);
    inLua = state.variables.list();
  }

  /** Takes the state's handles out of the bindings, which another engine may go on to use. */
  void withdraw() {
    Bindings bindings = siblings.bindings;
    if (!(bindings instanceof StateBindings)) {
      handedOut.forEach(bindings::remove);
    }
    handedOut.clear();
  }
}
