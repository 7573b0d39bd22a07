package dev.jlua.suite.compiler;

import static dev.jlua.suite.compiler.Compilers.jluac;
import static dev.jlua.suite.compiler.Compilers.luac;
import static dev.jlua.suite.compiler.Compilers.read;
import static dev.jlua.suite.compiler.Compilers.write;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.suite.fixture.Project;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The options that show and compare chunks. */
class ViewsTest {
  private static final String PROGRAM =
      """
      local total = 0
      for i = 1, 3 do
        if i ~= 2 then total = total + i end
      end
      return function() return total, "a\\"\\255\\n" end
      """;

  @TempDir Path folder;

  private Path source;
  private Path chunk;

  @BeforeEach
  void writeInputs() {
    source = write(folder.resolve("a.lua"), PROGRAM);
    chunk = write(folder.resolve("a.luac"), luac("-o", "-", source).out());
  }

  @Test
  void infoGivesTheHeaderInWordsAndWhereEachFunctionLies() {
    String text = jluac("--info", chunk).orFail().out();
    int size = read(chunk).length();
    assertThat(text).contains("little-endian", "size_t       8 bytes", "double", size + " bytes");
    assertThat(text).containsPattern(" 12 +" + (size - 12) + " .* main\n");
    int child = read(chunk).indexOf("\0".repeat(8) + "\5\0\0\0\5\0\0\0\1");
    assertThat(text).containsPattern(" " + child + " .* main/1 \\(lines 5-5\\)\n");
  }

  @Test
  void explainPutsSourceLinesAboveInstructionsInPlainForm() {
    String text = jluac("--explain", source).orFail().out();
    assertThat(text)
        .containsSubsequence(
            "3 |   if i ~= 2 then total = total + i end\n",
            "if i == 2 then goto 9 else goto 8\n",
            "total = total + i\n",
            "which shares total\n",
            "r0 = upvalue total\n")
        .doesNotContain("\033");
    assertThat(jluac("--explain", chunk).out()).isEqualTo(text);
  }

  @Test
  void explainDoesNotShowASourceFileThatHasChanged() {
    write(source, "secret = 1\n" + PROGRAM);
    assertThat(jluac("--explain", chunk).out()).contains("line 3\n").doesNotContain("secret");
  }

  @Test
  void aTerminalGetsColourAndProgressUnlessNoColorIsSet() {
    String explain = "--explain a.lua";
    assertThat(onTerminal(explain, "")).contains("\033[36m");
    assertThat(onTerminal(explain, "1")).contains("total = 0").doesNotContain("\033");
    assertThat(onTerminal("--check-against " + Fixtures.luac() + " a.lua a.luac", "1"))
        .contains("checked 1 of 2");
  }

  private String onTerminal(String arguments, String noColour) {
    return Command.of(
            Fixtures.command("script", "bsdutils"), "-qec", "\"$JLUAC\" " + arguments, "/dev/null")
        .env(
            Map.of(
                "JLUAC",
                Project.path("bin/jluac").toString(),
                "NO_COLOR",
                noColour,
                "TERM",
                "xterm"))
        .in(folder)
        .run()
        .orFail()
        .out();
  }

  @Test
  void jsonIsReadByAnIndependentParser() {
    String script =
        """
        local chunk = assert(require("dkjson").decode(io.read("*a")))
        local child = chunk.main.functions[1]
        local loop = chunk.main.instructions[5]
        print(chunk.format.target, loop.op, loop.target, chunk.main.locals[1].name)
        print(child.path, child.upvalues[1], child.constants[1].hex)
        """;
    Outcome outcome =
        Command.of(Fixtures.lua(), "-e", script)
            .env("LUA_PATH", Fixtures.corpusLuaPath())
            .input(jluac("--json", chunk).orFail().out())
            .run();
    assertThat(outcome.orFail().out())
        .isEqualTo("le64\tFORPREP\t9\ttotal\nmain/1\ttotal\t6122ff0a\n");
  }

