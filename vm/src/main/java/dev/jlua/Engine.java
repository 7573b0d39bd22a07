package dev.jlua;

import dev.jlua.vm.interop.Types;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Objects;
import java.util.function.Function;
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

/** The {@code javax.script} engine. */
final class Engine extends AbstractScriptEngine implements Compilable, Invocable {
  /** Bindings that we did not make keep their state under this key. */
  static final String SCOPE_KEY = "jlua.scope";

  private final ScriptEngineFactory factory;
  private final LuaBuilder builder;

  Engine(ScriptEngineFactory factory, LuaBuilder builder) {
    super(new EngineScope(builder));
    this.factory = factory;
    this.builder = builder;
  }

  @Override
  public ScriptEngineFactory getFactory() {
    return factory;
  }

  @Override
  public Bindings createBindings() {
    return new EngineScope(builder);
  }

  @Override
  public @Nullable Object eval(String source, ScriptContext given) throws ScriptException {
    Objects.requireNonNull(source);
    return evaluate(given, scope -> run(scope.lua.load(source, fileName(given)), given));
  }

  @Override
  public @Nullable Object eval(Reader reader, ScriptContext given) throws ScriptException {
    return eval(read(reader), given);
  }

  @Override
  public CompiledScript compile(String source) throws ScriptException {
    LuaScript script;
    try {
      script = LuaScript.compile(source, fileName(context));
    } catch (LuaException failure) {
      throw translate(failure);
    }
    return new CompiledScript() {
      @Override
      public @Nullable Object eval(ScriptContext given) throws ScriptException {
        return evaluate(given, scope -> run(scope.lua.load(script), given));
      }

      @Override
      public ScriptEngine getEngine() {
        return Engine.this;
      }
    };
  }

  @Override
  public CompiledScript compile(Reader reader) throws ScriptException {
    return compile(read(reader));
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
    try {
      if (!hasFunction(self, Objects.requireNonNull(name))) {
        throw new NoSuchMethodException("there is no Lua function '" + name + "'");
      }
      return call(self, name, arguments == null ? new Object[0] : arguments).get(1);
    } catch (LuaException failure) {
      throw translate(failure);
    }
  }

  private <T> @Nullable T implement(@Nullable LuaTable self, @Nullable Class<T> type) {
    if (type == null || !type.isInterface()) {
      throw new IllegalArgumentException(type + " is not an interface");
    }
    for (Method method : type.getMethods()) {
      if (Modifier.isAbstract(method.getModifiers())
          && !Types.isObjectMethod(method)
          && !hasFunction(self, method.getName())) {
        return null;
      }
    }
    return type.cast(Callback.implement(type, (name, arguments) -> call(self, name, arguments)));
  }

  private boolean hasFunction(@Nullable LuaTable self, String name) {
    Object found = within(context, scope -> (self == null ? scope.globals : self).get(name));
    if (found instanceof LuaHandle handle) {
      handle.close();
    }
    return found instanceof LuaFunction;
  }

  private LuaValues call(@Nullable LuaTable self, String name, @Nullable Object[] arguments) {
    int skipped = self == null ? 0 : 1;
    @Nullable Object[] all = new Object[skipped + arguments.length];
    System.arraycopy(arguments, 0, all, skipped, arguments.length);
    if (self != null) {
      all[0] = self;
    }
    return within(
        context,
        scope -> {
          Object found = (self == null ? scope.globals : self).get(name);
          try (LuaFunction function = LuaValues.of(found).function(1)) {
            return function.call(all);
          }
        });
  }

  private static LuaValues run(LuaFunction chunk, ScriptContext given) {
    try (chunk) {
      return given.getAttribute(ARGV) instanceof Object[] arguments
          ? chunk.call(arguments)
          : chunk.call();
    }
  }

  private @Nullable Object evaluate(ScriptContext given, Function<EngineScope, LuaValues> work)
      throws ScriptException {
    try {
      return within(given, work).get(1);
    } catch (LuaException failure) {
      throw translate(failure);
    }
  }

  private <T extends @Nullable Object> T within(
      ScriptContext given, Function<EngineScope, T> work) {
    Bindings bindings = given.getBindings(ScriptContext.ENGINE_SCOPE);
    if (bindings instanceof EngineScope own) {
      return own.within(given, work);
    }
    if (!(bindings.get(SCOPE_KEY) instanceof MirroredScope)) {
      bindings.put(SCOPE_KEY, new MirroredScope(new EngineScope(builder)));
    }
    return ((MirroredScope) Objects.requireNonNull(bindings.get(SCOPE_KEY)))
        .within(given, bindings, work);
  }

  private static LuaTable asTable(@Nullable Object object) {
    if (object instanceof LuaTable table) {
      return table;
    }
    throw new IllegalArgumentException("a Lua table expected, got " + Coercion.typeName(object));
  }

  private static String fileName(ScriptContext given) {
    Object name = given.getAttribute(FILENAME);
    return name == null ? "script" : name.toString();
  }

  private static String read(Reader reader) throws ScriptException {
    StringWriter text = new StringWriter();
    try {
      reader.transferTo(text);
    } catch (IOException failure) {
      throw new ScriptException(failure);
    }
    return text.toString();
  }

  private static ScriptException translate(LuaException failure) {
    int line = failure.line() > 0 ? failure.line() : -1;
    ScriptException translated = new ScriptException(failure.getMessage(), failure.file(), line);
    translated.initCause(failure);
    return translated;
  }
}
