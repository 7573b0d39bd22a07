package dev.jlua.suite.bench;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.Options;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * What embedding costs: calls and new states beside LuaJ, {@link StateScale} and {@link CheckCost}.
 */
final class EmbedBench {
  private static final List<String> PARTS = List.of("calls", "memory", "cores", "limits", "churn");
  private static final TimeValue ITERATION = TimeValue.milliseconds(500);

  private record Row(String benchmark, String peerBenchmark, String description) {}

  private static final List<Row> ROWS =
      List.of(
          new Row("numbersJlua", "numbersLuaj", "Java calls a + b in Lua"),
          new Row("limitedJlua", "numbersLuaj", "  with a step limit and a time-out"),
          new Row("stringsJlua", "stringsLuaj", "Java calls 'Hello, ' .. name"),
          new Row("ruleJlua", "ruleLuaj", "Java calls a five-line rule"),
          new Row("callbackJlua", "callbackLuaj", "Lua calls a + b in Java"),
          new Row("relayJlua", "relayLuaj", "Java calls Lua, which calls Java"),
          new Row("createJlua", "createLuaj", "a new state"));

  private EmbedBench() {}

  static void run(String[] arguments) throws Exception {
    Options options = new Options().addOption("h", "help", false, "show this text");
    CommandLine line = new DefaultParser().parse(options, arguments);
    if (line.hasOption("help")) {
      PeerOptions.printHelp("embed [" + String.join("|", PARTS) + "]...", options);
      return;
    }
    for (String part : line.getArgList().isEmpty() ? PARTS : line.getArgList()) {
      switch (part) {
        case "calls" -> calls();
        case "memory" -> StateScale.memory();
        case "cores" -> StateScale.cores();
        case "limits" -> CheckCost.measure();
        case "churn" -> StateScale.churn();
        default -> throw new IllegalArgumentException("no part '" + part + "'; there are " + PARTS);
      }
    }
  }

  private static void calls() throws RunnerException {
    Runner runner =
        new Runner(
            new OptionsBuilder()
                .include(CrossingBenchmarks.class.getSimpleName())
                .forks(1)
                .warmupIterations(6)
                .warmupTime(ITERATION)
                .measurementIterations(6)
                .measurementTime(ITERATION)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build());
    Map<String, Double> medians = new HashMap<>();
    for (RunResult run : runner.run()) {
      medians.put(
          run.getPrimaryResult().getLabel(),
          run.getPrimaryResult().getStatistics().getPercentile(50));
    }
    System.out.printf("%-38s%10s%10s%8s%n", "JMH, median ns", "jlua", "LuaJ", "ratio");
    for (Row row : ROWS) {
      double ours = medians.getOrDefault(row.benchmark(), Double.NaN);
      double theirs = medians.getOrDefault(row.peerBenchmark(), Double.NaN);
      System.out.printf("%-38s%10.1f%10.1f%8.2f%n", row.description(), ours, theirs, ours / theirs);
    }
  }
}
