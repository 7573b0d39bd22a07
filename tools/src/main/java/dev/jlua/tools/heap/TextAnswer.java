package dev.jlua.tools.heap;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** An answer for people. Empty lists, tables and columns are left out. */
final class TextAnswer implements Answer {
  private static final String GAP = "  ";

  private final List<String> paragraphs = new ArrayList<>();

  @Override
  public void fact(String key, Object value) {}

  @Override
  public void say(String paragraph) {
    paragraphs.add(paragraph);
  }

  @Override
  public void list(String key, String heading, List<String> items) {
    if (!items.isEmpty()) {
      say(heading + "\n" + GAP + String.join("\n" + GAP, items));
    }
  }

  @Override
  public <T> void table(String key, List<Column<T>> columns, List<T> rows) {
    if (rows.isEmpty()) {
      return;
    }
    List<StringBuilder> lines = new ArrayList<>();
    for (int index = 0; index <= rows.size(); index++) {
      lines.add(new StringBuilder());
    }
    for (Column<T> column : columns) {
      List<String> cells = new ArrayList<>(rows.stream().map(column.shown()).toList());
      if (!column.heading().isEmpty() && !cells.stream().allMatch(String::isEmpty)) {
        cells.add(0, column.heading());
        append(lines, cells, column.isNumber());
      }
    }
    say(
        lines.stream()
            .map(line -> line.toString().stripTrailing())
            .collect(Collectors.joining("\n")));
  }

  private static void append(List<StringBuilder> lines, List<String> cells, boolean alignsRight) {
    int width = cells.stream().mapToInt(TextAnswer::widthOf).max().orElse(0);
    for (int index = 0; index < cells.size(); index++) {
      String cell = cells.get(index);
      String padding = " ".repeat(width - widthOf(cell));
      lines.get(index).append(alignsRight ? padding + cell : cell + padding).append(GAP);
    }
  }

  private static int widthOf(String cell) {
    return cell.codePointCount(0, cell.length());
  }

  @Override
  public String finish() {
    return String.join("\n\n", paragraphs) + "\n";
  }
}
