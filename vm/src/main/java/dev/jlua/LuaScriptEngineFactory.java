package dev.jlua;

import dev.jlua.vm.api.Version;
import java.nio.charset.StandardCharsets;
import java.util.List;
import javax.script.ScriptEngine;
import javax.script.ScriptEngineFactory;
import org.jspecify.annotations.Nullable;

/**
 * Makes {@code javax.script} engines, which are also {@code Compilable} and {@code Invocable}. A
 * {@code ScriptEngineManager} finds it by the name {@code lua}.
 *
 * <p>Each set of engine-scope bindings is the globals of a state of its own. The context's reader
 * and writers are the standard streams. An engine admits one thread at a time.
 */
public final class LuaScriptEngineFactory implements ScriptEngineFactory {
  private final LuaBuilder builder;

  /** Makes a factory whose states have all standard libraries and no limits. */
  public LuaScriptEngineFactory() {
    this(Lua.builder());
  }

  /** Makes a factory whose states are as the builder now describes them, streams aside. */
  public LuaScriptEngineFactory(LuaBuilder builder) {
    this.builder = new LuaBuilder(builder);
  }

  @Override
  public ScriptEngine getScriptEngine() {
    return new Engine(this, builder);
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
    return object + ":" + method + "(" + String.join(", ", arguments) + ")";
  }

  /** Returns a statement that prints the text as it is, whatever characters it has. */
  @Override
  public String getOutputStatement(String text) {
    StringBuilder statement = new StringBuilder("print(\"");
    for (byte single : text.getBytes(StandardCharsets.UTF_8)) {
      if (single < ' ' || single == '"' || single == '\\') {
        statement.append('\\').append(String.valueOf(1000 + (single & 0xff)), 1, 4);
      } else {
        statement.append((char) single);
      }
    }
    return statement.append("\")").toString();
  }

  @Override
  public String getProgram(String... statements) {
    return String.join(";\n", statements);
  }
}
