package dev.jlua.suite.bench;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.Outcome;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;

/**
 * Times whole processes on jobs that take lua5.1 five seconds or more: luacheck on the corpus, and
 * programs of the set repeated for that long. Each must print what lua5.1 printed.
 */
final class JobsBench {
  private static final double JOB_SECONDS = 5;
  private static final List<String> DEFAULT_JOBS =
      List.of("luacheck", "markdown", "json", "scheduler", "parser", "orbits", "trees");

  private record Run(Outcome outcome, double seconds) {}

  private JobsBench() {}

  static void run(String[] arguments) throws IOException, ParseException {
    Options options = PeerOptions.create();
    CommandLine line = new DefaultParser().parse(options, arguments);
    if (line.hasOption("help")) {
      PeerOptions.printHelp("jobs [OPTION...] [luacheck|PROGRAM...]", options);
      return;
    }
    List<Peer> peers = PeerOptions.peers(line, "jlua");
    RatioTable table = new RatioTable("Whole process, JVM start included", peers);
    for (String job : line.getArgList().isEmpty() ? DEFAULT_JOBS : line.getArgList()) {
      List<String> words = job.equals("luacheck") ? luacheck() : repeated(job);
      Run reference = time(Peer.reference(), words);
      if (!reference.outcome().err().isEmpty()) {
        throw new IllegalStateException(job + " fails on lua5.1: " + reference.outcome().err());
      }
      double[] times = new double[peers.size()];
      for (int peer = 0; peer < times.length; peer++) {
        Run run = time(peers.get(peer), words);
        times[peer] = run.outcome().equals(reference.outcome()) ? run.seconds() : Double.NaN;
      }
      table.add(job, reference.seconds(), times);
    }
    table.finish();
    table.requireRightOutput();
  }

  private static List<String> luacheck() {
    List<String> words = new ArrayList<>(List.of("usr/bin/luacheck", "--no-config", "--no-color"));
    words.add("--std=max"); // The default would depend on which Lua runs it.
    Fixtures.corpusFiles()
        .forEach(file -> words.add(Fixtures.corpusRoot().relativize(file).toString()));
    return words;
  }

  private static List<String> repeated(String name) throws IOException {
    Program program = Program.choose(List.of(name)).get(0);
    return program.repeated((int) Math.ceil(JOB_SECONDS / program.bestRound(Peer.reference(), 2)));
  }

  private static Run time(Peer peer, List<String> words) {
    Command command =
        Command.of(peer.command(), words)
            .in(Fixtures.corpusRoot())
            .env("LUA_PATH", Fixtures.corpusLuaPath())
            .env("LUA_CPATH", Fixtures.nativeModulePath());
    long start = System.nanoTime();
    Outcome outcome = command.run();
    return new Run(outcome, (System.nanoTime() - start) / 1e9);
  }
}
