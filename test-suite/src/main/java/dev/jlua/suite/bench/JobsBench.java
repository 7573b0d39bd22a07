package dev.jlua.suite.bench;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.Outcome;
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

/**
 * Times whole processes on real programs from Debian's packages, each of which takes lua5.1 a few
 * seconds. Each must print what lua5.1 printed.
 */
final class JobsBench {
  private static final List<String> JOBS =
      List.of(
          "luacheck ldoc luarocks penlight dkjson markdown messagepack lexer uri moses".split(" "));

  private static final int WARM_ROUNDS = 5;

  private record Run(Outcome outcome, double seconds) {}

  private JobsBench() {}

  static void run(String[] arguments) throws IOException, ParseException {
    Options options =
        PeerOptions.create()
            .addOption(PeerOptions.valued("runs", "N", "take the median of N (3)"))
            .addOption(
                null, "warm", false, "repeat each job in one process, and time the best round");
    CommandLine line = new DefaultParser().parse(options, arguments);
    if (line.hasOption("help")) {
      PeerOptions.printHelp("jobs [OPTION...] [" + String.join("|", JOBS) + "]...", options);
      return;
    }
    boolean isWarm = line.hasOption("warm");
    int runs = PeerOptions.count(line, "runs", isWarm ? 1 : 3);
    List<Peer> peers =
        PeerOptions.peers(line, isWarm ? "jlua,luajit" : "jlua,embedded,luajit-joff");
    RatioTable table =
        new RatioTable(
            isWarm ? "Warm: the best round in one process" : "Whole process, JVM start included",
            peers);
    for (String job : line.getArgList().isEmpty() ? JOBS : line.getArgList()) {
      if (!JOBS.contains(job)) {
        throw new IllegalArgumentException("no job '" + job + "'; there are " + JOBS);
      }
      compare(job, peers, runs, isWarm, table);
    }
    table.finish();
    table.requireRightOutput();
  }

  /** The Luas take turns, so that a slow spell of the machine hits them all. */
  private static void compare(
      String job, List<Peer> peers, int runs, boolean isWarm, RatioTable table) throws IOException {
    double[] reference = new double[runs];
    double[][] times = new double[peers.size()][runs];
    for (int round = 0; round < runs; round++) {
      Run expected = time(Peer.reference(), job, isWarm);
      if (!expected.outcome().err().isEmpty()) {
        throw new IllegalStateException(job + " fails on lua5.1: " + expected.outcome().err());
      }
      reference[round] = expected.seconds();
      for (int peer = 0; peer < times.length; peer++) {
        Run run = time(peers.get(peer), job, isWarm);
        times[peer][round] = run.outcome().equals(expected.outcome()) ? run.seconds() : Double.NaN;
      }
    }
    double[] medians = new double[times.length];
    for (int peer = 0; peer < times.length; peer++) {
      boolean wasWrong = Arrays.stream(times[peer]).anyMatch(Double::isNaN);
      medians[peer] = wasWrong ? Double.NaN : FigureTable.median(times[peer]);
    }
    table.add(job, FigureTable.median(reference), medians);
  }

  private static Run time(Peer peer, String job, boolean isWarm) throws IOException {
    Path file = Project.path("test-suite/bench/real/" + job + ".lua");
    if (!isWarm) {
      return time(peer, file);
    }
    Path report = Files.createTempFile("jlua-round", ".txt");
    try {
      Outcome outcome =
          time(peer, Project.path("test-suite/bench/repeat.lua"), file, WARM_ROUNDS, report)
              .outcome();
      String best = Files.readString(report);
      return new Run(outcome, best.isEmpty() ? Double.NaN : Double.parseDouble(best));
    } finally {
      Files.delete(report);
    }
  }

  private static Run time(Peer peer, Object... arguments) {
    Command command =
        Command.of(peer.command(), List.of(arguments))
            .in(Fixtures.corpusRoot())
            .env(
                "LUA_PATH",
                Project.path("test-suite/bench/real/lib") + "/?.lua;" + Fixtures.corpusLuaPath())
            .env("LUA_CPATH", Fixtures.nativeModulePath());
    long start = System.nanoTime();
    Outcome outcome = command.run();
    return new Run(outcome, (System.nanoTime() - start) / 1e9);
  }
}
