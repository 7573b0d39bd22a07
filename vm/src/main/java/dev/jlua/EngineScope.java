package dev.jlua;

import dev.jlua.vm.api.ContextStreams;
import java.util.AbstractMap;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import javax.script.Bindings;
import javax.script.ScriptContext;
import org.jspecify.annotations.Nullable;

/**
 * Bindings that are the globals of a state. The standard globals can be read by name, but are not
 * listed. The sets and collections that this gives are copies, and cannot be changed.
 */
final class EngineScope extends AbstractMap<String, @Nullable Object> implements Bindings {
  final Lua lua;
  final LuaTable globals;

  private final ContextStreams streams = new ContextStreams();
  private final Set<Object> standardNames;
  private boolean seesGlobalScope;

  EngineScope(LuaBuilder model) {
    lua =
        new LuaBuilder(model)
            .input(streams.input())
            .output(streams.output(false))
            .errorOutput(streams.output(true))
            .build();
    globals = lua.globals();
    standardNames = new HashSet<>(globals.keys());
  }

  /** Does work with a context's streams and global scope. */
  <T extends @Nullable Object> T within(ScriptContext context, Function<EngineScope, T> work) {
    Bindings shared = context.getBindings(ScriptContext.GLOBAL_SCOPE);
    if (!seesGlobalScope && shared != null && !shared.isEmpty()) {
      seesGlobalScope = true;
      // A script that has its own metatable there has chosen what missing globals mean.
      if (globals.metatable() == null) {
        globals.setMetatable(lua.newTable().define("__index", this::fromGlobalScope));
      }
    }
    ScriptContext outer = streams.use(context);
    try {
      return work.apply(this);
    } finally {
      streams.use(outer);
    }
  }

  private @Nullable Object fromGlobalScope(Arguments arguments) {
    ScriptContext context = streams.context();
    Bindings shared = context == null ? null : context.getBindings(ScriptContext.GLOBAL_SCOPE);
    return shared != null && arguments.get(2) instanceof String name && !name.isEmpty()
        ? shared.get(name)
        : null;
  }

  @Override
  public @Nullable Object get(@Nullable Object key) {
    return globals.rawGet(checked(key));
  }

  @Override
  public boolean containsKey(@Nullable Object key) {
    Object value = get(key);
    if (value instanceof LuaHandle handle) {
      handle.close();
    }
    return value != null;
  }

  @Override
  public @Nullable Object put(String name, @Nullable Object value) {
    Object old = get(name);
    globals.rawSet(name, value);
    return old;
  }

  @Override
  public @Nullable Object remove(@Nullable Object key) {
    return put(checked(key), null);
  }

  @Override
  public void clear() {
    keySet().forEach(name -> globals.rawSet(name, null));
  }

  @Override
  public Set<Map.Entry<String, @Nullable Object>> entrySet() {
    Map<String, @Nullable Object> entries = new LinkedHashMap<>();
    for (Object key : globals.keys()) {
      if (key instanceof String name && !standardNames.contains(name)) {
        entries.put(name, globals.rawGet(name));
      }
    }
    return Collections.unmodifiableMap(entries).entrySet();
  }

  /** Throws what {@link Bindings} prescribes. */
  private static String checked(@Nullable Object key) {
    String name = (String) Objects.requireNonNull(key, "a binding's name cannot be null");
    if (name.isEmpty()) {
      throw new IllegalArgumentException("a binding's name cannot be empty");
    }
    return name;
  }
}
