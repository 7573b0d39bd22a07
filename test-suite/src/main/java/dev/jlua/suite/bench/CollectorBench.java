package dev.jlua.suite.bench;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.Project;
import dev.jlua.tools.jlua.Jlua;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.function.Threads;
import dev.jlua.vm.heap.table.Tables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;

/** What the collector costs in time and in memory. The scripts are in {@code bench/collector}. */
final class CollectorBench {
  private static final List<String> PARTS =
      List.of("share", "barriers", "cycle", "sizes", "footprint", "held", "resident", "settings");

  private static final List<String> SIZED_OBJECTS =
      List.of("{}", "{a, b}", "four named fields", "closure and upvalue", "suspended coroutine");

  private record Filling(String name, String expression, String count) {}

  private static final List<Filling> FILLINGS =
      List.of(
          new Filling("records", "{x = i, y = i}", "2e6"),
          new Filling("strings", "'string number ' .. i", "3e6"),
          new Filling("1 KB strings", "('x'):rep(1000) .. i", "2e5"),
          new Filling("closures", "function() return i end", "3e6"),
          new Filling("coroutines", "coroutine.create(function() end)", "4e5"),
          new Filling("userdata", "newproxy()", "3e6"),
          new Filling("loaded functions", "loadstring('local x = ... return x.y + ' .. i)", "2e5"));

  private final List<Peer> peers = new ArrayList<>(List.of(Peer.reference()));
  private final List<String> jlua;
  private final List<String> tier;

  private CollectorBench(CommandLine line) {
    peers.addAll(PeerOptions.peers(line, "luajit,lua5.4,jlua"));
    jlua = PeerOptions.jlua(line);
    tier = line.hasOption("tier") ? List.of("--tier", line.getOptionValue("tier")) : List.of();
  }

  static void run(String[] arguments) throws IOException, ParseException {
    Options options = PeerOptions.create();
    CommandLine line = new DefaultParser().parse(options, arguments);
    if (line.hasOption("help")) {
      PeerOptions.printHelp("gc [OPTION...] [" + String.join("|", PARTS) + "]...", options);
      return;
    }
    if (!PARTS.containsAll(line.getArgList())) {
      throw new ParseException("the parts are " + PARTS);
    }
    CollectorBench bench = new CollectorBench(line);
    for (String part : line.getArgList().isEmpty() ? PARTS : line.getArgList()) {
      switch (part) {
        case "share" -> bench.share();
        case "barriers" -> bench.barriers();
        case "cycle" -> bench.cycle();
        case "sizes" -> bench.sizes();
        case "footprint" -> footprint();
        case "held" -> held();
        case "resident" -> bench.resident();
        default -> bench.settings();
      }
    }
  }

  private void share() {
    FigureTable table = new FigureTable("The collector's share of warm run time", List.of("%"));
    List<Program> programs = Program.choose(List.of());
    double[] shares = new double[programs.size()];
    for (int index = 0; index < shares.length; index++) {
      shares[index] = figures(jlua, "share.lua", programs.get(index).file())[0];
      table.add(programs.get(index).name(), shares[index]);
    }
    table.add("median", FigureTable.median(shares));
    table.add("worst", DoubleStream.of(shares).max().orElseThrow());
  }

  private void barriers() throws IOException {
    FigureTable table =
        new FigureTable(
            "The best round with the collector stopped, in milliseconds",
            List.of("barriers", "none", "cost in %"));
    Path classes = Files.createTempDirectory("jlua-no-barriers");
    try {
      // Without barriers, these classes are sound only while no cycle is under way.
      MethodStub.write(classes, Tables.class, "barrier");
      MethodStub.write(classes, Heap.class, "barrier");
      MethodStub.write(classes, Threads.class, "stoppedRunning");
      List<Program> programs = Program.choose(List.of());
      double logSum = 0;
      for (Program program : programs) {
        double with =
            figures(
                Jvms.command(Jlua.class, MethodStub.PLAIN_CLASSES),
                tier,
                "stopped.lua",
                program.file())[0];
        double without =
            figures(
                Jvms.command(Jlua.class, classes, MethodStub.PLAIN_CLASSES),
                tier,
                "stopped.lua",
                program.file())[0];
        table.add(program.name(), with * 1000, without * 1000, (with / without - 1) * 100);
        logSum += Math.log(with / without);
      }
      table.add(
          "geometric mean", Double.NaN, Double.NaN, Math.expm1(logSum / programs.size()) * 100);
    } finally {
      Project.deleteTree(classes);
    }
  }

