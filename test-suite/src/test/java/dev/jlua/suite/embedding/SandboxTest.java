package dev.jlua.suite.embedding;

import static dev.jlua.suite.embedding.Failing.failureOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.Lua;
import dev.jlua.LuaBuilder;
import dev.jlua.LuaBuilder.Feature;
import dev.jlua.LuaBuilder.GcStress;
import dev.jlua.LuaFunction;
import dev.jlua.LuaScript;
import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.InProcess;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.suite.fixture.Project;
import dev.jlua.tools.jlua.Jlua;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A test for each guarantee of docs/sandbox.md; those about limits are in {@link LimitsTest}. */
class SandboxTest {
  private static final String REACHABLE =
      """
      local names, seen = {}, {}
      local function walk(prefix, t)
        seen[t] = true
        for key, value in pairs(t) do
          if type(value) ~= 'table' then names[#names + 1] = prefix .. key
          elseif not seen[value] and value ~= package.loaded then walk(prefix .. key .. '.', value) end
        end
      end
      walk('', _G)
      walk('loaded.', package.loaded)
      return names
      """;

  @TempDir Path folder;

  private Lua open() {
    return Lua.builder()
        .sandbox()
        .workingDirectory(folder)
        .environment(Map.of("SECRET", "hidden", "LUA_PATH", "./?.lua;hidden"))
        .build();
  }

  @Test
  void theseFunctionsAreAllThatAScriptCanReach() {
    List<Object> names = open().run(REACHABLE).table(1).toList();
    assertThat(
            names.stream()
                .filter(name -> !name.toString().matches("(math|string|table|coroutine)\\..*")))
        .containsExactlyInAnyOrder(
            (Object[])
                """
                _VERSION assert collectgarbage error gcinfo getfenv getmetatable ipairs load loadstring
                module newproxy next pairs pcall print rawequal rawget rawset require select setfenv
                setmetatable tonumber tostring type unpack xpcall os.clock os.date os.difftime os.time
                package.config package.seeall package.loaders.1 package.loaders.2
                """
                    .split("\\s+"));
    assertThat(names).contains("string.rep").doesNotContain("string.dump");
  }

  @ParameterizedTest
  @ValueSource(strings = {"io", "debug", "lfs", "jlua.gc", "secret", "./secret", "native"})
  void requireFindsNoFileAndNoUnsafeModule(String name) throws IOException {
    Files.writeString(folder.resolve("secret.lua"), "return true");
    Files.writeString(folder.resolve("native.so"), "");
    LuaFunction attempt =
        open().load("package.path = './?.lua' package.cpath = './?.so' return require(...)", "a");
    assertThat(failureOf(() -> attempt.call(name)))
        .hasMessageEndingWith("no module '" + name + "' in the sandbox");
  }

