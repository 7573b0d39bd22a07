package dev.jlua.suite.bench;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Project;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;

/** The options that choose which Luas a benchmark runs. */
final class PeerOptions {
  private PeerOptions() {}

  static Options create() {
    return new Options()
        .addOption(valued("peers", "A,B", "any of " + Peer.NAMES))
        .addOption(valued("tier", "TIER", "jlua's tier: interpreter, auto or compiled"))
        .addOption(valued("jlua", "COMMAND", "words that start jlua, in place of bin/jlua"))
        .addOption("h", "help", false, "show this text");
  }

  static Option valued(String name, String value, String description) {
    return Option.builder().longOpt(name).hasArg().argName(value).desc(description).get();
  }

  static void printHelp(String usage, Options options) {
    System.out.println("usage: bin/bench " + usage + "\n");
    for (Option option : options.getOptions()) {
      String form = option.getLongOpt() + " " + Objects.toString(option.getArgName(), "");
      System.out.printf("  --%-16s%s%n", form, option.getDescription());
    }
  }

  /** The value of an option that counts something. */
  static int count(CommandLine line, String option, int fallback) throws ParseException {
    String count = line.getOptionValue(option, String.valueOf(fallback));
    if (!count.matches("[1-9][0-9]{0,5}")) {
      throw new ParseException(
          "--" + option + " needs a positive whole number, not '" + count + "'");
    }
    return Integer.parseInt(count);
  }

  /** The words that start jlua. */
  static List<String> jlua(CommandLine line) {
    List<String> jlua = Command.flatten(Project.path("bin/jlua"));
    if (line.hasOption("jlua")) {
      jlua = new ArrayList<>(List.of(line.getOptionValue("jlua").strip().split(" +")));
    }
    if (line.hasOption("tier")) {
      jlua.addAll(List.of("--tier", line.getOptionValue("tier")));
    }
    return jlua;
  }

  /** The chosen peers. Each has run once, so that no launcher has set-up left to do. */
  static List<Peer> peers(CommandLine line, String defaults) {
    List<Peer> peers = new ArrayList<>();
    for (String name : line.getOptionValue("peers", defaults).split(",")) {
      Peer peer = Peer.named(name, jlua(line));
      Command.of(peer.command(), "-e", "local started").run().orFail();
      peers.add(peer);
    }
    return peers;
  }
}
