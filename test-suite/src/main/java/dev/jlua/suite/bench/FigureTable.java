package dev.jlua.suite.bench;

import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;

/** Prints rows of measurements as they come, each to about three digits. */
final class FigureTable {
  FigureTable(String title, List<String> columns) {
    System.out.printf("%n%s%n%-22s", title, "");
    columns.forEach(column -> System.out.printf("%13s", column));
    System.out.println();
  }

  /** Adds a row; NaN leaves a gap. */
  void add(String name, double... figures) {
    System.out.printf("%-22s", name);
    for (double figure : figures) {
      double size = Math.abs(figure);
      int decimals =
          size >= 100 || figure == Math.rint(figure) ? 0 : size >= 10 ? 1 : size >= 1 ? 2 : 3;
      String text = String.format(Locale.ROOT, "%." + decimals + "f", figure);
      System.out.printf("%13s", Double.isNaN(figure) ? "" : text);
    }
    System.out.println();
  }

  static double median(double[] samples) {
    return DoubleStream.of(samples).sorted().toArray()[samples.length / 2];
  }
}
