package dev.jlua.suite.shipping;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * A local Maven repository to install into. It links to everything in the user's own but jlua, so
 * nothing is downloaded twice and the user's jlua is neither seen nor replaced.
 */
record ScratchRepository(Path folder) {
  static ScratchRepository create(Path folder) throws IOException {
    Path own = Path.of(System.getProperty("localRepository"));
    linkAllBut("dev", own, folder);
    linkAllBut("jlua", own.resolve("dev"), folder.resolve("dev"));
    return new ScratchRepository(folder);
  }

  void maven(Path project, Object... words) {
    Command.of("mvn", "-B", "-q", "-Dmaven.repo.local=" + folder, Command.flatten(words))
        .in(project)
        .env("JAVA_HOME", Project.java().getParent().getParent())
        .run()
        .orFail();
  }

  Path jar(String module, String suffix) {
    String name = "jlua-" + module;
    return folder.resolve(
        Path.of("dev/jlua", name, Built.VERSION, name + "-" + Built.VERSION + suffix + ".jar"));
  }

  private static void linkAllBut(String name, Path from, Path to) throws IOException {
    Files.createDirectories(to);
    if (Files.isDirectory(from)) {
      try (Stream<Path> entries = Files.list(from)) {
        for (Path entry : entries.filter(path -> !path.endsWith(name)).toList()) {
          Files.createSymbolicLink(to.resolve(entry.getFileName()), entry);
        }
      }
    }
  }
}
