package dev.jlua.suite.compiler;

import static dev.jlua.suite.compiler.Compilers.EXHAUSTIVE;
import static dev.jlua.suite.compiler.Compilers.jluac;
import static dev.jlua.suite.compiler.Compilers.luac;
import static dev.jlua.suite.compiler.Compilers.read;
import static dev.jlua.suite.compiler.Compilers.write;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.InProcess;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.suite.fixture.Project;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Chunks of other platforms, number types and firmware. */
class FormatsTest {
  @TempDir Path folder;

  private Path source;

  @BeforeEach
  void writeSource() {
    source =
        write(folder.resolve("a.lua"), "local n = -70000\nprint(function() return n + 3, 's' end)");
  }

  /** All files go through qemu in one run, as one combined chunk; in full, each goes alone too. */
  @ParameterizedTest
  @CsvSource({"i386, le32", "s390x, be64"})
  void theCorpusEqualsARealLuacOfThatPlatform(String architecture, String target) {
    List<String> real = Fixtures.foreignLuac(architecture);
    List<Path> valid =
        Fixtures.corpusFiles().stream().filter(file -> jluac("-p", file).status() == 0).toList();
    assertThat(jluac("--target", target, "-o", "-", valid).outBytes())
        .isEqualTo(Command.of(real, "-o", "-", valid).run().orFail().outBytes());
    List<Path> alone = EXHAUSTIVE ? Fixtures.corpusFiles() : valid.subList(0, 3);
    String command = real.stream().map(word -> "'" + word + "'").collect(Collectors.joining(" "));
    assertThat(jluac("--check-against", command, alone).orFail().out())
        .endsWith("(" + target + "): " + alone.size() + " identical\n");
  }

  @Test
  void aChunkConvertsToEveryFormatAndBack() {
    for (List<String> strip : List.of(List.<String>of(), List.of("-s"))) {
      Path original = write(folder.resolve("original"), luac(strip, "-o", "-", source).out());
      for (String target : List.of("le64", "le32", "be64", "be32")) {
        for (String number : List.of("double", "float", "int32", "int64")) {
          List<String> format = List.of("--target", target, "--number", number);
          Path converted = output(format, original);
          assertThat(read(converted)).isEqualTo(jluac(format, strip, "-o", "-", source).out());
          assertThat(jluac("--target", "le64", "-o", "-", converted).out())
              .isEqualTo(read(original));
          assertThat(jluac("--target-like", converted, "-o", "-", original).out())
              .isEqualTo(read(converted));
          assertThat(jluac("-o", "-", "-s", converted).out())
              .startsWith(read(converted).substring(0, 12));
          assertThat(jluac("--diff", converted, source).status()).isZero();
        }
      }
    }
  }

  @Test
  void chunksOfEveryFormatRun() {
    write(
        source, "local t = {-70000, 's'} print((function(n) return n / 64, t[2] end)(t[1] + 16))");
    String expected = Command.of(Fixtures.lua(), source).run().orFail().out();
    for (String target : List.of("le64", "le32", "be64", "be32")) {
      for (String number : List.of("double", "float", "int32", "int64")) {
        assertThat(run(output("--target", target, "--number", number, source))).isEqualTo(expected);
      }
    }
    // Headers that no option names: an 8-byte int, and LNUM in both byte orders.
    for (String fields : List.of("\1\10\10\4\10\0", "\0\4\4\4\10\4", "\1\4\4\4\4\10")) {
      Path sample = write(folder.resolve("sample"), "\033LuaQ\0" + fields);
      assertThat(run(output("--target-like", sample, source))).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"i386", "s390x"})
  void aChunkFromARealLuacOfAnotherPlatformRuns(String architecture) {
    Path program = Project.path("examples/primes.lua");
    Outcome chunk = Command.of(Fixtures.foreignLuac(architecture), "-o", "-", program).run();
    assertThat(run(write(folder.resolve("foreign"), chunk.orFail().out())))
        .isEqualTo(Command.of(Fixtures.lua(), program).run().orFail().out());
  }

  @ParameterizedTest
  @CsvSource({
    "int32, 7 / 2, 3",
    "int32, 7 % 4 * 2 ^ 3, 24",
    "int32, -2147483648, -2147483648",
    "int32, 1e3, 1000",
    "int64, 9007199254740993 + 2, 9007199254740995",
    "int64, 0x7fffffffffffffff, 9223372036854775807",
    "float, 16777216 + 1, 16777216",
    "float, 0.1, 0.10000000149012"
  })
  void constantsAreFoldedInTheTargetsArithmetic(String number, String expression, String value) {
    write(source, "return " + expression);
    assertThat(jluac("--number", number, "-p", "-l", source).out())
        .contains("LOADK    \t0 -1\t; " + value + "\n");
  }

  @Test
  void whatIntegerBuildsDisagreeOnIsLeftToTheTarget() {
    write(source, "return -7 / 2, -7 % 2, 2 ^ -1");
    assertThat(jluac("--number", "int32", "-p", "-l", source).out()).contains("DIV", "MOD", "POW");
  }