  private void cycle() {
    FigureTable table = new FigureTable("A full cycle over a tree, in milliseconds", peerNames());
    for (int objects = 100_000; objects <= 10_000_000; objects *= 10) {
      int count = objects;
      table.add(
          count + " tables",
          peers.stream()
              .mapToDouble(peer -> figures(peer.command(), "cycle.lua", count)[0])
              .toArray());
    }
  }

  private void sizes() {
    FigureTable table = new FigureTable("Bytes for one object", peerNames());
    List<double[]> sizes =
        peers.stream().map(peer -> figures(peer.command(), "sizes.lua")).toList();
    for (int index = 0; index < SIZED_OBJECTS.size(); index++) {
      int row = index;
      table.add(
          SIZED_OBJECTS.get(row), sizes.stream().mapToDouble(own -> Math.rint(own[row])).toArray());
    }
  }

  private static void footprint() {
    FigureTable table =
        new FigureTable(
            "A big heap, in MB", List.of("counted", "JVM holds", "more in %", "after a drop"));
    for (Filling filling : FILLINGS) {
      double[] sizes =
          figures(Jvms.command(FootprintProbe.class), filling.expression(), filling.count());
      table.add(filling.name(), sizes[0], sizes[1], (sizes[1] / sizes[0] - 1) * 100, sizes[2]);
    }
  }

  private static void held() {
    FigureTable table =
        new FigureTable(
            "After a script that leaves few survivors, in MB",
            List.of("counted", "said held", "JVM holds"));
    table.add(
        "survivors-pin-pages",
        figures(Jvms.command(HeldMemoryProbe.class), "../memory/survivors-pin-pages.lua", 16));
    table.add(
        "spike-with-survivors",
        figures(Jvms.command(HeldMemoryProbe.class), "../memory/spike-with-survivors.lua", 0));
  }

  private void resident() {
    FigureTable table =
        new FigureTable("The peak resident size of the process, in MB", peerNames());
    for (String shape : List.of("append", "arrays", "coroutines", "loading")) {
      String code =
          """
          arg, loadstring = {'%s'}, loadstring or load
          dofile('../memory/small-live-sets.lua')
          print(io.open('/proc/self/status'):read('*a'):match('VmHWM:%%s*(%%d+)') / 1024)
          """
              .formatted(shape);
      table.add(
          shape,
          peers.stream().mapToDouble(peer -> figures(peer.command(), "-e", code)[0]).toArray());
    }
  }

  private void settings() {
    FigureTable table =
        new FigureTable(
            "20 million short-lived tables beside a million old ones; times in milliseconds",
            List.of("run", "collector", "P99 pause", "P99.99 pause", "peak MB"));
    for (String preset : List.of("standard", "game", "server", "batch", "embedded")) {
      table.add(preset, figures(jlua, "--gc-preset", preset, "churn.lua"));
    }
    table.add("generational", figures(jlua, "--gc", "generational", "churn.lua"));
  }

  private List<String> peerNames() {
    return peers.stream().map(Peer::name).toList();
  }

  /** Runs a command in the scripts' folder, and returns the numbers that it prints. */
  private static double[] figures(Object... words) {
    String output =
        Command.of(words)
            .in(Project.path("test-suite/bench/collector"))
            .env("LUA_PATH", Fixtures.corpusLuaPath())
            .run()
            .orFail()
            .out();
    return Stream.of(output.strip().split("\\s+")).mapToDouble(Double::parseDouble).toArray();
  }
}
