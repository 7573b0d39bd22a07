package dev.jlua.suite.dialect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jlua.Lua;
import dev.jlua.LuaBuilder;
import dev.jlua.LuaException;
import dev.jlua.LuaScript;
import dev.jlua.LuaScriptEngineFactory;
import dev.jlua.chunk.source.Dialect;
import dev.jlua.chunk.source.SourceFile;
import dev.jlua.suite.fixture.Chunks;
import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.InProcess;
import dev.jlua.suite.fixture.Modes;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.suite.fixture.Outputs;
import dev.jlua.suite.fixture.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.script.Compilable;
import javax.script.ScriptException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The extended dialect, beside LuaJIT and Lua 5.4. */
class DialectTest {
  private static final Path SCRIPTS =
      Project.path("test-suite/src/test/resources/dev/jlua/suite/dialect");
  private static final List<String> EXTENDED = List.of("--dialect", "extended");

  private static final String JUMP_HARNESS =
      """
      local clock, trail, kept
      function tick() clock = clock + 1 return clock end
      function chance() return tick() < 200 and clock * clock % 7 < 3 end
      function keep(f) kept[#kept + 1] = f end
      function note(a, b) trail = (trail * 31 + (a or -1) * 7 + (b or -1)) % 1000003 end
      local function check(seed, source)
        local program = loadstring(source)
        if not program then return print(seed, "refused") end
        clock, trail, kept = 0, 0, {}
        program()
        for _, f in ipairs(kept) do note(f()) end
        print(seed, clock, trail)
      end
      """;

  @TempDir Path work;

  @Test
  void theSyntaxMeansWhatItDoesInLuaJitAndRunsOnTheReference() {
    Path script = SCRIPTS.resolve("syntax.lua");
    Outcome expected = Command.of(Fixtures.luajit(), script).run().orFail();
    Path chunk = work.resolve("syntax.luac");

    Command.of(Project.path("bin/jluac"), EXTENDED, "-o", chunk, script).run().orFail();

    assertThat(Command.of(Fixtures.lua(), chunk).run()).isEqualTo(expected);
    for (List<String> mode : Modes.all()) {
      assertThat(InProcess.jlua(work, EXTENDED, mode, script)).as("%s", mode).isEqualTo(expected);
    }
  }

  @Test
  void randomJumpsAreRefusedOrRunAsInLuaJit() throws Exception {
    StringBuilder sources = new StringBuilder(JUMP_HARNESS);
    StringBuilder chunks = new StringBuilder(JUMP_HARNESS);
    long first = Long.getLong("jlua.seed", 0);
    for (long seed = first; seed < first + Long.getLong("jlua.programs", 6000); seed++) {
      String program = JumpProgram.generate(seed);
      byte[] chunk = Chunks.compile(program.getBytes(ISO_8859_1), "=program", Dialect.EXTENDED);
      sources.append("check(" + seed + ", [[" + program + "]])\n");
      chunks.append("check(" + seed + ", " + (chunk == null ? "'?'" : Chunks.quote(chunk)) + ")\n");
    }
    Path source = Files.writeString(work.resolve("sources.lua"), sources);
    // LuaJIT is usually built without empty statements and without break in a block's middle.
    String plainer =
        sources.toString().replaceAll("(?m)^;$", "").replaceAll("(?m)^break$", "do break end");
    String expected =
        Command.of(Fixtures.luajit(), "-joff", "-").input(plainer).run().orFail().out();

    assertThat(expected.lines().filter(line -> !line.endsWith("refused"))).hasSizeGreaterThan(1000);
    Outputs.assertSameLines(
        Command.of(Fixtures.lua(), Files.writeString(work.resolve("chunks.lua"), chunks))
            .run()
            .orFail()
            .out(),
        expected);
    for (List<String> tier : Modes.tiers()) {
      Outputs.assertSameLines(
          InProcess.jlua(work, EXTENDED, tier, source).orFail().out(), expected);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "goto a",
        "do goto a end\nx = 1",
        "::a:: ::a::",
        "goto a; local x; ::a:: print(x)",
        "repeat goto a; local x; ::a:: until x",
        "::a:: local function f() goto a end",
        "goto a; do ::a:: end",
        "::a:",
        "x = 'a\\xZ1'",
        "x = 'a\\x4'",
        "x = 'ab\\u12'",
        "x = '\\u{12'",
        "x = '\\u{}'",
        "x = '\\u{80000000}'",
        "x = 0x1.8p",
        "x = 0x.p1"
      })
  void errorsAreThoseOfLua54(String source) {
    String expected = Command.of(Fixtures.lua54(), "-e", source).run().err();
    String actual = InProcess.jlua(work, EXTENDED, "-e", source).err();

    assertThat(actual).isEqualTo(expected.replace(Fixtures.lua54().toString(), "jlua"));
  }

