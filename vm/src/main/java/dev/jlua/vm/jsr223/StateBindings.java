package dev.jlua.vm.jsr223;

import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import javax.script.Bindings;
import org.jspecify.annotations.Nullable;

/**
 * Bindings that are the globals of a state. Their methods take the state's monitor, because engines
 * on many threads may have these bindings as their global scope.
 */
final class StateBindings extends AbstractMap<String, @Nullable Object>
    implements Bindings, AutoCloseable {
  /** Names such as {@code ScriptEngine.ARGV}, whose values the engine needs as they were given. */
  private static final String RESERVED_PREFIX = "javax.script.";

  final EngineState state;

  /** The states in which engines with other settings run these bindings. */
  final MirrorSet mirrors = new MirrorSet(this);

  private final Map<String, Object> reserved = new ConcurrentHashMap<>();

  StateBindings(EngineState state) {
    this.state = state;
  }

  @Override
  public @Nullable Object get(@Nullable Object key) {
    String name = checked(key);
    if (name.startsWith(RESERVED_PREFIX)) {
      return reserved.get(name);
    }
    synchronized (state) {
      return state.globals.rawGet(name);
    }
  }

  @Override
  public boolean containsKey(@Nullable Object key) {
    String name = checked(key);
    if (name.startsWith(RESERVED_PREFIX)) {
      return reserved.containsKey(name);
    }
    Object value = get(name);
    EngineState.release(value);
    return value != null;
  }

  @Override
  public @Nullable Object put(String name, @Nullable Object value) {
    synchronized (state) {
      Object old = get(name);
      store(name, value, new ValueTransfer(state));
      return old;
    }
  }

  /** A table that two of the values share is copied once. */
  @Override
  public void putAll(Map<? extends String, ? extends @Nullable Object> others) {
    Map<String, @Nullable Object> entries = new HashMap<>(others);
    synchronized (state) {
      ValueTransfer transfer = new ValueTransfer(state);
      entries.forEach((name, value) -> store(checked(name), value, transfer));
    }
  }

  private void store(String name, @Nullable Object value, ValueTransfer transfer) {
    if (name.equals(MirrorSet.KEY)) {
      return;
    }
    state.variables.set(name, value, transfer);
    if (value == null) {
      reserved.remove(name);
    } else if (name.startsWith(RESERVED_PREFIX)) {
      reserved.put(name, value);
    }
  }

  @Override
  public @Nullable Object remove(@Nullable Object key) {
    String name = checked(key);
    synchronized (state) {
      Object old = get(name);
      reserved.remove(name);
      if (state.variables.isBuiltIn(name, old)) {
        state.variables.erase(name);
      } else if (old != null) {
        state.variables.remove(name);
      }
      return old;
    }
  }

  @Override
  public Set<Map.Entry<String, @Nullable Object>> entrySet() {
    return new Entries();
  }

  /** Closes the state, which runs its finalizers and closes its files. */
  @Override
  public void close() {
    state.close();
  }

  private Map<String, Object> snapshot() {
    synchronized (state) {
      Map<String, Object> entries = new LinkedHashMap<>(state.variables.list());
      entries.putAll(reserved);
      return entries;
    }
  }

  /** Throws what {@link Bindings} prescribes. */
  private static String checked(@Nullable Object key) {
    String name = (String) Objects.requireNonNull(key, "a binding's name cannot be null");
    if (name.isEmpty()) {
      throw new IllegalArgumentException("a binding's name cannot be empty");
    }
    return name;
  }

  /** An iterator sees the entries as they were when it was made; its changes reach the state. */
  private final class Entries extends AbstractSet<Map.Entry<String, @Nullable Object>> {
    @Override
    public int size() {
      return snapshot().size();
    }

    @Override
    public Iterator<Map.Entry<String, @Nullable Object>> iterator() {
      Iterator<Map.Entry<String, Object>> entries = snapshot().entrySet().iterator();
      return new Iterator<>() {
        private @Nullable String last;

        @Override
        public boolean hasNext() {
          return entries.hasNext();
        }

        @Override
        public Map.Entry<String, @Nullable Object> next() {
          Map.Entry<String, Object> entry = entries.next();
          last = entry.getKey();
          return new Variable(entry.getKey(), entry.getValue());
        }

        @Override
        public void remove() {
          // This throws if there is no current entry.
          entries.remove();
          StateBindings.this.remove(last);
        }
      };
    }
  }

  @SuppressWarnings("serial") // Like the bindings, an entry cannot be stored.
  private final class Variable extends SimpleEntry<String, @Nullable Object> {
    Variable(String name, Object value) {
      super(name, value);
    }

    @Override
    public @Nullable Object setValue(@Nullable Object value) {
      put(getKey(), value);
      return super.setValue(value);
    }
  }
}
