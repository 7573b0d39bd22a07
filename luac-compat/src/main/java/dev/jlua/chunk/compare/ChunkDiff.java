package dev.jlua.chunk.compare;

import dev.jlua.chunk.Prototype;
import dev.jlua.chunk.compare.Alignment.Pair;
import dev.jlua.chunk.compare.Outline.Row;
import dev.jlua.chunk.view.NamedFunction;
import dev.jlua.chunk.view.Palette;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * Tells how two verified chunks differ, function by function. Formats and source names do not
 * count, and debug information counts only where both sides have it.
 */
public final class ChunkDiff {
  private static final int CONTEXT = 2;

  private final boolean roundToFloat;
  private final Palette palette;
  private final List<String> reports = new ArrayList<>();

  private ChunkDiff(boolean roundToFloat, Palette palette) {
    this.roundToFloat = roundToFloat;
    this.palette = palette;
  }

  /**
   * Returns a report of some lines for each function that differs. Lines of {@code left} are marked
   * with a minus, and those of {@code right} with a plus.
   *
   * @param roundToFloat whether one side stores floats, so that numbers agree only that closely
   */
  public static List<String> between(
      Prototype left, Prototype right, boolean roundToFloat, Palette palette) {
    ChunkDiff diff = new ChunkDiff(roundToFloat, palette);
    diff.compare(NamedFunction.main(left), NamedFunction.main(right));
    return diff.reports;
  }

  private void compare(NamedFunction left, NamedFunction right) {
    Outline before = new Outline(left, roundToFloat);
    Outline after = new Outline(right, roundToFloat);
    String code = section("code", before.code(), after.code(), CONTEXT);
    String report =
        section("header", before.fields(), after.fields(), 0)
            + code
            + section("constants", before.constants(), after.constants(), 0);
    if (left.function().lines().length > 0 && right.function().lines().length > 0) {
      report += section("names", before.names(), after.names(), 0);
      report += code.isEmpty() ? firstMove(before.places(), after.places()) : "";
    }
    if (!report.isEmpty()) {
      String other = left.title().equals(right.title()) ? "" : " and " + right.title();
      reports.add(palette.heading("function " + left.title() + other) + "\n" + report);
    }
    compareChildren(left, right);
  }

  /** Pairs the children whose code is the same, and then those between them in order. */
  private void compareChildren(NamedFunction left, NamedFunction right) {
    Deque<NamedFunction> removed = new ArrayDeque<>();
    Deque<NamedFunction> added = new ArrayDeque<>();
    for (Pair pair : Alignment.of(signatures(left), signatures(right))) {
      if (pair.matches()) {
        compareInOrder(removed, added);
        compare(left.child(pair.left()), right.child(pair.right()));
      } else if (pair.right() == Alignment.ABSENT) {
        removed.add(left.child(pair.left()));
      } else {
        added.add(right.child(pair.right()));
      }
    }
    compareInOrder(removed, added);
  }

  private void compareInOrder(Deque<NamedFunction> removed, Deque<NamedFunction> added) {
    while (!removed.isEmpty() && !added.isEmpty()) {
      compare(removed.remove(), added.remove());
    }
    while (!removed.isEmpty()) {
      reports.add(palette.removed("- function " + removed.remove().title()) + "\n");
    }
    while (!added.isEmpty()) {
      reports.add(palette.added("+ function " + added.remove().title()) + "\n");
    }
  }

  private List<Object> signatures(NamedFunction parent) {
    List<Object> signatures = new ArrayList<>();
    for (int index = 0; index < parent.function().children().length; index++) {
      signatures.add(new Outline(parent.child(index), roundToFloat).signature());
    }
    return signatures;
  }

  /** One moved line moves all after it, so only the first is shown. */
  private String firstMove(List<Row> left, List<Row> right) {
    for (int i = 0; i < Math.min(left.size(), right.size()); i++) {
      if (!left.get(i).equals(right.get(i))) {
        return section("debug information", List.of(left.get(i)), List.of(right.get(i)), 0);
      }
    }
    return "";
  }

  private String section(String title, List<Row> left, List<Row> right, int context) {
    List<Pair> pairs = Alignment.of(Outline.keys(left), Outline.keys(right));
    StringBuilder text = new StringBuilder();
    int lastShown = -1;
    for (int i = 0; i < pairs.size(); i++) {
      if (isNearChange(pairs, i, context)) {
        text.append(context > 0 && lastShown >= 0 && lastShown < i - 1 ? "    ...\n" : "");
        text.append(line(pairs.get(i), left, right)).append('\n');
        lastShown = i;
      }
    }
    return text.isEmpty() ? "" : "  " + title + "\n" + text;
  }

  private static boolean isNearChange(List<Pair> pairs, int index, int distance) {
    for (int i = Math.max(0, index - distance); i <= index + distance && i < pairs.size(); i++) {
      if (!pairs.get(i).matches()) {
        return true;
      }
    }
    return false;
  }

  private String line(Pair pair, List<Row> left, List<Row> right) {
    if (pair.matches()) {
      return palette.faint("    " + left.get(pair.left()).text());
    }
    return pair.right() == Alignment.ABSENT
        ? palette.removed("-   " + left.get(pair.left()).text())
        : palette.added("+   " + right.get(pair.right()).text());
  }
}
