package dev.jlua.suite.shipping;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.suite.fixture.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A copy of the sources that has never been built, in which two commands start at once. */
@Tag("shipping")
class FreshCheckoutTest {
  @TempDir static Path work;
  private static Path checkout;
  private static Outcome listing;
  private static Outcome greeting;

  @BeforeAll
  static void startBothCommands() throws IOException {
    checkout = Files.createDirectory(work.resolve("a checkout"));
    Path sources = work.resolve("sources.tar");
    Command.of("tar", "-cf", sources, "--exclude=target", "--exclude=.cache", "--exclude=.git", ".")
        .in(Project.root())
        .run()
        .orFail();
    Command.of("tar", "-xf", sources).in(checkout).run().orFail();
    Path link = Files.createSymbolicLink(work.resolve("lua"), Path.of("a checkout/bin/jlua"));

    CompletableFuture<Outcome> other =
        CompletableFuture.supplyAsync(
            () -> Command.of(link, "-").in(work).input("print('hello')").run());
    listing = Command.of("bin/jluac", "-l", "examples/hello.lua").in(checkout).run();
    greeting = other.join();
  }

  @AfterAll
  static void deleteLinksWithoutJunitsWarnings() throws IOException {
    Project.deleteTree(work);
  }

  @Test
  void oneCommandBuildsAndBothRun() {
    assertThat(listing.orFail().out()).startsWith("\nmain <examples/hello.lua:0,0>");
    assertThat(greeting.orFail().out()).isEqualTo("hello\n");
    assertThat(listing.err() + greeting.err()).isEqualTo("Building jlua...\n");
  }

  @Test
  void buildsAgainOnlyAfterAChangeAndShowsAFailure() throws IOException {
    Command version = Command.of("bin/jluac", "-v").in(checkout);
    assertThat(version.run().orFail().err()).isEmpty();

    Path pom = checkout.resolve("pom.xml");
    byte[] whole = Files.readAllBytes(pom);
    Files.writeString(pom, "broken");
    Outcome outcome = version.run();
    Files.write(pom, whole);

    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.err()).contains("pom.xml", "the build failed");
  }

  @Test
  void aLexerRuleThatTheScannerLacksFailsTheBuild() throws IOException {
    Path grammar = checkout.resolve("grammar/src/main/antlr4/dev/jlua/grammar/LuaLexer.g4");
    String whole = Files.readString(grammar);
    Files.writeString(grammar, whole + "SHEBANG : '#!' ~[\\n]* -> skip;\n");
    Outcome outcome = Command.of("bin/jluac", "-v").in(checkout).run();
    Files.writeString(grammar, whole);

    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).contains("The scanner does not match LuaLexer.g4. In `#!");
  }

  @Nested
  class AfterMavenInstall {
    private static ScratchRepository repository;
    private static Path hostJars;

    @BeforeAll
    static void installAndBuildTheHost() throws IOException {
      repository = ScratchRepository.create(work.resolve("repository"));
      repository.maven(checkout, "-Dmaven.test.skip", "-pl", "dist", "-am", "install");
      Path host = work.resolve("host");
      Project.copyTree(checkout.resolve("examples/host"), host);
      repository.maven(host, "package");
      hostJars = host.resolve("target/lib");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "-sources", "-javadoc"})
    void theJarsAreTheSameAsThoseBuiltElsewhere(String suffix) {
      for (String module : Built.PUBLISHED_MODULES) {
        assertThat(repository.jar(module, suffix))
            .hasSameBinaryContentAs(Built.jar(module, suffix));
      }
    }

    @ParameterizedTest
    @ValueSource(strings = {".tar.gz", ".zip"})
    void theArchivesAreTheSameAsThoseBuiltElsewhere(String extension) {
      Path archive = Built.archive(extension);
      assertThat(checkout.resolve(Project.root().relativize(archive)))
          .hasSameBinaryContentAs(archive);
    }

    @Test
    void theJavadocShowsTheApiAndNothingInternal() throws IOException {
      try (ZipFile javadoc = new ZipFile(repository.jar("vm", "-javadoc").toFile())) {
        assertThat(javadoc.stream().map(ZipEntry::getName))
            .contains("dev.jlua.vm/dev/jlua/Lua.html")
            .noneMatch(name -> name.contains("dev/jlua/vm/"));
      }
    }

    @Test
    void theCommandsRunFromTheirMavenCoordinates() throws IOException {
      Path user = work.resolve("user");
      Project.copyTree(checkout.resolve("examples/host"), user);
      Path pom = user.resolve("pom.xml");
      Files.writeString(
          pom,
          Files.readString(pom)
              .replaceFirst(
                  "(?s)<dependencies>.*</dependencies>",
                  "<dependencies><dependency><groupId>dev.jlua</groupId>"
                      + "<artifactId>jlua-tools</artifactId><version>"
                      + Built.VERSION
                      + "</version></dependency></dependencies>"));
      repository.maven(user, "package");
      Files.writeString(user.resolve("a.lua"), "kept = {} print('from Maven')");

      runTool(user, "jluac.Jluac", "a.lua");
      assertThat(runTool(user, "jlua.Jlua", "--heap-snapshot=a.heapsnapshot", "luac.out"))
          .isEqualTo("from Maven\n");
      assertThat(runTool(user, "heap.JluaHeap", "summary", "a.heapsnapshot")).contains("table");
      runTool(user, "jlua.Jlua", "--heap-report=a.html", "a.lua");
      assertThat(user.resolve("a.html")).content().contains("d3js.org");
    }

    private static String runTool(Path project, String main, String... words) {
      Path jars = project.resolve("target/lib/*");
      return Command.of(Project.java(), "-cp", jars, "dev.jlua.tools." + main, List.of(words))
          .in(project)
          .run()
          .orFail()
          .out();
    }

    @Test
    void aHostGetsOurThreeJarsAndNoOther() {
      assertThat(hostJars.toFile().list())
          .containsExactlyInAnyOrder(
              "host-1.jar",
              "jlua-vm.jar",
              "jlua-modules.jar",
              "jlua-compiler.jar",
              "jlua-luac-compat.jar");
    }

    @Test
    void theHostRunsOnTheClassPathAndOnTheModulePath() {
      Outcome expected = new Outcome(0, "{\"total\":300003} 648de8b2\nstopped: STEP_LIMIT\n", "");
      assertThat(Command.of(Project.java(), "-cp", hostJars.resolve("*"), "example.Host").run())
          .isEqualTo(expected);
      assertThat(Command.of(Project.java(), "-p", hostJars, "-m", "example/example.Host").run())
          .isEqualTo(expected);
    }
  }
}
