package dev.jlua.suite.programs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.InProcess;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.suite.fixture.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Programs that people use, unchanged, print under jlua what they print under lua5.1. */
class RealProgramsTest {
  @TempDir Path work;

  @Test
  void markdownAsTheReferenceCompilersChunkRendersRealDocuments() throws IOException {
    compileModule("markdown");
    Files.writeString(
        work.resolve("render.lua"),
        """
        package.path = "./?.luac"
        local markdown = require("markdown")
        for _, name in ipairs(arg) do print(markdown(assert(io.open(name)):read("*a"))) end
        """);
    Path documents = Fixtures.corpusRoot().resolve("usr/share/doc");
    Outcome outcome =
        sameOnBoth(
            "render.lua",
            documents.resolve("lua-lgi/README.md"),
            documents.resolve("lua-ljsyscall/doc/README.md"));
    assertThat(outcome.orFail().out()).contains("<h1>", "<a href=");
  }

  @Test
  void dkjsonAsTheReferenceCompilersChunkRoundTripsRealData() throws IOException {
    compileModule("dkjson");
    Files.writeString(
        work.resolve("trip.lua"),
        """
        local standards = require("luacheck.builtin_standards")
        package.path = "./?.luac"
        local json = require("dkjson")
        local inspect = dofile(arg[1])
        local text = json.encode({standards.max, io.open(arg[1]):read("*a"), math.pi}, {indent = true})
        print(#text, inspect((json.decode(text))))
        print(json.decode('["\\\\u00e9\\\\ud83d\\\\ude00", 1e-3, tru]'))
        """);
    Outcome outcome = sameOnBoth("trip.lua", Fixtures.corpusModules().resolve("inspect.lua"));
    assertThat(outcome.orFail().out()).contains("setmetatable", "no valid JSON value");
  }

  @Test
  void luacheckReportsTheSameOnPenlight() {
    Outcome outcome =
        sameOnBoth(
            Fixtures.corpusRoot().resolve("usr/bin/luacheck"),
            List.of("--no-config", "--no-color", "--codes", "--ranges"),
            Project.luaFiles(Fixtures.corpusModules().resolve("pl")));
    assertThat(outcome.out())
        .containsPattern("Total: [1-9]\\d* warnings / 0 errors in \\d\\d files");
  }

  @Test
  void ldocWritesTheSamePages() throws IOException {
    Path sources = Files.createDirectory(work.resolve("pl"));
    List<String> modules = List.of("List", "stringx", "tablex");
    for (String module : modules) {
      Files.copy(
          Fixtures.corpusModules().resolve("pl/" + module + ".lua"),
          sources.resolve(module + ".lua"));
    }
    List<String> ldoc =
        Command.flatten(
            Fixtures.corpusRoot().resolve("usr/bin/ldoc"), "--testing", "-f", "markdown", "pl");
    Outcome expected = onReference(ldoc).orFail();
    Path expectedPages = Files.move(work.resolve("doc"), work.resolve("expected"));

    assertThat(onJlua(ldoc)).isEqualTo(expected);
    for (String page :
        List.of(
            "index.html",
            "classes/pl.List.html",
            "modules/pl.stringx.html",
            "modules/pl.tablex.html")) {
      assertThat(Files.readString(work.resolve("doc").resolve(page), ISO_8859_1))
          .isEqualTo(Files.readString(expectedPages.resolve(page), ISO_8859_1));
    }
  }

  @Test
  void luaUnitReportsTheSamePassesAndFailures() throws IOException {
    Path examples = Fixtures.corpusRoot().resolve("usr/share/doc/lua-unit/examples");
    for (String name : List.of("test_luaunit.lua", "example_with_luaunit.lua")) {
      Files.copy(examples.resolve(name), work.resolve(name));
    }
    // The report holds the date and the time taken.
    String stopClocks = "os.clock = function() return 0 end os.date = function() return '' end";
    assertThat(sameOnBoth("-e", stopClocks, "example_with_luaunit.lua", "-v").out())
        .contains("stack traceback")
        .containsPattern("[1-9]\\d* successes, [1-9]\\d* failures");
    String runAll = "require('test_luaunit') os.exit(require('luaunit').LuaUnit.run('-o', 'tap'))";
    assertThat(sameOnBoth("-e", stopClocks, "-e", runAll).out()).contains("ok     100");
  }

  private void compileModule(String name) {
    Path source = Fixtures.corpusModules().resolve(name + ".lua");
    Command.of(Fixtures.luac(), "-o", work.resolve(name + ".luac"), source).run().orFail();
  }

  private Outcome sameOnBoth(Object... words) {
    Outcome expected = onReference(words);
    Outcome outcome = onJlua(words);
    assertThat(outcome.err()).isEqualTo(expected.err());
    assertThat(outcome.out()).isEqualTo(expected.out());
    assertThat(outcome.status()).isEqualTo(expected.status());
    return outcome;
  }

  private Outcome onReference(Object... words) {
    return Command.of(Fixtures.lua(), List.of(words))
        .in(work)
        .env("LUA_PATH", Fixtures.corpusLuaPath())
        .env("LUA_CPATH", Fixtures.nativeModulePath())
        .run();
  }

  private Outcome onJlua(Object... words) {
    return InProcess.jluaWith(Map.of("LUA_PATH", Fixtures.corpusLuaPath()), work, words);
  }
}