  @Test
  void theGraphHasAnEdgeForEachWayOutOfEachBox() {
    String graph = jluac("--dot", source).orFail().out();
    assertThat(
            graph
                .lines()
                .filter(line -> line.contains("\" -> \""))
                .map(line -> line.replaceAll("\\D+", " ").strip()))
        .containsExactly("1 9", "6 9", "6 8", "8 9", "9 6", "9 10");
    assertThat(graph).contains("r1 = \\\"a\\\\\\\"\\\\255\\\\n\\\"\\l");
  }

  @Test
  void verifyListsEveryFault() {
    assertThat(jluac("--verify", chunk)).isEqualTo(new Outcome(0, chunk + ": ok\n", ""));
    write(chunk, read(chunk).replace("\36\0\200\0", "\77\0\200\0"));
    Outcome outcome = jluac("--verify", chunk);
    assertThat(outcome.status()).isOne();
    assertThat(outcome.out())
        .contains("function main, instruction 13: there is no opcode 63\n")
        .contains("function main/1 (line 5): its code does not end in RETURN\n");
  }

  @Test
  void diffShowsOnlyTheFunctionThatChanged() {
    Path changed =
        write(folder.resolve("b.lua"), PROGRAM.replace("return total,", "return -total,"));
    Outcome outcome = jluac("--diff", chunk, changed);
    assertThat(outcome.status()).isOne();
    assertThat(outcome.out())
        .contains("function main/1 (lines 5-5)\n", "1 function differs\n")
        .containsPattern("\n\\+ +2 \\[5\\] +UNM ")
        .doesNotContain("function main\n");
  }

  @Test
  void diffPairsFunctionsAcrossOneThatWasInserted() {
    String last = "function g() return 2 end function h() return 3 end";
    Path before = write(folder.resolve("before.lua"), last);
    Path after = write(folder.resolve("after.lua"), "function f() end " + last);
    assertThat(jluac("--diff", before, after).out())
        .contains("+ function main/1 (lines 1-1)\n", "2 functions differ\n");
  }

  @Test
  void diffComparesDebugInformationOnlyWhereBothHaveIt() {
    Path moved = write(folder.resolve("b.lua"), "\n" + PROGRAM.replace("total", "sum"));
    assertThat(jluac("--diff", source, moved).out())
        .contains("-   local total\n+   local sum\n", "+   instruction 1 is on line 2\n");
    assertThat(jluac("-s", "--diff", source, moved).status()).isZero();
    write(chunk, luac("-s", "-o", "-", source).out());
    assertThat(jluac("--diff", chunk, moved).status()).isZero();
    assertThat(jluac("--diff", chunk, folder.resolve("missing")).status()).isEqualTo(2);
  }

  @Test
  void checkAgainstReportsEachFileOfAFolder() {
    Path bad = write(folder.resolve("bad.lua"), "x = = 1");
    assertThat(jluac("--check-against", Fixtures.luac(), folder).orFail().out())
        .isEqualTo(
            source
                + ": identical\n"
                + bad
                + ": identical (the same error)\n2 files (le64): 2 identical\n");
  }

  @Test
  void checkAgainstShowsTheFirstDifferenceOfAReferenceThatDisagrees() {
    Path bad = write(folder.resolve("bad.lua"), "x = = 1");
    Path other = write(folder.resolve("other.txt"), PROGRAM.replace("1, 3", "1, 4"));
    Path script =
        write(
            folder.resolve("reference.sh"),
            "exec '" + Fixtures.luac() + "' -o \"$2\" '" + other + "'");
    Outcome outcome = jluac("--check-against", "sh '" + script + "'", source, bad);
    assertThat(outcome.status()).isOne();
    assertThat(outcome.out())
        .containsSubsequence(source + ": differs", "-   3 [2]", "r2 = 4\n", "+   3 [2]", "r2 = 3\n")
        .containsSubsequence(bad + ": differs", "- compiles it\n", "unexpected symbol near '='\n")
        .endsWith("0 identical, 2 different\n");
  }

  @Test
  void checkAgainstRefusesAReferenceThatIsNoLuac51() {
    assertThat(jluac("--check-against", Fixtures.luac54(), source).err()).contains("Lua 5.4 chunk");
    assertThat(jluac("--check-against", folder.resolve("none"), source).err())
        .contains("No such file");
    assertThat(jluac("--check-against", "true", source).err()).contains("it wrote no chunk");
  }
}
