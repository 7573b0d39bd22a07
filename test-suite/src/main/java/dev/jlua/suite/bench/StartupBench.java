package dev.jlua.suite.bench;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;

/** Times a small script from launch to exit, beside a Java program that does nothing. */
final class StartupBench {
  private static final int ROUNDS = 41;
  private static final String SCRIPT =
      """
      local words = {}
      for word in ("a small script"):gmatch("%a+") do words[#words + 1] = word:upper() end
      print(table.concat(words, " "), ("%.2f"):format(math.pi))
      """;

  private record Launch(String name, List<String> words, String output) {}

  private StartupBench() {}

  static void run(String[] arguments) throws IOException, ParseException {
    Options options = PeerOptions.create();
    CommandLine line = new DefaultParser().parse(options, arguments);
    if (line.hasOption("help")) {
      PeerOptions.printHelp("startup [OPTION...]", options);
      return;
    }
    Path folder = Files.createTempDirectory("jlua-startup");
    try {
      compare(prepare(folder, PeerOptions.peers(line, "jlua").get(0)));
    } finally {
      Project.deleteTree(folder);
    }
  }

  private static List<Launch> prepare(Path folder, Peer peer) throws IOException {
    Path source = Files.writeString(folder.resolve("small.lua"), SCRIPT);
    Path chunk = folder.resolve("small.luac");
    Command.of(Fixtures.luac(), "-o", chunk, source).run().orFail();
    Path empty =
        Files.writeString(
            folder.resolve("Empty.java"), "class Empty { public static void main(String[] a) {} }");
    Command.of(Project.java().resolveSibling("javac"), empty).run().orFail();
    String output = Command.of(Fixtures.lua(), source).run().orFail().out();
    return List.of(
        new Launch(
            "empty Java program", Command.flatten(Project.java(), "-cp", folder, "Empty"), ""),
        new Launch(peer.name() + ", a chunk", Command.flatten(peer.command(), chunk), output),
        new Launch(peer.name() + ", source", Command.flatten(peer.command(), source), output));
  }

  /** The launches take turns, so that a busy moment slows them all. */
  private static void compare(List<Launch> launches) {
    double[][] milliseconds = new double[launches.size()][ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      for (int i = 0; i < launches.size(); i++) {
        milliseconds[i][round] = time(launches.get(i));
      }
    }
    System.out.printf("%-22s%10s%8s%n", "median of " + ROUNDS, "ms", "ratio");
    for (int i = 0; i < launches.size(); i++) {
      Arrays.sort(milliseconds[i]);
      double median = milliseconds[i][ROUNDS / 2];
      System.out.printf(
          "%-22s%10.1f%8.2f%n",
          launches.get(i).name(), median, median / milliseconds[0][ROUNDS / 2]);
    }
  }

  private static double time(Launch launch) {
    long start = System.nanoTime();
    String output = Command.of(launch.words()).run().orFail().out();
    double elapsed = (double) (System.nanoTime() - start) / 1e6;
    if (!output.equals(launch.output())) {
      throw new IllegalStateException(launch.name() + " printed " + output);
    }
    return elapsed;
  }
}
