package dev.jlua.suite.embedding;

import static dev.jlua.suite.embedding.Failing.failureOf;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jlua.Lua;
import dev.jlua.LuaException;
import dev.jlua.LuaException.Kind;
import dev.jlua.LuaFunction;
import dev.jlua.LuaScript;
import dev.jlua.LuaTable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ErrorsTest {
  private final Lua lua = Lua.builder().build();

  @Test
  void anErrorHasItsFileLineAndTraceback() {
    LuaException failure =
        failureOf(() -> lua.run("local function f(t)\n  return t.x\nend\nf()", "règles.lua"));
    assertThat(failure).hasMessage("règles.lua:2: attempt to index local 't' (a nil value)");
    assertThat(List.of(failure.kind(), failure.file(), failure.line()))
        .containsExactly(Kind.RUNTIME, "règles.lua", 2);
    assertThat(failure.traceback())
        .isEqualTo(
            "stack traceback:\n\trègles.lua:2: in function 'f'\n\trègles.lua:4: in main chunk");
  }

  @Test
  void thePlaceIsTheOneThatTheErrorBlames() {
    String name = "folder/".repeat(20) + "a.lua";
    LuaException failure =
        failureOf(() -> lua.run("local function f() error('bad', 2) end\n\nf()", name));
    assertThat(failure.line()).isEqualTo(3);
    assertThat(failure.file()).isEqualTo(name);
  }

  @Test
  void anyValueCanBeAnError() {
    LuaException failure = failureOf(() -> lua.run("\nerror{code = 7}", "a.lua"));
    assertThat(((LuaTable) failure.value()).get("code")).isEqualTo(7.0);
    assertThat(failure.line()).isEqualTo(2);
    assertThat(failureOf(() -> lua.run("error()")).value()).isNull();
    lua.globals()
        .define(
            "fail",
            args -> {
              throw LuaException.withValue(Map.of("code", 8));
            });
    assertThat(lua.run("return select(2, pcall(fail)).code").integer(1)).isEqualTo(8);
  }

  @Test
  void aSyntaxErrorHasItsFileAndLine() {
    for (Runnable load :
        List.<Runnable>of(
            () -> lua.load("\nx = = 1", "a.lua"), () -> LuaScript.compile("\nx = = 1", "a.lua"))) {
      LuaException failure = failureOf(load);
      assertThat(failure).hasMessage("a.lua:2: unexpected symbol near '='");
      assertThat(List.of(failure.kind(), failure.file(), failure.line()))
          .containsExactly(Kind.SYNTAX, "a.lua", 2);
    }
    assertThat(failureOf(() -> lua.load("\033Lua".getBytes(UTF_8), "a.luac")).kind())
        .isEqualTo(Kind.SYNTAX);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "fail()",
        "error('while saving: ' .. select(2, pcall(fail)))",
        "coroutine.wrap(function() fail() end)()",
        "apply(function() apply(fail) end)",
        "table.sort({1, 2}, fail)"
      })
  void aJavaExceptionStaysTheCause(String source) {
    IOException cause = new IOException("disk full");
    lua.globals()
        .define("apply", args -> args.function(1).call())
        .define(
            "fail",
            args -> {
              throw cause;
            });
    assertThat(failureOf(() -> lua.run(source)).getCause()).isSameAs(cause);
    assertThat(failureOf(() -> lua.run("pcall(fail) error('another matter')"))).hasNoCause();
  }

  @Test
  void aJavaErrorPassesPcallAndLeavesTheStateWhole() {
    lua.globals()
        .define(
            "fail",
            args -> {
              throw new AssertionError("broken");
            });
    assertThatThrownBy(() -> lua.run("pcall(coroutine.wrap(function() pcall(fail) end))"))
        .hasMessage("broken")
        .isInstanceOf(AssertionError.class);
    assertThat(lua.run("return coroutine.running(), pcall(error, 'x')").toList())
        .containsExactly(null, false, "x");
  }

  @Test
  void aCoroutinesErrorHasItsOwnStack() {
    LuaException failure = failureOf(lua.newCoroutine(lua.load("\n\nerror{}", "body.lua"))::resume);
    assertThat(failure.traceback()).contains("body.lua:3: in main chunk");
  }

  @Test
  void aHandlerRunsBeforeTheStackIsGone() {
    LuaFunction handler = lua.load("return debug.getinfo(3, 'l').currentline", "handler");
    assertThat(failureOf(() -> lua.load("\n\nerror('x')", "a").callWithHandler(handler)).value())
        .isEqualTo(3.0);
  }

  @Test
  void exitEndsTheCallAndNotTheJvm() {
    LuaException failure = failureOf(() -> lua.run("pcall(os.exit, 3)"));
    assertThat(List.of(failure.kind(), failure.value())).containsExactly(Kind.EXIT, 3);
    assertThat(lua.run("return 1").integer(1)).isEqualTo(1);
  }
}
