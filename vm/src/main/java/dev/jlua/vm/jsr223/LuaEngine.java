package dev.jlua.vm.jsr223;

import dev.jlua.LuaBuilder;
import dev.jlua.LuaException;
import dev.jlua.LuaFunction;
import dev.jlua.LuaScript;
import dev.jlua.LuaTable;
import dev.jlua.LuaValues;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.script.AbstractScriptEngine;
import javax.script.Bindings;
import javax.script.Compilable;
import javax.script.CompiledScript;
import javax.script.Invocable;
import javax.script.ScriptContext;
import javax.script.ScriptEngine;
import javax.script.ScriptEngineFactory;
import javax.script.ScriptException;
import org.jspecify.annotations.Nullable;

/** Runs scripts and calls functions, in the state that belongs to a context's engine scope. */
public final class LuaEngine extends AbstractScriptEngine
    implements Compilable, Invocable, AutoCloseable {
  private static final Set<String> OBJECT_METHODS = Set.of("equals/1", "hashCode/0", "toString/0");

  private final ScriptEngineFactory factory;
  private final StateRegistry states;
  private final LuaBuilder.Dialect dialect;

  /**
   * Makes an engine.
   *
   * @param settings gives a new builder for each state. Engines may run each other's states only if
   *     they have the same instance.
   */
  public LuaEngine(ScriptEngineFactory factory, Supplier<LuaBuilder> settings) {
    this.factory = factory;
    dialect = settings.get().dialect();
    states = new StateRegistry(settings);
    context.setBindings(createBindings(), ScriptContext.ENGINE_SCOPE);
  }

  @Override
  public ScriptEngineFactory getFactory() {
    return factory;
  }

  @Override
  public Bindings createBindings() {
    return new StateBindings(states.create());
  }

  /** Closes the states that this engine has made, which runs their finalizers and closes files. */
  @Override
  public void close() {
    states.close();
  }

  @Override
  public @Nullable Object eval(String source, ScriptContext given) throws ScriptException {
    boolean reachesGlobals = GlobalScopeView.mayReachGlobalsTable(source);
    return evaluate(given, reachesGlobals, state -> state.lua.load(source, fileName(given)));
  }

  @Override
  public @Nullable Object eval(Reader reader, ScriptContext given) throws ScriptException {
    return eval(read(reader), given);
  }

  @Override
  public CompiledScript compile(String source) throws ScriptException {
    boolean reachesGlobals = GlobalScopeView.mayReachGlobalsTable(source);
    LuaScript script;
    try {
      script = LuaScript.compile(source, fileName(context), dialect);
    } catch (LuaException failure) {
      throw translate(failure);
    }
    return new CompiledScript() {
      @Override
      public @Nullable Object eval(ScriptContext given) throws ScriptException {
        return evaluate(given, reachesGlobals, state -> state.lua.load(script));
      }

      @Override
      public ScriptEngine getEngine() {
        return LuaEngine.this;
      }
    };
  }

  @Override
  public CompiledScript compile(Reader reader) throws ScriptException {
    return compile(read(reader));
  }

  private @Nullable Object evaluate(
      ScriptContext given, boolean reachesGlobals, Function<EngineState, LuaFunction> loading)
      throws ScriptException {
    try {
      EngineState state = stateOf(given);
      if (reachesGlobals) {
        state.globalScope.expectOtherMetatable();
      }
      return state.within(
          given,
          () -> {
            try (LuaFunction chunk = loading.apply(state)) {
              return chunk.call(new ValueTransfer(state).copyAll(argumentsOf(given))).get(1);
            }
          });
    } catch (LuaException failure) {
      throw translate(failure);
    }
  }

  private static @Nullable Object[] argumentsOf(ScriptContext given) {
    Object arguments = given.getAttribute(ARGV);
    if (arguments instanceof Collection<?> list) {
      return list.toArray();
    }
    return arguments instanceof Object[] array ? array : new Object[0];
  }

  @Override
  public @Nullable Object invokeFunction(String name, @Nullable Object... arguments)
      throws ScriptException, NoSuchMethodException {
    return invoke(null, name, arguments);
  }

  /** The call is {@code table:name(arguments)}. */
  @Override
  public @Nullable Object invokeMethod(Object table, String name, @Nullable Object... arguments)
      throws ScriptException, NoSuchMethodException {
    return invoke(asTable(table), name, arguments);
  }

  @Override
  public <T> @Nullable T getInterface(Class<T> type) {
    return implement(null, type);
  }

  @Override
  public <T> @Nullable T getInterface(Object table, Class<T> type) {
    return implement(asTable(table), type);
  }

  private @Nullable Object invoke(
      @Nullable LuaTable self, String name, @Nullable Object @Nullable [] arguments)
      throws ScriptException, NoSuchMethodException {
    Objects.requireNonNull(name);
    LuaValues results;
    try {
      results = call(self, name, arguments == null ? new Object[0] : arguments);
    } catch (LuaException failure) {
      throw translate(failure);
    }
    if (results == null) {
      throw new NoSuchMethodException(noFunction(name));
    }
    return results.get(1);
  }

  private <T> @Nullable T implement(@Nullable LuaTable self, @Nullable Class<T> type) {
    if (type == null || !type.isInterface()) {
      throw new IllegalArgumentException(type + " is not an interface");
    }
    Set<String> names = abstractMethodsOf(type);
    EngineState state = stateOf(context);
    LuaTable holder = self == null ? state.globals : self;
    if (!state.within(context, () -> names.stream().allMatch(name -> hasFunction(holder, name)))) {
      return null;
    }
    if (!state.owns(holder)) {
      return holder.as(type);
    }
    // Each call goes through the engine, so that it has the context of its own moment.
    LuaTable relay = state.lua.newTable();
    for (String name : names) {
      relay.define(
          name,
          arguments -> {
            Object[] given = arguments.toList().subList(1, arguments.size()).toArray();
            LuaValues results = call(self, name, given);
            if (results == null) {
              throw new LuaException(noFunction(name));
            }
            return LuaValues.of(new ValueTransfer(state).copyAll(results.toList().toArray()));
          });
    }
    return relay.as(type);
  }

  private static Set<String> abstractMethodsOf(Class<?> type) {
    Set<String> names = new HashSet<>();
    for (Method method : type.getMethods()) {
      if (Modifier.isAbstract(method.getModifiers())
          && !OBJECT_METHODS.contains(method.getName() + "/" + method.getParameterCount())) {
        names.add(method.getName());
      }
    }
    return names;
  }

  private static boolean hasFunction(LuaTable holder, String name) {
    Object found = holder.get(name);
    EngineState.release(found);
    return found instanceof LuaFunction;
  }

  /** Calls a global function or a method; returns null if there is none of that name. */
  private @Nullable LuaValues call(
      @Nullable LuaTable self, String name, @Nullable Object[] arguments) {
    EngineState state = stateOf(context);
    return state.within(
        context,
        () -> {
          Object found = (self == null ? state.globals : self).get(name);
          try {
            return found instanceof LuaFunction function
                ? function.call(withSelf(state, self, arguments))
                : null;
          } finally {
            EngineState.release(found);
          }
        });
  }

  private static @Nullable Object[] withSelf(
      EngineState state, @Nullable LuaTable self, @Nullable Object[] arguments) {
    List<@Nullable Object> all = new ArrayList<>();
    if (self != null) {
      all.add(self);
    }
    // A table of other bindings runs its methods in its own state.
    ValueTransfer transfer = self == null || state.owns(self) ? new ValueTransfer(state) : null;
    for (Object argument : arguments) {
      all.add(transfer == null ? argument : transfer.copy(argument));
    }
    return all.toArray();
  }

  private EngineState stateOf(ScriptContext given) {
    return states.stateOf(given.getBindings(ScriptContext.ENGINE_SCOPE));
  }

  private static String noFunction(String name) {
    return "there is no Lua function '" + name + "'";
  }

  private static LuaTable asTable(@Nullable Object object) {
    if (object instanceof LuaTable table) {
      return table;
    }
    String got = object == null ? "null" : object.getClass().getSimpleName();
    throw new IllegalArgumentException("a Lua table expected, got " + got);
  }

  private static String fileName(ScriptContext given) {
    Object name = given.getAttribute(FILENAME);
    return name == null ? "script" : name.toString();
  }

  private static String read(Reader reader) throws ScriptException {
    try {
      StringWriter text = new StringWriter();
      reader.transferTo(text);
      return text.toString();
    } catch (IOException failure) {
      throw new ScriptException(failure);
    } catch (OutOfMemoryError jvmIsFull) {
      throw new ScriptException("not enough memory to read the script");
    }
  }

  private static ScriptException translate(LuaException failure) {
    int line = failure.line() > 0 ? failure.line() : -1;
    ScriptException translated = new ScriptException(failure.getMessage(), failure.file(), line);
    translated.initCause(failure);
    return translated;
  }
}
