package dev.jlua.tools.heap;

import dev.jlua.tools.report.JsonText;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** An answer for programs: one JSON object, with sizes in bytes. */
final class JsonAnswer implements Answer {
  private final Map<String, Object> fields = new LinkedHashMap<>();

  @Override
  public void fact(String key, Object value) {
    fields.put(key, value);
  }

  @Override
  public void say(String paragraph) {}

  @Override
  public void list(String key, String heading, List<String> items) {
    fields.put(key, items);
  }

  @Override
  public <T> void table(String key, List<Column<T>> columns, List<T> rows) {
    fields.put(key, rows.stream().map(row -> toObject(columns, row)).toList());
  }

  private static <T> Map<String, Object> toObject(List<Column<T>> columns, T row) {
    Map<String, Object> object = new LinkedHashMap<>();
    for (Column<T> column : columns) {
      if (!column.key().isEmpty()) {
        object.put(column.key(), column.value().apply(row));
      }
    }
    return object;
  }

  @Override
  public String finish() {
    return JsonText.indented(fields) + "\n";
  }
}
