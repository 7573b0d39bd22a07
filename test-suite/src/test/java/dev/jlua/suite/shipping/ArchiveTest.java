package dev.jlua.suite.shipping;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.suite.fixture.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/**
 * The distribution archive, unpacked outside the checkout into a folder with a space in its name.
 */
@Tag("shipping")
class ArchiveTest {
  static final List<String> COMMANDS = List.of("jlua", "jluac", "jlua-heap");
  private static final Pattern LONG_OPTION = Pattern.compile("(?m)^ +(--[a-z][a-z-]*)");

  @TempDir static Path work;
  private static Path home;

  @BeforeAll
  static void unpack() throws IOException {
    home = unpackInto("my programs");
  }

  @AfterAll
  static void deleteLinksWithoutJunitsWarnings() throws IOException {
    Project.deleteTree(work);
  }

  @Test
  void compilesLikeLuacAndRunsTheChunk() {
    Path source = home.resolve("examples/hello.lua");
    command(home.resolve("bin/jluac"), "-o", "ours.luac", source).run().orFail();
    command(Fixtures.luac(), "-o", "theirs.luac", source).run().orFail();

    assertThat(work.resolve("ours.luac")).hasSameBinaryContentAs(work.resolve("theirs.luac"));
    assertThat(command(home.resolve("bin/jlua"), "ours.luac", "two  words *").run())
        .isEqualTo(new Outcome(0, "Hello, two  words *!\n", ""));
  }

  @Test
  void worksThroughALinkOfAnyNameAndKeepsInputAndStatus() throws IOException {
    Path link = Files.createSymbolicLink(work.resolve("lua"), home.resolve("bin/jlua"));
    assertThat(command(link, "-e", "io.write(io.read('*a')) os.exit(7)").input("piped").run())
        .isEqualTo(new Outcome(7, "piped", ""));
  }

  @Test
  void passesJavaOptionsAndStartsFromItsOwnClassArchive() throws IOException {
    // JDK 17 archives no class whose jar has a space in its path.
    Outcome outcome =
        command(unpackInto("programs").resolve("bin/jlua"), "-e", "print(1)")
            .env("JLUA_JAVA_OPTS", "-Xmx64m -Xlog:class+load")
            .run();
    assertThat(outcome.out()).contains("dev.jlua.tools.jlua.Jlua source: shared objects file");
  }

  @Test
  void runsWhereNoCacheCanBeWritten() {
    Outcome outcome =
        command(home.resolve("bin/jlua"), "-e", "print(1)")
            .env("XDG_CACHE_HOME", home.resolve("LICENSE"))
            .run();
    assertThat(outcome).isEqualTo(new Outcome(0, "1\n", ""));
  }

  @Test
  void namesAWrongJavaHome() {
    Outcome outcome = command(home.resolve("bin/jlua"), "-v").env("JAVA_HOME", work).run();
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).contains("JAVA_HOME", "no bin/java");
  }

  @Test
  void theZipHoldsTheSameFilesWithWindowsLaunchers() throws IOException {
    List<String> inTar =
        Command.of("tar", "-tzf", Built.archive(".tar.gz")).run().out().lines().toList();
    try (ZipFile zip = new ZipFile(Built.archive(".zip").toFile())) {
      assertThat(zip.stream().map(ZipEntry::getName)).containsAll(inTar);
    }
    for (String name : COMMANDS) {
      assertThat(home.resolve("bin/" + name + ".cmd")).content().startsWith("@echo off\r\n");
    }
  }

  @Test
  void theHeapToolReadsASnapshotAndTheReportIsWritten() {
    command(home.resolve("bin/jlua"), "--heap-snapshot=heap.json", "--heap-report=heap.html", "-")
        .input("hoard = ('x'):rep(1e6)")
        .run()
        .orFail();
    assertThat(command(home.resolve("bin/jlua-heap"), "top", "heap.json").run().orFail().out())
        .contains("hoard");
    assertThat(work.resolve("heap.html")).content().contains("d3js.org");
  }

  @ParameterizedTest
  @FieldSource("COMMANDS")
  void everyLongOptionIsInTheManPageAndTheCompletion(String name) throws IOException {
    Path program = home.resolve("bin/" + name);
    String help = command(program, "--help").run().orFail().out();
    List<String> options =
        LONG_OPTION.matcher(help).results().map(found -> found.group(1)).toList();
    String manual = Files.readString(home.resolve("share/man/man1/" + name + ".1"));
    Path completion = home.resolve("share/bash-completion/completions/" + name);
    String complete = ". \"$0\"; _jlua \"$1\" -- ''; printf '%s\\n' \"${COMPREPLY[@]}\"";

    assertThat(options).hasSizeGreaterThan(1);
    assertThat(manual.replace("\\-", "-")).contains(options);
    assertThat(command("bash", "-c", complete, completion, program).run().orFail().out().lines())
        .containsAll(options);
  }

  @Test
  void everyLibraryHasItsNotice() throws IOException {
    String notices = Files.readString(home.resolve("THIRD-PARTY.md"));
    assertThat(home.resolve("lib").toFile().list())
        .allMatch(jar -> jar.startsWith("jlua-") || notices.contains(jar));
  }

  private static Path unpackInto(String name) throws IOException {
    Path parent = Files.createDirectory(work.resolve(name));
    Command.of("tar", "-xzf", Built.archive(".tar.gz")).in(parent).run().orFail();
    return parent.resolve("jlua-" + Built.VERSION);
  }

  private static Command command(Object... words) {
    return Command.of(words).in(work).env("XDG_CACHE_HOME", work.resolve("cache"));
  }
}
