package dev.jlua.vm.jit.profile;

import dev.jlua.vm.jit.profile.Profile.Row;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Lays out a {@link Profile} as text. */
final class ProfileReport {
  private static final int MAX_ROWS = 20;

  private record Line(String label, long amount) {}

  private ProfileReport() {}

  static String of(List<Row> rows) {
    List<Line> functions = new ArrayList<>();
    List<Line> lines = new ArrayList<>();
    List<Line> fallbacks = new ArrayList<>();
    List<Line> drops = new ArrayList<>();
    long total = 0;
    for (Row row : rows) {
      total += row.nanoseconds;
      if (row.nanoseconds > 0) {
        functions.add(new Line(label(row) + "  " + tier(row), row.nanoseconds));
      }
      row.nanosecondsByLine.forEach(
          (line, time) -> lines.add(new Line(row.source + ":" + line, time)));
      addAll(fallbacks, label(row) + ", ", row.fallbacks);
      addAll(drops, label(row) + ": ", row.drops);
    }
    if (total == 0) {
      return "profile: the script was too short to sample\n";
    }
    StringBuilder text = new StringBuilder();
    table(text, "Time by function", functions, total);
    table(text, "Time by line", lines, total);
    table(text, "Fallbacks to the interpreter", fallbacks, 0);
    table(text, "Compiled code dropped or refused", drops, 0);
    return text.toString();
  }

  private static void addAll(List<Line> lines, String prefix, Map<String, Long> counts) {
    counts.forEach((what, count) -> lines.add(new Line(prefix + what, count)));
  }

  private static String label(Row row) {
    if (row.lineDefined == 0) {
      return row.source + " (main chunk)";
    }
    return row.source + ":" + row.lineDefined + (row.name == null ? "" : " (" + row.name + ")");
  }

  private static String tier(Row row) {
    if (row.isCompiled || row.compiledLoops.isEmpty()) {
      return row.isCompiled ? "compiled" : "interpreted";
    }
    return "compiled from line "
        + row.compiledLoops.stream()
            .sorted()
            .map(String::valueOf)
            .collect(Collectors.joining(", "));
  }

  /** Shows times as shares of a total, or counts if the total is 0. */
  private static void table(StringBuilder text, String title, List<Line> lines, long total) {
    if (lines.isEmpty()) {
      return;
    }
    lines.sort(Comparator.comparingLong((Line line) -> -line.amount()).thenComparing(Line::label));
    text.append(title).append('\n');
    for (Line line : lines.subList(0, Math.min(lines.size(), MAX_ROWS))) {
      double amount = (double) line.amount();
      text.append(
          total == 0
              ? String.format(Locale.ROOT, "%9d x", line.amount())
              : String.format(Locale.ROOT, "%6.1f%% %9.1f ms", 100 * amount / total, amount / 1e6));
      text.append("  ").append(line.label()).append('\n');
    }
    if (lines.size() > MAX_ROWS) {
      text.append("  and ").append(lines.size() - MAX_ROWS).append(" more\n");
    }
  }
}
