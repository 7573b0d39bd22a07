package dev.jlua.suite.embedding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.jlua.Lua;
import dev.jlua.LuaException;
import dev.jlua.LuaScriptEngineFactory;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntBinaryOperator;
import javax.script.Bindings;
import javax.script.Compilable;
import javax.script.CompiledScript;
import javax.script.Invocable;
import javax.script.ScriptContext;
import javax.script.ScriptEngine;
import javax.script.ScriptEngineManager;
import javax.script.ScriptException;
import javax.script.SimpleBindings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScriptEngineTest {
  private final ScriptEngineManager manager = new ScriptEngineManager(new WithoutPeers());
  private final ScriptEngine engine = manager.getEngineByName("lua");

  public interface Shape {
    double area();

    String name(int number);
  }

  @Test
  void bindingsAreTheGlobals() throws ScriptException {
    engine.put("x", 20);
    assertThat(engine.eval(new StringReader("y = x + 1 return y * 2"))).isEqualTo(42.0);
    Bindings bindings = engine.getBindings(ScriptContext.ENGINE_SCOPE);
    assertThat(new HashMap<>(bindings)).isEqualTo(Map.of("x", 20.0, "y", 21.0));
    bindings.clear();
    assertThat(engine.eval("return type(x)")).isEqualTo("nil");
  }

  @Test
  void eachSetOfBindingsIsAStateOfItsOwn() throws ScriptException {
    engine.eval("x = 1 string.x = 1");
    assertThat(engine.eval("return x or string.x", engine.createBindings())).isNull();
    assertThat(engine.eval("return x or string.x", new SimpleBindings())).isNull();
  }

  @Test
  void theHostsOwnBindingsAreKeptInStep() throws ScriptException {
    List<Integer> list = new ArrayList<>(List.of(1));
    Bindings bindings = new SimpleBindings(new HashMap<>(Map.of("list", list, "gone", 1, "n", 1)));
    engine.eval(
        "count, gone = #list + n, nil function next_count() return count + #list end", bindings);
    assertThat(bindings)
        .containsEntry("count", 2.0)
        .containsEntry("n", 1)
        .doesNotContainKey("gone");
    assertThat(bindings.get("list")).isSameAs(list);
    list.add(2);
    bindings.remove("n");
    assertThat(engine.eval("return n or next_count()", bindings)).isEqualTo(4.0);
  }

  @Test
  void theGlobalScopeShowsThrough() throws ScriptException {
    manager.put("shared", "outer");
    assertThat(engine.eval("local before = shared shared = 'inner' return before .. shared"))
        .isEqualTo("outerinner");
    assertThat(manager.get("shared")).isEqualTo("outer");
  }

  @Test
  void theContextHasTheStreams() throws ScriptException {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    engine.getContext().setReader(new StringReader("é😀\nnext"));
    engine.getContext().setWriter(out);
    engine.getContext().setErrorWriter(err);
    engine.eval(
        "for byte in io.read():gmatch('.') do io.write(byte) io.flush() end io.stderr:write(io.read())");
    String text = "\"é\"\\\n1')";
    engine.eval(engine.getFactory().getProgram(engine.getFactory().getOutputStatement(text)));
    assertThat(out).hasToString("é😀" + text + "\n");
    assertThat(err).hasToString("next");
  }

  @Test
  void aCompiledScriptRunsWithAnyBindings() throws ScriptException {
    CompiledScript script = ((Compilable) engine).compile("n = (n or 0) + 1 return n");
    assertThat(List.of(script.eval(), script.eval(), script.eval(engine.createBindings())))
        .containsExactly(1.0, 2.0, 1.0);
  }

  @Test
  void functionsMethodsAndInterfacesCanBeInvoked() throws Exception {
    Invocable invocable = (Invocable) engine;
    Object square =
        engine.eval(
            """
        function add(a, b) return a + b end
        return {side = 3, area = function(self) return self.side ^ 2 end, name = function(self, n) return n end}
        """);
    assertThat(invocable.invokeFunction("add", 1, 2)).isEqualTo(3.0);
    assertThat(invocable.invokeMethod(square, "area")).isEqualTo(9.0);
    assertThat(invocable.getInterface(square, Shape.class).name(4)).isEqualTo("4");
    assertThat(invocable.getInterface(Shape.class)).isNull();
    engine.eval("function applyAsInt(a, b) return a * b end");
    assertThat(invocable.getInterface(IntBinaryOperator.class).applyAsInt(6, 7)).isEqualTo(42);
    assertThatThrownBy(() -> invocable.invokeFunction("absent"))
        .isInstanceOf(NoSuchMethodException.class);
    assertThatThrownBy(() -> invocable.invokeFunction("add")).isInstanceOf(ScriptException.class);
    assertThatIllegalArgumentException().isThrownBy(() -> invocable.invokeMethod("text", "len"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"\nerror('x')", "\nx = = 1"})
  void anErrorHasItsFileAndLine(String source) {
    engine.put(ScriptEngine.FILENAME, "rules.lua");
    ScriptException failure =
        catchThrowableOfType(ScriptException.class, () -> engine.eval(source));
    assertThat(failure.getFileName() + ":" + failure.getLineNumber()).isEqualTo("rules.lua:2");
    assertThat(failure).hasCauseInstanceOf(LuaException.class);
  }

  @Test
  void aFactoryCanHaveLimits() throws ScriptException {
    ScriptEngine limited =
        new LuaScriptEngineFactory(Lua.builder().sandbox().maxSteps(1000)).getScriptEngine();
    assertThat(limited.eval("return io", new SimpleBindings())).isNull();
    assertThatThrownBy(() -> limited.eval("while true do end")).hasMessageContaining("step limit");
  }
}
