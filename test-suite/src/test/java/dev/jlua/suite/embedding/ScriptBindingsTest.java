package dev.jlua.suite.embedding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jlua.Lua;
import dev.jlua.LuaScriptEngineFactory;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import javax.script.Bindings;
import javax.script.Invocable;
import javax.script.ScriptContext;
import javax.script.ScriptEngine;
import javax.script.ScriptEngineFactory;
import javax.script.ScriptException;
import javax.script.SimpleBindings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A test with the parameter {@code isOwn} runs with the engine's bindings and with the host's. */
class ScriptBindingsTest {
  private final ScriptEngineFactory factory = new LuaScriptEngineFactory();
  private final ScriptEngine engine = factory.getScriptEngine();
  private final ScriptEngine sandbox =
      new LuaScriptEngineFactory(Lua.builder().sandbox().maxSteps(100_000)).getScriptEngine();

  public interface NumberSource extends Supplier<List<Integer>> {}

  private Bindings bindings(boolean isOwn) {
    return isOwn ? engine.createBindings() : new SimpleBindings();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aSandboxNeverRunsInTheStateOfAnOpenEngine(boolean isOwn) throws ScriptException {
    Bindings used = bindings(isOwn);
    engine.eval(
        "n, env, system, out = 1, os.getenv, os, io.stdout function get() return n end", used);
    assertThat(sandbox.eval("return n + 1", used)).isEqualTo(2.0);
    assertThat(sandbox.eval("return io or os.execute or debug or out", used)).isNull();
    for (String call : List.of("env('PATH')", "system.getenv('PATH')", "get()")) {
      assertThatThrownBy(() -> sandbox.eval(call, used)).hasMessageContaining("other bindings");
    }
    assertThatThrownBy(() -> sandbox.eval("while true do end", used))
        .hasMessageContaining("step limit");
    sandbox.eval("n = 5 function own() return n end", used);
    assertThat(engine.eval("return get()", used)).isEqualTo(5.0);
    assertThat(sandbox.eval("return own()", used)).isEqualTo(5.0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anOpenGlobalScopeGivesASandboxOnlyData(boolean isOwn) throws ScriptException {
    Bindings shared = bindings(isOwn);
    engine.eval("limits, env = {size = 3}, os.getenv", shared);
    sandbox.setBindings(shared, ScriptContext.GLOBAL_SCOPE);
    assertThat(sandbox.eval("return io or debug or limits.size")).isEqualTo(3.0);
    assertThatThrownBy(() -> sandbox.eval("env('PATH')")).hasMessageContaining("other bindings");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void copyingBindingsSharesNothing(int kinds) throws ScriptException {
    Bindings original = bindings(kinds / 2 == 0);
    Bindings copy = bindings(kinds % 2 == 0);
    engine.eval(
        "t = setmetatable({n = 1}, {__index = {m = 2}}) t.t, u, string.x = t, t, 1", original);
    engine.eval("function own() return 'own' end", copy);
    copy.putAll(original);
    assertThat(engine.eval("t.n = t.n + t.m return t.t == u and not string.x and u.n", copy))
        .isEqualTo(3.0);
    assertThat(engine.eval("return own()", copy)).isEqualTo("own");
    assertThat(engine.eval("return t.n", original)).isEqualTo(1.0);
  }

  @Test
  void newWrappersOfOneMapAndEnginesOfOneKindShareAState() throws ScriptException {
    Map<String, Object> map = new HashMap<>();
    engine.eval("local n = 0 function count() n = n + 1 return n end", new SimpleBindings(map));
    assertThat(engine.eval("return count()", new SimpleBindings(map))).isEqualTo(1.0);
    ScriptEngine alike = new LuaScriptEngineFactory().getScriptEngine();
    assertThat(alike.eval("return count()", new SimpleBindings(map))).isEqualTo(2.0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void argvIsTheScriptsArguments(boolean isOwn) throws ScriptException {
    Object[] arguments = {"a", 2};
    engine.setBindings(bindings(isOwn), ScriptContext.ENGINE_SCOPE);
    engine.put(ScriptEngine.ARGV, arguments);
    assertThat(engine.eval("return table.concat({...}, '+')")).isEqualTo("a+2");
    assertThat(engine.get(ScriptEngine.ARGV)).isSameAs(arguments);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aGlobalScopeCanHoldTablesAndFunctions(boolean isOwn) throws ScriptException {
    Bindings shared = bindings(isOwn);
    engine.eval("base = {10} function map(t, f) return {f(t[1]) + base[1]} end", shared);
    engine.setBindings(shared, ScriptContext.GLOBAL_SCOPE);
    assertThat(engine.eval("return base[1] + map({2}, function(n) return n * n end)[1]"))
        .isEqualTo(24.0);
  }

  @Test
  void enginesOnManyThreadsCanShareAGlobalScope() throws ScriptException {
    Bindings shared = engine.createBindings();
    engine.eval("n, step = 0, {1} function add(k) n = n + k end", shared);
    List<CompletableFuture<Void>> runs = new ArrayList<>();
    for (int thread = 0; thread < 3; thread++) {
      ScriptEngine user = factory.getScriptEngine();
      user.setBindings(shared, ScriptContext.GLOBAL_SCOPE);
      Runnable run =
          () -> {
            try {
              user.eval("for i = 1, 500 do add(step[1]) end");
            } catch (ScriptException failure) {
              throw new AssertionError(failure);
            }
          };
      runs.add(CompletableFuture.runAsync(run, task -> new Thread(task).start()));
    }
    runs.forEach(CompletableFuture::join);
    assertThat(shared).containsEntry("n", 1500.0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "setmetatable(_G, {})",
        "setmetatable(getfenv(), {__index = function(_, k) error('undeclared ' .. k) end})",
        "local mt = getmetatable(_G) or {} mt.__index = error setmetatable(_G, mt)"
      })
  void theGlobalScopeShowsThroughAScriptsMetatable(String strict) throws ScriptException {
    Bindings shared = new SimpleBindings(new HashMap<>(Map.of("a", 1, "b", 2)));
    engine.setBindings(shared, ScriptContext.GLOBAL_SCOPE);
    assertThat(engine.eval(strict + " b = b + 1 return a")).isEqualTo(1.0);
    shared.put("a", 10);
    assertThat(engine.eval("return a + b")).isEqualTo(13.0);
    assertThat(engine.getBindings(ScriptContext.ENGINE_SCOPE)).containsOnlyKeys("b");
    assertThat(shared).containsEntry("b", 2);
    shared.remove("a");
    assertThat(engine.eval("return rawget(_G, 'a')")).isNull();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aBindingMayHaveTheNameOfABuiltIn(boolean isOwn) throws ScriptException {
    Bindings bindings = bindings(isOwn);
    bindings.put("type", "order");
    engine.eval("next, type = 2, type .. 's'", bindings);
    assertThat(new HashMap<>(bindings)).containsEntry("next", 2.0).containsEntry("type", "orders");
    bindings.remove("type");
    bindings.keySet().removeIf("next"::equals);
    assertThat(engine.eval("return type(next)", bindings)).isEqualTo("function");
    assertThat(bindings.keySet().toArray()).doesNotContain("type", "next");
  }

  @Test
  void aLibraryThatTheHostRemovesStaysAway() throws ScriptException {
    Bindings bindings = engine.getBindings(ScriptContext.ENGINE_SCOPE);
    bindings.remove("os");
    bindings.put("os", 1);
    bindings.clear();
    assertThat(engine.eval("return os")).isNull();
  }

  @Test
  void eachReaderKeepsItsOwnLeftovers() throws ScriptException {
    StringReader first = new StringReader("12 é rest\nsecond line");
    engine.getContext().setReader(first);
    assertThat(engine.eval("return io.read('*n')")).isEqualTo(12.0);
    engine.getContext().setReader(new StringReader("new"));
    assertThat(engine.eval("return io.read()")).isEqualTo("new");
    engine.getContext().setReader(first);
    assertThat(engine.eval("return io.read('*a')")).isEqualTo(" é rest\nsecond line");
  }

  @ParameterizedTest
  @ValueSource(strings = {"x = 1", "x = 1;", "x = 1 -- one", "x = 1; -- one", "x = math.abs(1)"})
  void statementsMakeAProgramHoweverTheyEnd(String first) throws ScriptException {
    String call = "--[[ ) ]] (function() x = x + 1 end)()";
    assertThat(engine.eval(factory.getProgram(first, "return x"))).isEqualTo(1.0);
    assertThat(engine.eval(factory.getProgram("", first, call, "", call, "return x;", "-- end")))
        .isEqualTo(3.0);
  }

  @Test
  void unmodifiableBindingsAreOnlyRead() throws Exception {
    Bindings fixed = new SimpleBindings(Collections.unmodifiableMap(Map.of("x", 1)));
    engine.setBindings(fixed, ScriptContext.ENGINE_SCOPE);
    assertThat(engine.eval("x = x + 1 function get() return x end return x")).isEqualTo(2.0);
    assertThat(((Invocable) engine).invokeFunction("get")).isEqualTo(1.0);
    assertThat(engine.eval("return y", new SimpleBindings(Map.of("y", 3)))).isEqualTo(3.0);
  }

  @Test
  void anInterfaceConvertsToItsGenericTypesAndKeepsBindingsInStep() throws ScriptException {
    engine.setBindings(new SimpleBindings(), ScriptContext.ENGINE_SCOPE);
    engine.eval("function get() return {n} end");
    NumberSource numbers = ((Invocable) engine).getInterface(NumberSource.class);
    engine.put("n", 4);
    assertThat(numbers.get()).containsExactly(4);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void closingTheEngineFlushesItsFiles(boolean isOwn, @TempDir Path folder) throws Exception {
    Bindings bindings = bindings(isOwn);
    bindings.put("name", folder.resolve("log").toString());
    engine.eval("log = io.open(name, 'w') log:write('kept')", bindings);
    ((AutoCloseable) engine).close();
    assertThat(folder.resolve("log")).hasContent("kept");
    assertThatIllegalStateException()
        .isThrownBy(() -> engine.eval("return 1"))
        .withMessage("this script engine is closed");
  }

  @Test
  void theHostsBindingsOutliveAnEngine() throws Exception {
    Bindings bindings = new SimpleBindings();
    engine.eval("n, t = 1, {}", bindings);
    ((AutoCloseable) engine).close();
    assertThat(factory.getScriptEngine().eval("return t or n", bindings)).isEqualTo(1.0);
  }
}
