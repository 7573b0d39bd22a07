package dev.jlua.suite.bench;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Project;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;

/** The longest stalls of {@code pause.lua} and {@code growth.lua}, on jlua and on its peers. */
final class PauseBench {
  private static final List<String> SHAPES =
      List.of(
          "tree",
          "array",
          "weak",
          "coroutines",
          "new-tables",
          "new-strings",
          "new-entries",
          PauseProbe.IDLE);

  private static final List<String> OWN_FIGURES =
      List.of(
          "max_ms", "wall_p50", "wall_p99", "wall_p9999", "wall_max", "jvm_collections", "jvm_mb");

  private PauseBench() {}

  static void run(String[] arguments) throws ParseException {
    Options options =
        new Options()
            .addOption(PeerOptions.valued("objects", "N", "live objects (1000000)"))
            .addOption(PeerOptions.valued("runs", "N", "runs to take the median of (1)"))
            .addOption(PeerOptions.valued("peers", "A,B", "any of lua5.1, luajit, lua5.4; or none"))
            .addOption("h", "help", false, "show this text");
    CommandLine line = new DefaultParser().parse(options, arguments);
    if (line.hasOption("help")) {
      PeerOptions.printHelp("pause [OPTION...] [SHAPE...]", options);
      return;
    }
    int objects = number(line, "objects", "1000000", 100);
    int runs = number(line, "runs", "1", 1);
    List<String> shapes = line.getArgList().isEmpty() ? SHAPES : line.getArgList();
    if (!SHAPES.containsAll(shapes)) {
      throw new ParseException("the shapes are " + SHAPES);
    }
    List<Peer> peers = new ArrayList<>();
    for (String name : line.getOptionValue("peers", "lua5.1,luajit,lua5.4").split(",")) {
      if (name.equals("lua5.1")) {
        peers.add(Peer.reference());
      } else if (!name.equals("none")) {
        peers.add(Peer.named(name, Command.flatten(Project.path("bin/jlua"))));
      }
    }
    FigureTable table =
        new FigureTable(
            "Milliseconds for a slice, with "
                + objects
                + " live objects: the longest by os.clock, then jlua's by the wall clock",
            Command.flatten(
                peers.stream().map(Peer::name).toList(),
                List.of("jlua", "P50", "P99", "P99.99", "longest", "JVM cycles", "JVM MB made")));
    for (String shape : shapes) {
      table.add(shape, measure(shape, objects, runs, peers));
    }
  }

  private static int number(CommandLine line, String option, String fallback, int least)
      throws ParseException {
    String text = line.getOptionValue(option, fallback);
    if (!text.matches("[0-9]{1,9}") || Integer.parseInt(text) < least) {
      throw new ParseException(
          "--" + option + " needs a whole number from " + least + ", not '" + text + "'");
    }
    return Integer.parseInt(text);
  }

  private static double[] measure(String shape, int objects, int runs, List<Peer> peers) {
    Path script =
        Project.path(
            "test-suite/bench/"
                + (shape.startsWith("new-") ? "collector/growth.lua" : "pause.lua"));
    double[][] samples = new double[peers.size() + OWN_FIGURES.size()][runs];
    for (int run = 0; run < runs; run++) {
      int column = 0;
      for (Peer peer : peers) {
        samples[column++][run] =
            shape.equals(PauseProbe.IDLE)
                ? Double.NaN
                : figure(output(peer.command(), script, shape, objects), "max_ms");
      }
      String own = output(Jvms.command(PauseProbe.class), script, shape, objects);
      for (String name : OWN_FIGURES) {
        samples[column++][run] = figure(own, name);
      }
    }
    return Arrays.stream(samples).mapToDouble(FigureTable::median).toArray();
  }

  static String output(Object... words) {
    return Command.of(words).timeout(Duration.ofMinutes(30)).run().orFail().out();
  }

  static double figure(String output, String name) {
    Matcher found = Pattern.compile("\\b" + name + "=(\\S+)").matcher(output);
    if (!found.find()) {
      throw new IllegalStateException("no " + name + " in: " + output);
    }
    return Double.parseDouble(found.group(1));
  }
}
