package dev.jlua.suite.shipping;

import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.Project;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** What Maven's verify phase made before this module's tests began. */
final class Built {
  static final String VERSION = System.getProperty("jlua.version");
  static final List<String> PUBLISHED_MODULES = List.of("luac-compat", "compiler", "vm", "tools");

  private Built() {}

  static Path jar(String module, String suffix) {
    return file(module + "/target/jlua-" + module + suffix + ".jar");
  }

  static Path archive(String extension) {
    return file("dist/target/jlua-" + VERSION + extension);
  }

  private static Path file(String relative) {
    Path file = Project.path(relative);
    if (!Files.exists(file)) {
      throw Fixtures.missing(relative, "it is made by mvn verify, which bin/test runs");
    }
    return file;
  }
}
