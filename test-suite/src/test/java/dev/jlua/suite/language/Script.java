package dev.jlua.suite.language;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.jlua.suite.fixture.Outcome;
import dev.jlua.suite.fixture.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A script {@code TOPIC/NAME.lua}; {@code NAME.out} is what it prints when run from its folder. */
record Script(Path file) {
  static List<Script> all() {
    return Project.luaFiles(Project.path("test-suite/src/test/lua")).stream()
        .map(Script::new)
        .toList();
  }

  Path folder() {
    return file.getParent();
  }

  String name() {
    return file.getFileName().toString();
  }

  Outcome expected() throws IOException {
    Path output = folder().resolve(name().replaceFirst("lua$", "out"));
    return new Outcome(0, Files.readString(output, ISO_8859_1), "");
  }

  @Override
  public String toString() {
    return folder().getFileName() + "/" + name();
  }
}