  @ParameterizedTest
  @CsvSource({
    "int32, 0.5, 0.5",
    "int32, 2147483648, 2147483648",
    "int32, 65536 * 65536, 4294967296",
    "int64, 1e19, 1e19",
    "int64, 2 ^ 64, 1.844674407371e+19",
    "float, 1e39, 1e39",
    "float, 1e-60, 1e-60"
  })
  void aNumberThatTheTargetCannotHoldIsAnErrorWithItsLine(
      String number, String expression, String shown) {
    write(source, "local a\nf(" + expression + "\n\n)");
    String refusal = "the target's numbers (" + number + ") cannot hold ";
    assertThat(jluac("--number", number, "-p", source).err())
        .endsWith("a.lua:2: " + refusal + shown + "\n");
    write(source, "local a\na = " + expression);
    assertThat(jluac("--number", number, "-p", output(source)).err())
        .contains("line 2: " + refusal);
  }

  @Test
  void anIntegerIsNeverRoundedInAConversion() {
    write(source, "return 9007199254740993");
    assertThat(jluac("--target", "le64", "-p", output("--number", "int64", source)).err())
        .contains("line 1: the target's numbers (double) cannot hold 9007199254740993");
  }

  @Test
  void openWrtChunksAreReadAndWritten() {
    String constants = "\2\0\0\0" + "\11\371\377\377\377" + "\3\0\0\0\0\0\0\340\77";
    String chunk =
        "\033LuaQ\0\1\4\4\4\10\4"
            + "\0".repeat(12)
            + "\0\0\2\2"
            + "\4\0\0\0"
            + "\1\0\0\0"
            + "\101\100\0\0"
            + "\36\0\200\1"
            + "\36\0\200\0"
            + constants
            + "\0".repeat(16);
    Path sample = write(folder.resolve("openwrt.luac"), chunk);
    assertThat(jluac("--info", sample).out()).contains("LNUM", "integers of 4 bytes");
    assertThat(jluac("-p", "-l", sample).out()).contains("; -7\n", "; 0.5\n");
    write(source, "return -7, 0.5");
    assertThat(jluac("--target-like", sample, "-s", "-o", "-", source).out()).isEqualTo(chunk);
    assertThat(jluac("--target", "le64", "-o", "-", sample).out())
        .isEqualTo(luac("-s", "-o", "-", source).out());
    Path unpatched = write(folder.resolve("lnum.luac"), chunk.replace("\11\371", "\376\371"));
    assertThat(jluac("-p", "-l", unpatched)).isEqualTo(jluac("-p", "-l", sample));
  }

  @Test
  void anOpcodeMapAppliesToReadingAndWritingButNotToCountWords() {
    Path map = write(folder.resolve("map"), "# firmware\nOP_RETURN = 63\nmove 34\n0 SETLIST\n");
    write(source, "local a = {" + "1,".repeat(25_700) + "} return function() return a end");
    String standard = luac("-o", "-", source).out();
    Path renumbered = output("--opcode-map", map, source);
    assertThat(read(renumbered)).contains("\77\0\200\0").doesNotContain("\36\0\200\0");
    assertThat(jluac("-p", renumbered).err()).contains("bad code", "--opcode-map");
    assertThat(jluac("--opcode-map", map, "-p", "-l", renumbered))
        .isEqualTo(jluac("-p", "-l", source));
    assertThat(jluac("--from-opcode-map", map, "-o", "-", renumbered).out()).isEqualTo(standard);
    Path plain = write(folder.resolve("plain"), standard);
    assertThat(jluac("--to-opcode-map", map, "-o", "-", plain).out()).isEqualTo(read(renumbered));
  }

  @ParameterizedTest
  @CsvSource({
    "MOVE 1, map: MOVE and LOADK both have number 1",
    "JUMP 1, map:1: Lua 5.1 has no opcode 'JUMP'",
    "MOVE 64, map:1: '64' is not a number from 0 to 63",
    "MOVE 1 2, map:1: expected an opcode and its number",
    "'', map: the opcode map is empty"
  })
  void aBadOpcodeMapIsRefused(String text, String message) {
    assertThat(jluac("--opcode-map", write(folder.resolve("map"), text), "-p", source).err())
        .contains(message);
  }

  @Test
  void realChunksOfOtherLuasAreRefusedByName() {
    Path other = folder.resolve("other.luac");
    Command.of(Fixtures.luac54(), "-o", other, source).run().orFail();
    assertThat(jluac("-p", other).err()).contains("it is a Lua 5.4 chunk");
    Outcome dump = Command.of(Fixtures.luajit(), "-e", "io.write(string.dump(loadstring''))").run();
    assertThat(jluac("-p", write(other, dump.orFail().out())).err())
        .contains("it is a LuaJIT chunk");
  }

  private String run(Path chunk) {
    return InProcess.jlua(folder, chunk).orFail().out();
  }

  private Path output(Object... words) {
    return write(folder.resolve("output"), jluac("-o", "-", List.of(words)).orFail().out());
  }
}
