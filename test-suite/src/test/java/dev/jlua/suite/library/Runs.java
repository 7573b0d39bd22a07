package dev.jlua.suite.library;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.InProcess;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.suite.fixture.Project;
import dev.jlua.tools.jlua.Jlua;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Runs one command line on jlua or on the reference. */
final class Runs {
  static final Path SCRIPTS = Project.path("test-suite/src/test/resources/dev/jlua/suite/library");

  private Runs() {}

  /** Runs jlua in this JVM, on a thread with a 512 KB stack. */
  static Outcome jlua(Path folder, Map<String, String> variables, String input, Object... words) {
    return InProcess.run(
        variables, new ByteArrayInputStream(input.getBytes(ISO_8859_1)), folder, words);
  }

  /** Runs the reference, and puts jlua's name in place of its own in what it reports. */
  static Outcome reference(
      Path folder, Map<String, String> variables, String input, Object... words) {
    Path lua = Fixtures.lua();
    Outcome outcome = Command.of(lua, List.of(words)).in(folder).env(variables).input(input).run();
    return new Outcome(
        outcome.status(), outcome.out(), outcome.err().replace(lua.toString(), "jlua"));
  }

  /** The words that start jlua in a JVM of its own. */
  static List<String> process(String... javaOptions) {
    String classPath = System.getProperty("java.class.path");
    return Command.flatten(
        Project.java(), List.of(javaOptions), "-cp", classPath, Jlua.class.getName());
  }
}
