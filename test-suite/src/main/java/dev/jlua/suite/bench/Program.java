package dev.jlua.suite.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.suite.fixture.Project;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * A program of the benchmark set. Run alone, it prints one line, which {@code NAME.out} holds; run
 * by {@code rounds.lua}, it prints that line once a round. Times are wall-clock seconds taken from
 * outside, since each Lua's {@code os.clock} measures something else. A wrong run takes NaN.
 */
record Program(String set, String name) {
  private static final int LIMIT_MINUTES = 5;

  /** The named programs, or all if none is named. */
  static List<Program> choose(List<String> names) {
    return choose("programs", names);
  }

  /** The same from any folder of {@code test-suite/bench}. */
  static List<Program> choose(String set, List<String> names) {
    List<String> known =
        Project.luaFiles(folder(set)).stream()
            .map(file -> file.getFileName().toString().replace(".lua", ""))
            .toList();
    for (String name : names) {
      if (!known.contains(name)) {
        throw new IllegalArgumentException("no program '" + name + "'; there are " + known);
      }
    }
    return (names.isEmpty() ? known : names).stream().map(name -> new Program(set, name)).toList();
  }

  private static Path folder(String set) {
    return Project.path("test-suite/bench/" + set);
  }

  Path file() {
    return folder(set).resolve(name + ".lua");
  }

  String expected() throws IOException {
    return Files.readString(folder(set).resolve(name + ".out"));
  }

  /** The arguments that make a Lua run this program several times. */
  List<String> repeated(int rounds) {
    return Command.flatten(Project.path("test-suite/bench/rounds.lua"), file(), rounds);
  }

  /** The time of a process that runs the program once. */
  double wholeProcess(Peer peer) throws IOException {
    Command command = Command.of(peer.command(), file()).env(paths());
    long start = System.nanoTime();
    Outcome outcome = command.run();
    double seconds = (System.nanoTime() - start) / 1e9;
    return outcome.out().equals(expected()) ? seconds : wrong(peer, outcome.out() + outcome.err());
  }

  /** The time of the best of several rounds in one process. */
  double bestRound(Peer peer, int rounds) throws IOException {
    String expected = expected().strip();
    ProcessBuilder builder = new ProcessBuilder(Command.flatten(peer.command(), repeated(rounds)));
    builder.environment().putAll(paths());
    builder.environment().remove("LUA_INIT");
    Process process = builder.redirectError(ProcessBuilder.Redirect.INHERIT).start();
    CompletableFuture.delayedExecutor(LIMIT_MINUTES, TimeUnit.MINUTES).execute(process::destroy);
    try (BufferedReader output = process.inputReader(ISO_8859_1)) {
      output.readLine(); // "ready"
      double best = Double.POSITIVE_INFINITY;
      for (int round = 0; round < rounds; round++) {
        long start = System.nanoTime();
        String line = output.readLine();
        best = Math.min(best, (System.nanoTime() - start) / 1e9);
        if (!expected.equals(line)) {
          return wrong(peer, line == null ? "nothing" : line);
        }
      }
      output.readLine(); // Waits for the end, so that this process does not slow the next.
      return best;
    } finally {
      process.destroy();
    }
  }

  private Map<String, String> paths() {
    return set.equals("modules")
        ? Fixtures.modulePaths()
        : Map.of("LUA_PATH", Fixtures.corpusLuaPath());
  }

  private double wrong(Peer peer, String output) {
    String line = output.lines().findFirst().orElse("nothing");
    System.err.println(name + " on " + peer.name() + " printed: " + line);
    return Double.NaN;
  }
}
