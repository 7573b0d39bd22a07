package dev.jlua.suite.bench;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Project;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;

/**
 * The longest stalls of {@code stalls.lua} and {@code pause.lua} in a plain host, beside their
 * goal.
 */
final class StallBench {
  private static final List<String> OF_STALLS =
      List.of(
          "grow-array",
          "grow-number-keys",
          "grow-string-keys",
          "grow-object-keys",
          "weak-keys",
          "finalizers",
          "deep-stack",
          "coroutine-churn",
          "large-heap");
  private static final List<String> OF_PAUSE = List.of("tree", "array", "weak", "coroutines");
  private static final int RUNS = 3;
  private static final double GOAL_MILLISECONDS = 5;
  private static final double GOAL_SHARE = 20;

  private StallBench() {}

  static void run(String[] arguments) throws ParseException {
    Options options = new Options().addOption("h", "help", false, "show this text");
    CommandLine line = new DefaultParser().parse(options, arguments);
    List<String> all = Command.flatten(OF_STALLS, OF_PAUSE);
    if (line.hasOption("help")) {
      PeerOptions.printHelp("stalls [SHAPE...]", options);
      return;
    } else if (!all.containsAll(line.getArgList())) {
      throw new ParseException("the shapes are " + all);
    }
    FigureTable table =
        new FigureTable(
            "The longest stall in milliseconds, best of " + RUNS,
            List.of("lua5.1", "jlua", "goal"));
    for (String shape : line.getArgList().isEmpty() ? all : line.getArgList()) {
      Path script =
          Project.path(
              "test-suite/bench/" + (OF_PAUSE.contains(shape) ? "pause.lua" : "stalls.lua"));
      double reference = best(Peer.reference().command(), script, shape);
      table.add(
          shape,
          reference,
          best(Jvms.command(WallClockHost.class), script, shape),
          Math.max(GOAL_MILLISECONDS, reference / GOAL_SHARE));
    }
  }

  private static double best(Object... words) {
    double best = Double.MAX_VALUE;
    for (int run = 0; run < RUNS; run++) {
      best = Math.min(best, PauseBench.figure(PauseBench.output(words), "max_ms"));
    }
    return best;
  }
}
