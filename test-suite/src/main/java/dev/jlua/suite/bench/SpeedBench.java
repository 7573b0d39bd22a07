package dev.jlua.suite.bench;

import java.io.IOException;
import java.util.List;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;

/** Runs the program set on jlua and its peers, warm and as whole processes. */
final class SpeedBench {
  private interface Measure {
    double seconds(Program program, Peer peer) throws IOException;
  }

  private SpeedBench() {}

  static void run(String[] arguments) throws IOException, ParseException {
    run("[speed]", "programs", "jlua,luajit-joff,luajit,luaj", arguments);
  }

  /** Runs the programs that each dwell on one thing at which jlua has been slow. */
  static void runCorners(String[] arguments) throws IOException, ParseException {
    run("corners", "corners", "jlua", arguments);
  }

  /** Runs the programs that use lpeg and cjson, which are the C modules on the reference. */
  static void runModules(String[] arguments) throws IOException, ParseException {
    run("modules", "modules", "jlua", arguments);
  }

  private static void run(String command, String set, String usualPeers, String[] arguments)
      throws IOException, ParseException {
    Options options =
        PeerOptions.create()
            .addOption(PeerOptions.valued("rounds", "N", "rounds for a JVM (8); others run half"))
            .addOption(null, "warm", false, "leave out the whole-process table")
            .addOption("q", "quick", false, "short for --warm --peers jlua --rounds 4");
    CommandLine line = new DefaultParser().parse(options, arguments);
    if (line.hasOption("help")) {
      PeerOptions.printHelp(command + " [OPTION...] [PROGRAM...]", options);
      return;
    }
    boolean quick = line.hasOption("quick");
    int rounds = PeerOptions.count(line, "rounds", quick ? 4 : 8);
    List<Program> programs = Program.choose(set, line.getArgList());
    List<Peer> peers = PeerOptions.peers(line, quick ? "jlua" : usualPeers);

    compare(
        "Warm: the best round in one process",
        programs,
        peers,
        (program, peer) -> program.bestRound(peer, peer.onJvm() ? rounds : (rounds + 1) / 2));
    if (!quick && !line.hasOption("warm")) {
      compare("Whole process: start-up and one round", programs, peers, Program::wholeProcess);
    }
  }

  private static void compare(
      String title, List<Program> programs, List<Peer> peers, Measure measure) throws IOException {
    RatioTable table = new RatioTable(title, peers);
    for (Program program : programs) {
      double reference = measure.seconds(program, Peer.reference());
      double[] times = new double[peers.size()];
      for (int peer = 0; peer < times.length; peer++) {
        times[peer] = measure.seconds(program, peers.get(peer));
      }
      table.add(program.name(), reference, times);
    }
    table.finish();
    table.requireRightOutput();
  }
}