  @Test
  void theLibraryAnswersAsLua54Does() {
    Path script = SCRIPTS.resolve("library.lua");
    String seed = System.getProperty("jlua.seed", "1");
    String expected = Command.of(Fixtures.lua54(), script, seed).run().orFail().out();

    for (List<String> mode : List.of(List.<String>of(), List.of(InProcess.HASTY, "--gc-stress"))) {
      Outputs.assertSameLines(
          InProcess.jlua(work, EXTENDED, mode, script, seed).orFail().out(), expected);
    }
  }

  @Test
  void sourceThatUsesNoneOfItCompilesToTheSameBytes() throws IOException {
    List<byte[]> sources = new ArrayList<>();
    sources.add(
        "goto\n.x = 1 goto 'a' local goto y = goto z = 0xA..'\\q' while x do break; end"
            .getBytes(ISO_8859_1));
    for (Path file : Fixtures.corpusFiles()) {
      if (!Files.readString(file, ISO_8859_1).matches("(?s).*\\\\[xzu].*")) {
        sources.add(SourceFile.decode(Files.readAllBytes(file)));
      }
    }
    sources.removeIf(source -> Chunks.compile(source, "=x", Dialect.STANDARD) == null);

    assertThat(sources)
        .hasSizeGreaterThan(400)
        .allSatisfy(
            source ->
                assertThat(Chunks.compile(source, "=x", Dialect.EXTENDED))
                    .isEqualTo(Chunks.compile(source, "=x", Dialect.STANDARD)));
  }

  @Test
  void theDefaultDialectHasNoneOfItAndNamesTheOption() {
    String probe =
        "print('\\x41', utf8, bit32, table.pack, rawlen, ('g'):find('%g'), ('a'):rep(2, ','), math.log(1, 1), xpcall(print, print, 1))";

    assertThat(InProcess.jlua(work, "--with", "all", "-e", probe).out())
        .isEqualTo("\nx41\tnil\tnil\tnil\tnil\t1\taa\t0\ttrue\n");
    assertThat(InProcess.jlua(work, "-e", "goto a").err()).contains("--dialect extended");
    assertThat(InProcess.jlua(work, "--dialect", "5.2").err()).contains("use 5.1 or extended");
  }

  @Test
  void statesOfBothDialectsLoadOneTextEachInItsOwnWay() {
    LuaScript script =
        LuaScript.compile("goto a ::a:: return '\\x41'", "script", LuaBuilder.Dialect.EXTENDED);
    for (int round = 0; round < 3; round++) {
      try (Lua standard = Lua.builder().sandbox().build();
          Lua extended = Lua.builder().sandbox().dialect(LuaBuilder.Dialect.EXTENDED).build()) {
        assertThat(standard.run("return '\\x41'").string(1)).isEqualTo("x41");
        assertThat(extended.run("return '\\x41'").string(1)).isEqualTo("A");
        assertThat(standard.load(script).call().string(1)).isEqualTo("A");
      }
    }
  }

  @Test
  void aScriptEngineCompilesInTheDialectOfItsBuilder() throws ScriptException {
    Compilable engine =
        (Compilable)
            new LuaScriptEngineFactory(Lua.builder().dialect(LuaBuilder.Dialect.EXTENDED))
                .getScriptEngine();

    assertThat(engine.compile("goto a ::a:: return '\\x41'").eval()).isEqualTo("A");
  }

  @Test
  void aSandboxGetsNoWayOutAndNoEndlessCall() {
    try (Lua lua =
        Lua.builder().sandbox().dialect(LuaBuilder.Dialect.EXTENDED).maxSteps(100_000).build()) {
      lua.run("assert(not loadfile and not package.searchpath and bit32 == require('bit32'))");
      lua.run("assert(select(2, load('\\27Lua', 'x', 'b')):find('does not allow'))");
      for (String endless :
          List.of("::a:: goto a", "table.move({}, 1, 2^50, 2)", "string.pack('c2000000000', '')")) {
        assertThatThrownBy(() -> lua.run(endless))
            .isInstanceOfSatisfying(
                LuaException.class,
                stop -> assertThat(stop.kind()).isEqualTo(LuaException.Kind.STEP_LIMIT));
      }
    }
  }
}
