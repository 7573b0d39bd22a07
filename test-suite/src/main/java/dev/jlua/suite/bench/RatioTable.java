package dev.jlua.suite.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;

/** Prints, row by row, each peer's speed as a multiple of lua5.1's. */
final class RatioTable {
  private final List<Peer> peers;
  private final List<double[]> rows = new ArrayList<>();

  RatioTable(String title, List<Peer> peers) {
    this.peers = peers;
    System.out.println(title + "; speed as a multiple of lua5.1's");
    System.out.printf("%-14s%10s", "", "lua5.1");
    peers.forEach(peer -> System.out.printf("%13s", peer.name()));
    System.out.println();
  }

  /** Adds a row of times in seconds, one for each peer; NaN stands for wrong output. */
  void add(String name, double reference, double[] times) {
    double[] ratios = DoubleStream.of(times).map(time -> reference / time).toArray();
    rows.add(ratios);
    print(name, String.format(Locale.ROOT, "%.2f s", reference), ratios);
  }

  /** Prints the summary rows, which leave out wrong runs. */
  void finish() {
    double[] means = new double[peers.size()];
    double[] worst = new double[peers.size()];
    for (int peer = 0; peer < means.length; peer++) {
      means[peer] = Math.exp(column(peer).map(Math::log).average().orElse(Double.NaN));
      worst[peer] = column(peer).min().orElse(Double.NaN);
    }
    print("geometric mean", "", means);
    print("worst", "", worst);
    System.out.println();
  }

  /** Throws if a run was wrong. LuaJ's own faults are shown, but are not ours to fail on. */
  void requireRightOutput() {
    for (int peer = 0; peer < peers.size(); peer++) {
      String name = peers.get(peer).name();
      if (column(peer).count() < rows.size() && !name.equals("luaj")) {
        throw new IllegalStateException("wrong output from " + name);
      }
    }
  }

  private DoubleStream column(int peer) {
    return rows.stream().mapToDouble(row -> row[peer]).filter(Double::isFinite);
  }

  private static void print(String name, String reference, double[] ratios) {
    System.out.printf("%-14s%10s", name, reference);
    for (double ratio : ratios) {
      System.out.printf(
          "%13s", Double.isNaN(ratio) ? "fails" : String.format(Locale.ROOT, "%.2f", ratio));
    }
    System.out.println();
  }
}
