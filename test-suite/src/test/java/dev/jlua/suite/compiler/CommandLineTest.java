package dev.jlua.suite.compiler;

import static dev.jlua.suite.compiler.Compilers.assertSame;
import static dev.jlua.suite.compiler.Compilers.jluac;
import static dev.jlua.suite.compiler.Compilers.jluacReading;
import static dev.jlua.suite.compiler.Compilers.luac;
import static dev.jlua.suite.compiler.Compilers.read;
import static dev.jlua.suite.compiler.Compilers.write;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.suite.fixture.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** luac's own options, and how output files are written. */
class CommandLineTest {
  @TempDir Path folder;

  private Path source;

  @BeforeEach
  void writeInputs() {
    source = write(folder.resolve("a.lua"), "local n = 1\nprint(function() return n % 2 end)\n");
    write(folder.resolve("b.lua"), "return ...\n");
    write(folder.resolve("bad.lua"), "x = = 1\n");
    write(folder.resolve("full.luac"), luac("-o", "-", source).out());
    write(folder.resolve("stripped.luac"), luac("-s", "-o", "-", source).out());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-o - @a.lua @b.lua",
        "-s -o - @a.lua @b.lua @a.lua",
        "-p -l @a.lua @b.lua",
        "-p -l -l -l -s @a.lua",
        "-o - @full.luac",
        "-s -o - @full.luac",
        "-o - @stripped.luac",
        "-p -l -l @stripped.luac",
        "-o - @stripped.luac @b.lua @full.luac",
        "-p -- @a.lua",
        "-o @ignored -o - @a.lua",
        "-p @a.lua @bad.lua",
        "-p @bad.lua @missing.lua",
        "-p @missing.lua",
        "-p @.",
        "-o @no/such/folder @a.lua",
        "-o @. @a.lua",
        "-o /dev/null @a.lua",
        "-x",
        "-lp @a.lua",
        "--list @a.lua",
        "-o",
        "-s",
        "--",
        "-p @a.lua -l",
        "-p -- -l"
      })
  void theOutputErrorAndStatusAreLuacs(String line) {
    List<String> words = List.of(line.replace("@", folder + "/").split(" "));
    assertSame(jluac(words), luac(words), line);
  }

  @Test
  void aDashReadsSourceOrAChunkFromTheStandardInput() {
    for (String input : List.of(read(source), "x = = 1", read(folder.resolve("full.luac")))) {
      Outcome expected = Command.of(Fixtures.luac(), "-o", "-", "-").input(input).run();
      assertSame(jluacReading(input, "-o", "-", "-"), expected, "stdin");
    }
  }

  @Test
  void luacOutIsTheDefaultOutputAndTheDefaultFileToList() {
    Path jluac = Project.path("bin/jluac");
    Command.of(jluac, "a.lua").in(folder).run().orFail();
    assertThat(read(folder.resolve("luac.out")))
        .isEqualTo(Command.of(Fixtures.luac(), "-o", "-", "a.lua").in(folder).run().out());
    assertSame(
        Command.of(jluac, "-l").in(folder).run(),
        Command.of(Fixtures.luac(), "-l").in(folder).run(),
        "luac.out");
  }

  @Test
  void aListingIsTheSameOnEveryRun() {
    assertThat(jluac("-p", "-l", source)).isEqualTo(jluac("-p", "-l", source));
  }

  @Test
  void versionAndHelpSucceedAlone() {
    assertThat(jluac("-v").orFail().out()).startsWith("Lua 5.1.5 ");
    assertThat(jluac("--help").orFail().out()).contains("--check-against COMMAND", "-o FILE");
  }

  @Test
  void optionsThatDoDifferentJobsAreRefusedTogether() {
    assertThat(jluac("--out-dir", folder, "-o", "x", source).err())
        .isEqualTo("jluac: '--out-dir' cannot be used with '-o'\n");
  }

  @Test
  void anErrorLeavesTheOldOutputWhole() {
    Path output = write(folder.resolve("out"), "old");
    assertThat(jluac("-o", output, folder.resolve("bad.lua")).status()).isOne();
    assertThat(read(output)).isEqualTo("old");
  }

  @Test
  void aWriteThatFailsMidwayLeavesTheOldOutputWholeAndNoTemporaryFile() {
    Path output = write(folder.resolve("limited/out"), "old");
    Path big = write(folder.resolve("big.lua"), "return '" + "x".repeat(3_000_000) + "'");
    Command.of(Project.path("bin/jluac"), "-v").run().orFail();
    Outcome outcome =
        Command.of(
                "sh",
                "-c",
                "ulimit -f 1000; exec \"$@\"",
                "sh",
                Project.path("bin/jluac"),
                "-o",
                output,
                big)
            .run();
    assertThat(outcome.err()).isEqualTo("jluac: cannot write " + output + ": File too large\n");
    assertThat(read(output)).isEqualTo("old");
    assertThat(output.getParent().toFile().list()).containsExactly("out");
  }

  @Test
  void aReplacedOutputKeepsItsLinkAndPermissions() throws IOException {
    Path output = write(folder.resolve("out"), "old");
    Files.setPosixFilePermissions(output, PosixFilePermissions.fromString("rwxr-x---"));
    Path link = Files.createSymbolicLink(folder.resolve("link"), output);
    jluac("-o", link, source).orFail();
    assertThat(link).isSymbolicLink();
    assertThat(read(output)).isEqualTo(read(folder.resolve("full.luac")));
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(output)))
        .isEqualTo("rwxr-x---");
  }

  @Test
  void aTreeIsCompiledPastEveryBadFile() {
    Path good = write(folder.resolve("tree/deep/good.lua"), "return 1");
    write(folder.resolve("tree/bad1.lua"), "x =");
    write(folder.resolve("tree/deep/worse.lua"), "break");
    write(folder.resolve("tree/notes.txt"), "not Lua");
    Path out = folder.resolve("out");
    Outcome outcome = jluac("--out-dir", out, folder.resolve("tree"), source);
    assertThat(outcome.status()).isOne();
    assertThat(outcome.err())
        .containsSubsequence("bad1.lua:1:", "worse.lua:1:", "2 of 4 files failed");
    assertThat(read(out.resolve("deep/good.luac"))).isEqualTo(luac("-o", "-", good).out());
    assertThat(out.toFile().list()).containsExactlyInAnyOrder("deep", "a.luac");
  }

  @Test
  void twoFilesForOneOutputAreReported() {
    Path other = write(folder.resolve("other/a.lua"), "return 2");
    Outcome outcome = jluac("--out-dir", folder.resolve("out"), source, other);
    assertThat(outcome.err()).contains(other + ": not compiled, because " + source);
    assertThat(read(folder.resolve("out/a.luac"))).isEqualTo(read(folder.resolve("full.luac")));
  }

  @Test
  void aFiftyMegabyteTableOrStringCompilesIn512Megabytes() {
    for (String data :
        List.of(
            "return {" + "0,".repeat(25_000_000) + "}",
            "return [[" + "line\r\n".repeat(8_400_000) + "]]")) {
      Path file = write(folder.resolve("data.lua"), data);
      Command.of(Project.path("bin/jluac"), "-s", "-o", folder.resolve("data.luac"), file)
          .env("JLUA_JAVA_OPTS", "-Xmx512m")
          .run()
          .orFail();
      assertThat(folder.resolve("data.luac").toFile().length()).isGreaterThan(40_000_000);
    }
  }
}
