package dev.jlua.suite.bench;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Project;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Commands that run a class of this JVM's class path in a new one, with JLUA_JAVA_OPTS. */
final class Jvms {
  private Jvms() {}

  /** Classes in the {@code overrides} take the place of those on the class path. */
  static List<String> command(Class<?> main, Path... overrides) {
    String options = Objects.toString(System.getenv("JLUA_JAVA_OPTS"), "");
    String path =
        String.join(
            File.pathSeparator,
            Command.flatten(List.of(overrides), System.getProperty("java.class.path")));
    return Command.flatten(
        Project.java(),
        Stream.of(options.split(" ")).filter(word -> !word.isEmpty()).toList(),
        "-cp",
        path,
        main.getName());
  }
}
