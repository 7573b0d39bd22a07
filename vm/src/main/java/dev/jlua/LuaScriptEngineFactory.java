package dev.jlua;

import dev.jlua.vm.host.setup.Version;
import dev.jlua.vm.jsr223.spi.EngineMaker;
import dev.jlua.vm.jsr223.spi.ProgramText;
import java.util.List;
import java.util.ServiceLoader;
import java.util.function.Supplier;
import javax.script.ScriptEngine;
import javax.script.ScriptEngineFactory;
import org.jspecify.annotations.Nullable;

/**
 * Makes {@code javax.script} engines, which are also {@code Compilable}, {@code Invocable} and
 * {@code AutoCloseable}. A {@code ScriptEngineManager} finds it by the name {@code lua}.
 *
 * <p>Each set of engine-scope bindings is the globals of a state of its own, which has the settings
 * of the engine's factory. The context's reader and writers are the standard streams. An engine
 * admits one thread at a time. Closing it closes its states, and so their files.
 */
public final class LuaScriptEngineFactory implements ScriptEngineFactory {
  /**
   * One instance for all default factories, so that their engines can use each other's bindings.
   */
  private static final Supplier<LuaBuilder> DEFAULT_SETTINGS = Lua::builder;

  private final Supplier<LuaBuilder> settings;

  /** Makes a factory whose states have all standard libraries and no limits. */
  public LuaScriptEngineFactory() {
    settings = DEFAULT_SETTINGS;
  }

  /** Makes a factory whose states are as the builder now describes them, streams aside. */
  public LuaScriptEngineFactory(LuaBuilder builder) {
    LuaBuilder model = new LuaBuilder(builder);
    settings = () -> new LuaBuilder(model);
  }

  @Override
  public ScriptEngine getScriptEngine() {
    EngineMaker<LuaBuilder> maker = Installed.MAKER;
    if (maker == null) {
      throw new IllegalStateException(
          "jlua's script engine cannot be found: a repackaged jar must keep the file"
              + (" META-INF/services/" + EngineMaker.class.getName()));
    }
    return maker.newEngine(this, settings);
  }

  @Override
  public String getEngineName() {
    return "jlua";
  }

  @Override
  public String getEngineVersion() {
    return Version.NUMBER;
  }

  @Override
  public List<String> getNames() {
    return List.of("lua", "Lua", "jlua");
  }

  @Override
  public List<String> getExtensions() {
    return List.of("lua");
  }

  @Override
  public List<String> getMimeTypes() {
    return List.of("text/x-lua", "application/x-lua");
  }

  @Override
  public String getLanguageName() {
    return "Lua";
  }

  @Override
  public String getLanguageVersion() {
    return "5.1";
  }

  @Override
  public @Nullable Object getParameter(String key) {
    return switch (key) {
      case ScriptEngine.NAME -> getNames().get(0);
      case ScriptEngine.ENGINE -> getEngineName();
      case ScriptEngine.ENGINE_VERSION -> getEngineVersion();
      case ScriptEngine.LANGUAGE -> getLanguageName();
      case ScriptEngine.LANGUAGE_VERSION -> getLanguageVersion();
      default -> null;
    };
  }

  @Override
  public String getMethodCallSyntax(String object, String method, String... arguments) {
    return ProgramText.methodCall(object, method, arguments);
  }

  /** Returns a statement that prints the text as it is, whatever characters it has. */
  @Override
  public String getOutputStatement(String text) {
    return ProgramText.printing(text);
  }

  @Override
  public String getProgram(String... statements) {
    return ProgramText.program(statements);
  }

  /** Looked up once, and not before an engine is wanted. */
  private static final class Installed {
    @SuppressWarnings("unchecked") // The service is not exported, and has one provider.
    static final @Nullable EngineMaker<LuaBuilder> MAKER =
        ServiceLoader.load(EngineMaker.class, EngineMaker.class.getClassLoader())
            .findFirst()
            .orElse(null);
  }
}
