package dev.jlua.suite.heap;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.suite.fixture.Project;
import dev.jlua.suite.heap.Workbench.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Runs the scripts in src/test/js, with a package from npm that is fetched into the cache. */
final class Node {
  private Node() {}

  static Path require(String command) {
    return Fixtures.onPath(command)
        .orElseThrow(() -> Fixtures.missing(command, "it is not on the PATH"));
  }

  /** The script gets the package's folder and then the arguments, and prints JSON. */
  static Json run(String script, String name, String version, Object... arguments)
      throws IOException {
    Path file = Project.path("test-suite/src/test/js/" + script);
    Outcome outcome =
        Command.of(require("node"), file, install(name, version), List.of(arguments))
            .run()
            .orFail();
    return Json.parse(new String(outcome.outBytes(), StandardCharsets.UTF_8));
  }

  private static synchronized Path install(String name, String version) throws IOException {
    Path folder = Project.cache().resolve(name + "-" + version);
    if (!Files.isDirectory(folder)) {
      Path partial = Files.createTempDirectory(Files.createDirectories(Project.cache()), "npm");
      List<String> options = List.of("--ignore-scripts", "--no-audit", "--no-fund", "--prefix");
      Outcome outcome =
          Command.of(require("npm"), "install", options, partial, name + "@" + version).run();
      if (outcome.status() != 0) {
        Project.deleteTree(partial);
        throw Fixtures.missing(name, "cannot get it with npm: " + outcome.err());
      }
      Files.move(partial, folder);
    }
    return folder.resolve("node_modules").resolve(name);
  }
}
