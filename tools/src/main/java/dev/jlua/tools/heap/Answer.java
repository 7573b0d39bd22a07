package dev.jlua.tools.heap;

import java.util.List;

/** Takes the parts of an answer, in order, and shows those that suit its reader. */
interface Answer {
  /** A {@code Long}, {@code String} or {@code Boolean}, for programs. */
  void fact(String key, Object value);

  /** A paragraph, for people. */
  void say(String paragraph);

  /** Texts under a heading. */
  void list(String key, String heading, List<String> items);

  <T> void table(String key, List<Column<T>> columns, List<T> rows);

  /** Returns the whole answer. */
  String finish();
}