  @Test
  void harmlessModulesLoad() {
    assertThat(
            open()
                .run(
                    "return require'bit'.bor(1, 2) + require'bit32'.band(6, 4) + #require'table.new'(1, 1)")
                .integer(1))
        .isEqualTo(7);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "secret",
        "../secret",
        "..secret",
        "/secret",
        "%2e%2e/secret",
        "..\\secret",
        "x/../../secret"
      })
  void requireStaysInTheClassPathsFolder(String name) throws IOException {
    Files.writeString(folder.resolve("secret.lua"), "return true");
    Files.writeString(
        Files.createDirectories(folder.resolve("lua/x")).resolve("open.lua"), "return true");
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
      LuaFunction require =
          Lua.builder().sandbox().classPath(loader, "lua").build().load("return require(...)", "a");
      assertThat(require.call("x.open").isTrue(1)).isTrue();
      assertThat(failureOf(() -> require.call(name))).hasMessageContaining("not found");
    }
  }

  @Test
  void noWayOfLoadingTakesABinaryChunk() throws IOException {
    byte[] chunk =
        Lua.builder().build().run("return string.dump(function() end)").get(1, byte[].class);
    Files.write(folder.resolve("chunk.luac"), chunk);
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
      Lua lua = Lua.builder().sandbox().classPath(loader, "").build();
      lua.globals().set("chunk", chunk);
      for (Runnable load :
          List.<Runnable>of(
              () -> lua.run("assert(loadstring(chunk))"),
              () ->
                  lua.run(
                      "local rest = chunk assert(load(function() local s = rest rest = nil return s end))"),
              () -> lua.run("require 'chunk'"),
              () -> lua.load(chunk, "chunk"),
              () -> lua.load(LuaScript.compile(chunk, "chunk")))) {
        assertThat(failureOf(load)).hasMessageContaining("attempt to load a binary chunk");
      }
    }
    assertThat(InProcess.jlua(folder, "--sandbox", "chunk.luac").err()).contains("binary chunk");
  }

  @Test
  void aJavaObjectIsOpaque() {
    Lua lua = open();
    lua.globals().set("file", folder.toFile());
    assertThat(failureOf(() -> lua.run("file:delete()"))).hasMessageContaining("no allowed member");
    assertThat(lua.run("return getmetatable(file), tostring(file):match('^userdata')").toList())
        .containsExactly("Java object", "userdata");
    assertThat(failureOf(() -> lua.run("newproxy(file)"))).hasMessageContaining("proxy expected");
  }

  @ParameterizedTest
  @ValueSource(strings = {"stop", "setpause", "setstepmul", "generational", "incremental"})
  void theCollectorsTuningIsOutOfReach(String option) {
    assertThat(failureOf(() -> open().run("collectgarbage('" + option + "', 0)")))
        .hasMessageContaining("invalid option");
  }

  @ParameterizedTest
  @ValueSource(strings = {"'key' .. i", "i + 0.5"})
  void keysAreHashedWithARandomSeed(String key) {
    String order =
        "local t = {} for i = 1, 100 do t["
            + key
            + "] = i end for _, i in pairs(t) do print(i) end";
    Outcome here = InProcess.jlua(folder, "--sandbox", "-e", order);
    String classPath = System.getProperty("java.class.path");
    Outcome inAnotherJvm =
        Command.of(Project.java(), "-cp", classPath, Jlua.class.getName(), "--sandbox", "-e", order)
            .run()
            .orFail();
    assertThat(here.out()).hasSameSizeAs(inAnotherJvm.out()).isNotEqualTo(inAnotherJvm.out());
  }

  /** A sandbox is a copy of one heap, unless a later feature makes it open its own libraries. */
  @Test
  void aCopiedSandboxWorksAsOneThatIsBuilt() {
    String callAll =
        """
        local outcomes = {}
        for _, library in ipairs{'_G', 'coroutine', 'table', 'string', 'math', 'package', 'os'} do
          for name, f in pairs(_G[library]) do
            if type(f) == 'function' and name ~= 'print' then
              local ok, result = pcall(f, false)
              outcomes[library .. '.' .. name] = ok and type(result) or result
            end
          end
        end
        return outcomes
        """;
    LuaBuilder builder = Lua.builder().sandbox().gcStress(GcStress.STEP);
    Map<Object, Object> copied = builder.build().run(callAll).table(1).toMap();
    assertThat(copied)
        .hasSizeGreaterThan(80)
        .isEqualTo(builder.with(Feature.EPHEMERONS).build().run(callAll).table(1).toMap());
  }

  @Test
  void statesShareNothing() {
    LuaScript script =
        LuaScript.compile(
            "local was = ('').marked string.marked = true return was, math.random()", "a");
    assertThat(open().run(script).toList())
        .isEqualTo(open().run(script).toList())
        .startsWith((Object) null);
  }

  @Test
  void deepRecursionIsALuaError() {
    for (String source :
        List.of(
            "local function f() return 1 + f() end f()",
            "local function f() ('x'):gsub('.', f) end f()")) {
      assertThat(failureOf(() -> open().run(source))).hasMessageContaining("stack overflow");
    }
  }

  @Test
  void theCommandHasTheSandbox() {
    Outcome outcome =
        InProcess.jlua(folder, "--sandbox", "-e", "print(io, os.execute, debug) error('x')");
    assertThat(outcome.out()).isEqualTo("nil\tnil\tnil\n");
    assertThat(outcome.err()).startsWith("jlua: (command line):1: x\nstack traceback:");
  }
}
