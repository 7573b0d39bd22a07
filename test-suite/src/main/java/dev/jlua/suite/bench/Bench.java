package dev.jlua.suite.bench;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.cli.ParseException;

/** The {@code bin/bench} command: picks a benchmark by its first argument. */
public final class Bench {
  private static final List<Benchmark> BENCHMARKS =
      List.of(
          new Benchmark("compile", "jluac beside luac5.1", CompileBench::run),
          new Benchmark(
              "corners", "the kinds of work that suit jlua least", SpeedBench::runCorners),
          new Benchmark("embed", "calls, states and limits in a Java host", EmbedBench::run),
          new Benchmark("gc", "the collector's cost in time and memory", CollectorBench::run),
          new Benchmark("modules", "lpeg and cjson beside the C modules", SpeedBench::runModules),
          new Benchmark("pause", "the spread of stalls on a big heap", PauseBench::run),
          new Benchmark("stalls", "the longest stalls of 13 kinds of heap", StallBench::run),
          new Benchmark("jobs", "real programs, JVM start included", JobsBench::run),
          new Benchmark("requests", "a new sandbox for each request", RequestsBench::run),
          new Benchmark("scaling", "library operations at ten times the size", ScalingBench::run),
          new Benchmark(
              "startup", "a small script beside an empty Java program", StartupBench::run),
          new Benchmark("speed", "the program set beside other Luas (default)", SpeedBench::run));

  private record Benchmark(String name, String description, Entry entry) {}

  private interface Entry {
    void run(String[] arguments) throws Exception;
  }

  private Bench() {}

  /** Runs a benchmark; exits with 1 if it fails or a program's output is wrong. */
  public static void main(String[] arguments) throws Exception {
    String first = arguments.length == 0 ? "" : arguments[0];
    if (first.equals("--help") || first.equals("-h")) {
      System.out.println("usage: bin/bench [BENCHMARK] [OPTION...]\n");
      for (Benchmark benchmark : BENCHMARKS) {
        System.out.printf("  %-10s%s%n", benchmark.name(), benchmark.description());
      }
      System.out.println();
    }
    try {
      for (Benchmark benchmark : BENCHMARKS) {
        if (benchmark.name().equals(first)) {
          benchmark.entry().run(Arrays.copyOfRange(arguments, 1, arguments.length));
          return;
        }
      }
      SpeedBench.run(arguments);
    } catch (ParseException | IllegalArgumentException | IllegalStateException e) {
      System.err.println("bench: " + e.getMessage());
      System.exit(1);
    }
  }
}
