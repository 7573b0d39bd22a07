package dev.jlua.suite.bench;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Project;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;

/** Shows how the time of library operations grows when their input is ten times the size. */
final class ScalingBench {
  private ScalingBench() {}

  static void run(String[] arguments) throws ParseException {
    Options options = PeerOptions.create();
    CommandLine line = new DefaultParser().parse(options, arguments);
    if (line.hasOption("help")) {
      PeerOptions.printHelp("scaling [OPTION...] [OPERATION...]", options);
      return;
    }
    List<Peer> peers = new ArrayList<>(List.of(Peer.reference()));
    peers.addAll(PeerOptions.peers(line, "jlua"));
    for (Peer peer : peers) {
      Command command =
          Command.of(
              peer.command(), Project.path("test-suite/bench/scaling.lua"), line.getArgList());
      System.out.println(peer.name() + "\n" + command.run().orFail().out());
    }
  }
}
