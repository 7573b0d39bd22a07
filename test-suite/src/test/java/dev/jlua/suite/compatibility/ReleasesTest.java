package dev.jlua.suite.compatibility;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.InProcess;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.suite.fixture.Project;
import dev.jlua.tools.heap.JluaHeap;
import dev.jlua.tools.jluac.Jluac;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What each release offered still works, and what it stored still opens. A release's folder was
 * written by that release's own build, and must never be made again.
 */
@ParameterizedClass
@MethodSource("releases")
class ReleasesTest {
  private static final Path RELEASES = Project.path("test-suite/src/test/releases");
  private static final Pattern WORD = Pattern.compile("\"[^\"]*\"|\\S+");
  private static final Pattern FIGURE = Pattern.compile("\"\\w+\": (\\d+|\"[^\"]*\")");

  @Parameter String release;
  @TempDir Path work;

  static List<String> releases() {
    return Stream.of(RELEASES.toFile().list((folder, name) -> name.matches("[0-9.]+")))
        .sorted()
        .toList();
  }

  @BeforeEach
  void copyAndUnpack() throws IOException {
    Project.copyTree(RELEASES.resolve(release), work);
    for (String name : List.of("plain.heapsnapshot", "tracked.heapsnapshot")) {
      try (InputStream in = new GZIPInputStream(Files.newInputStream(work.resolve(name + ".gz")))) {
        Files.copy(in, work.resolve(name));
      }
    }
    try (FileSystem zip = FileSystems.newFileSystem(work.resolve("chunks.zip"));
        Stream<Path> entries = Files.walk(zip.getPath("/"))) {
      for (Path entry : entries.filter(Files::isRegularFile).toList()) {
        Path copy = work.resolve("chunks" + entry);
        Files.createDirectories(copy.getParent());
        Files.copy(entry, copy);
      }
    }
  }

  @Test
  void theJavaApiKeepsEveryPromise() throws Exception {
    assertNoneLost("api.txt", ApiPromises.ofThisBuild().stream());
  }

  @Test
  void scriptsFindEveryModuleAndFunction() throws IOException {
    Path lister = RELEASES.resolve("names.lua");
    assertNoneLost("names.txt", InProcess.jlua(work, lister).orFail().out().lines());
    assertNoneLost(
        "sandbox-names.txt", InProcess.jlua(work, "--sandbox", lister).orFail().out().lines());
  }

  @Test
  void theCommandsTakeEveryOption() throws IOException {
    List<String> rows = read("commands.txt").lines().filter(row -> row.matches("\\d.*")).toList();
    SoftAssertions softly = new SoftAssertions();
    for (String row : rows) {
      String[] cells = row.split("\\|", -1);
      Outcome outcome = run(cells[1]);
      softly.assertThat(outcome.status()).as("%s: %s", row, outcome).isEqualTo(row.charAt(0) - '0');
      softly.assertThat(outcome.out() + outcome.err()).as(row).contains(cells[2].strip());
    }
    assertThat(rows).isNotEmpty();
    softly.assertAll();
  }

  @Test
  void chunksOfEveryFormatRunAndAreCopiedWhole() throws IOException {
    for (String program : List.of("sample", "fractions")) {
      String[] names = work.resolve("chunks/" + program).toFile().list();
      assertThat(names).isNotEmpty();
      for (String name : names) {
        String chunk = "chunks/" + program + "/" + name;
        assertThat(run("jlua " + chunk)).as(chunk).isEqualTo(success(read(program + ".out")));
        assertThat(run("jluac --target-like ~/%s -o - ~/%1$s".formatted(chunk)))
            .as(chunk)
            .isEqualTo(success(read(chunk)));
      }
    }
  }

  @Test
  void dumpedBundledAndRenumberedChunksRun() throws IOException {
    Outcome sample = success(read("sample.out"));
    run("jluac --from-opcode-map ~/opcodes.map -o ~/standard ~/chunks/renumbered.luac").orFail();

    assertThat(run("jlua standard")).isEqualTo(sample);
    assertThat(run("jlua chunks/dumped.luac")).isEqualTo(sample);
    assertThat(run("jlua chunks/bundle.luac").out())
        .isEqualTo(sample.out() + read("fractions.out"));
  }

  @Test
  void heapSnapshotsGiveTheFiguresThatTheyGaveThen() throws IOException {
    for (String name : List.of("plain", "tracked")) {
      String summary = run("jlua-heap summary --json " + name + ".heapsnapshot").orFail().out();
      assertThat(figures(summary)).containsSubsequence(figures(read(name + ".json")));
      assertThat(run("jlua-heap top " + name + ".heapsnapshot").out()).contains("_G.hoard.text");
    }
  }

  private void assertNoneLost(String file, Stream<String> offered) throws IOException {
    List<String> promised = read(file).lines().toList();
    List<String> kept = offered.toList();
    assertThat(promised).isNotEmpty();
    assertThat(promised.stream().filter(line -> !kept.contains(line)))
        .as("what release %s promised in %s, and this build breaks", release, file)
        .isEmpty();
  }

  private Outcome run(String commandLine) {
    List<String> words =
        WORD.matcher(commandLine)
            .results()
            .map(word -> word.group().replace("\"", "").replace("~/", work + "/"))
            .map(word -> word.equals("LUAC") ? Fixtures.luac().toString() : word)
            .toList();
    String[] arguments = words.subList(1, words.size()).toArray(String[]::new);
    if (words.get(0).equals("jlua")) {
      return InProcess.jlua(work, List.of(arguments));
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        words.get(0).equals("jluac")
            ? Jluac.run(arguments, InputStream.nullInputStream(), out, err)
            : JluaHeap.run(arguments, out, err, work);
    return new Outcome(status, out.toString(ISO_8859_1), err.toString(ISO_8859_1));
  }

  private String read(String file) throws IOException {
    return Files.readString(work.resolve(file), ISO_8859_1);
  }

  private static List<String> figures(String json) {
    return FIGURE.matcher(json).results().map(MatchResult::group).toList();
  }

  private static Outcome success(String out) {
    return new Outcome(0, out, "");
  }
}
