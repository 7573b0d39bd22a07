package dev.jlua.suite.embedding;

import static dev.jlua.suite.embedding.Failing.failureOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.jlua.Lua;
import dev.jlua.LuaBuilder;
import dev.jlua.LuaBuilder.GcStress;
import dev.jlua.LuaException;
import dev.jlua.LuaException.Kind;
import dev.jlua.LuaTable;
import dev.jlua.LuaUserdata;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ErrorValueTest {
  private final LuaBuilder builder = Lua.builder().sandbox().gcStress(GcStress.STEP);

  private LuaException failureAfterClosing(Consumer<Lua> work) {
    return failureOf(
        () -> {
          try (Lua lua = builder.build()) {
            work.accept(lua);
          }
        });
  }

  @Test
  void theTableStaysReadableAfterTheStateIsClosed() {
    String source = "error{code = 404, path = {'a', ('b'):rep(50)}, retry = print}";
    LuaTable error = (LuaTable) failureAfterClosing(lua -> lua.run(source)).value();
    assertThat(error.get("code", int.class)).isEqualTo(404);
    assertThat(error.toMap())
        .isEqualTo(Map.of("code", 404.0, "path", List.of("a", "b".repeat(50))));
  }

  @Test
  void cyclesClassesAndJavaObjectsSurviveToo() {
    Object request = new Object();
    String source =
        """
        local e = setmetatable({request = ...}, {__index = {kind = 'http'}})
        e.self = e
        for i = 1, 1000 do e.deep = {e.deep} end
        error(e)
        """;
    LuaException failure = failureAfterClosing(lua -> lua.load(source, "a").call(request));
    LuaTable error = (LuaTable) failure.value();
    assertThat(error.get("kind")).isEqualTo("http");
    assertThat(error.get("request")).isSameAs(request);
    assertThat(error.get("self")).isEqualTo(error).hasSameHashCodeAs(error);
  }

  @Test
  void theErrorsOfCoroutinesAndUserdataSurviveToo() {
    LuaException resumed =
        failureAfterClosing(lua -> lua.newCoroutine(lua.load("error{7}", "a")).resume());
    assertThat(((LuaTable) resumed.value()).toList()).containsExactly(7.0);
    LuaException thrown =
        failureAfterClosing(lua -> lua.load("error((...))", "a").call(lua.newUserdata("x", null)));
    assertThat(((LuaUserdata) thrown.value()).payload()).isEqualTo("x");
  }

  @Test
  void whileTheStateIsOpenTheValueIsTheScriptsOwnTable() {
    Lua lua = builder.build();
    Object error = failureOf(() -> lua.run("e = {} error(e)")).value();
    LuaTable same = lua.globals().get("e", LuaTable.class);
    assertThat(error).isEqualTo(same);
    lua.close();
    assertThatIllegalStateException().isThrownBy(same::length);
  }

  @Test
  void theExceptionDoesNotKeepTheRestOfTheHeap() throws InterruptedException {
    Lua lua = builder.build();
    WeakReference<Object> held =
        new WeakReference<>(lua.globals().set("held", new Object()).get("held"));
    LuaException failure = failureOf(() -> lua.run("error{1}"));
    lua.close();
    for (int tries = 0; tries < 100 && !held.refersTo(null); tries++) {
      System.gc();
      Thread.sleep(10);
    }
    assertThat(held.get()).isNull();
    assertThat(((LuaTable) failure.value()).length()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      function(e) return 'HTTP ' .. e.code end | HTTP 404
      function(e) return e.code end            | 404
      function(e) return {} end                | (error object is a table value)
      function(e) error(e) end                 | (error object is a table value)
      nil                                      | (error object is a table value)
      """)
  void theMessageIsWhatToStringGives(String method, String message) {
    String source = "error(setmetatable({code = 404}, {__tostring = " + method + "}))";
    LuaException failure = failureAfterClosing(lua -> lua.run(source, "a.lua"));
    assertThat(failure).hasMessage(message);
    assertThat(failure.line()).isEqualTo(1);
    assertThat(((LuaTable) failure.value()).get("code")).isEqualTo(404.0);
  }

  @Test
  void anEndlessToStringIsStopped() {
    builder.maxSteps(10_000);
    String source = "error(setmetatable({}, {__tostring = function() while true do end end}))";
    assertThat(failureAfterClosing(lua -> lua.run(source)).kind()).isEqualTo(Kind.STEP_LIMIT);
  }
}
