package dev.jlua.suite.library;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.suite.fixture.Outcome;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The command line, beside the reference's. */
class CommandTest {
  private static final String INPUT = "print('from input', ...)";

  @TempDir Path folder;

  @BeforeEach
  void writeScripts() throws Exception {
    Files.writeString(
        folder.resolve("args.lua"),
        "#!/usr/bin/env lua\nprint(#arg, ...) for i = -4, #arg do if arg[i - 1] then print(i, arg[i]) end end");
    Files.writeString(folder.resolve("library.lua"), "print('loading', ...) loaded = true");
    Files.writeString(
        folder.resolve("failing.lua"), "local function f() error('no') end\nprint(1)\nf()");
    Files.writeString(folder.resolve("broken.lua"), "x = = 1");
  }

  static Stream<List<String>> commandLines() {
    return Stream.of(
        List.of(),
        List.of("-", "a", "b"),
        List.of("--"),
        List.of("--", "args.lua", "-e"),
        List.of("--", "-"),
        List.of("args.lua", "", "two words", "-i"),
        List.of("-e", "x = 1", "-eprint(x, arg)", "args.lua", "last"),
        List.of("-l", "library", "-llibrary", "-e", "print(loaded)"),
        List.of("-l", "library"),
        List.of("-lmissing"),
        List.of("missing.lua"),
        List.of("."),
        List.of("failing.lua"),
        List.of("broken.lua"),
        List.of("-e", "x ="),
        List.of("-e", "error({})", "-e", "print('not reached')"),
        List.of("-e", "error()"),
        List.of("-e", "error(12)"),
        List.of("-e", "error('a\\0b')"),
        List.of("-e", "debug = nil error('bare')"),
        List.of("-e", "debug.traceback = function(m) return 'mine: ' .. m end error('x')"),
        List.of("-e", "coroutine.yield()"),
        List.of("-e", "print(debug.traceback())"),
        List.of("-e", "print(io.read('*a'))"),
        List.of("-e", "dofile()"),
        List.of("-e", "debug.debug()"),
        List.of("-e", "io.write('kept') os.exit(7)"),
        List.of("-e", "print(pcall(coroutine.wrap(function() pcall(os.exit, 259) end)))"),
        List.of("-e", "p = newproxy(true) getmetatable(p).__gc = function() print('closed') end"),
        List.of("-e", "p = newproxy(true) getmetatable(p).__gc = print os.exit()"),
        List.of(
            "-e",
            "local p = newproxy(true) getmetatable(p).__gc = function() io.stderr:write('first') end error('x')"),
        List.of("-e", "print('a\\0b', 1) tostring = function() end print(1)"),
        List.of("-e", "print(package.path, package.cpath)"));
  }

  @ParameterizedTest
  @MethodSource("commandLines")
  void commandLineActsAsTheReferences(List<String> words) throws Exception {
    compare(Map.of("LUA_PATH", "./?.lua", "LUA_CPATH", "./?.so"), words);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"print('first')", "@library.lua", "@missing.lua", "error('early')", "x ="})
  void initialCodeRunsFirst(String setting) throws Exception {
    compare(Map.of("LUA_INIT", setting), List.of("-e", "print(loaded)"));
  }

  @Test
  void twoSemicolonsStandForTheDefaultPath() throws Exception {
    compare(Map.of("LUA_PATH", "first/?.lua;;last/?.lua"), List.of("-e", "print(package.path)"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"-x", "-e", "-ix", "--unknown", "--gc-stress=1"})
  void badOptionShowsTheUsage(String option) throws Exception {
    Outcome outcome = Runs.jlua(folder, Map.of(), "", option);
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err())
        .startsWith("usage: jlua [options] [script [args]].")
        .contains("'" + option.split("=")[0]);
  }

  @Test
  void versionNamesTheLanguageFirst() throws Exception {
    assertThat(Runs.jlua(folder, Map.of(), INPUT, "-v").err())
        .startsWith("Lua 5.1.5 ")
        .hasLineCount(1);
  }

  @Test
  void interactiveModeTakesStatementsAndExpressions() throws Exception {
    String input =
        "x = 6\n=x, nil\nx * 7\nfunction f()\nreturn 1 +\n2 end\nf()\nerror('no')\n_PROMPT = '$'\n";
    Outcome outcome = Runs.jlua(folder, Map.of(), input, "-i");
    assertThat(outcome.out())
        .isEqualTo(
            """
            > x = 6
            > =x, nil
            6\tnil
            > x * 7
            42
            > function f()
            >> return 1 +
            >> 2 end
            > f()
            3
            > error('no')
            > _PROMPT = '$'
            $
            """);
    assertThat(outcome.err()).contains("\nstdin:1: no\nstack traceback:\n");
    assertThat(outcome.status()).isZero();
  }

  @Test
  void fileSavedAsUtf16RunsFromEveryLoader() throws Exception {
    Files.writeString(folder.resolve("wide.lua"), "\uFEFFio.write('é')\r\n", UTF_16LE);
    Outcome outcome =
        Runs.jlua(
            folder,
            Map.of(),
            "",
            "-lwide",
            "-e",
            "dofile 'wide.lua' loadfile 'wide.lua' ()",
            "wide.lua");
    assertThat(outcome.orFail().out()).isEqualTo("\303\251".repeat(4));
  }

  @Test
  void crypticSyntaxErrorGetsAHintAfterTheReferencesLine() throws Exception {
    Files.writeString(folder.resolve("c.lua"), "if a != b then end");
    String first = Runs.reference(folder, Map.of(), "", "c.lua").err();
    assertThat(Runs.jlua(folder, Map.of(), "", "c.lua").err()).startsWith(first).contains("~=");
    assertThat(Runs.jlua(folder, Map.of(), "", "-e", "x = 1 != 2").err()).contains("~=");
  }

  @Test
  void nativeModuleIsRefusedWithTheReason() throws Exception {
    Files.writeString(folder.resolve("native.so"), "");
    assertThat(Runs.jlua(folder, Map.of(), "", "-lnative").err())
        .contains("error loading module 'native' from file './native.so'", "cannot load C modules");
  }

  @Test
  void chunkFileServesAsAModule() throws Exception {
    String code =
        "local f = io.open('m.luac', 'wb') f:write(string.dump(function() return 5 end)) f:close() print((require 'm'))";
    assertThat(Runs.jlua(folder, Map.of(), "", "-e", code).orFail().out()).isEqualTo("5\n");
  }

  @Test
  void tableNewMakesRoomInAdvance() throws Exception {
    String code =
        """
        local t = require "table.new" (1000, 100)
        collectgarbage("stop")
        local before = collectgarbage("count")
        for i = 1, 1000 do t[i], t[i % 100 + 0.5] = i, i end
        print(#t, collectgarbage("count") - before, next(table.new(-1, 0)))
        """;
    assertThat(Runs.jlua(folder, Map.of(), "", "-e", code).orFail().out())
        .isEqualTo("1000\t0\tnil\n");
  }

  private void compare(Map<String, String> variables, List<String> words) throws Exception {
    assertThat(Runs.jlua(folder, variables, INPUT, words))
        .isEqualTo(Runs.reference(folder, variables, INPUT, words));
  }
}
