package dev.jlua.tools.heap;

import dev.jlua.tools.analysis.PathText;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;

/**
 * One column of a table whose rows are {@code T}.
 *
 * @param key its name in JSON, or "" if only people see it
 * @param heading its name in text, or "" if only programs see it
 * @param value a {@code Long} or a {@code String}, for JSON
 * @param shown the same for people
 */
record Column<T>(
    String key,
    String heading,
    boolean isNumber,
    Function<T, Object> value,
    Function<T, String> shown) {
  static <T> Column<T> text(String key, String heading, Function<T, String> text) {
    return new Column<>(key, heading, false, text::apply, text);
  }

  /** People see long file names cut short, so that the columns after this one stay in view. */
  static <T> Column<T> textWithFile(String key, String heading, Function<T, String> text) {
    return new Column<>(key, heading, false, text::apply, text.andThen(PathText::withShortFile));
  }

  static <T> Column<T> number(
      String key, String heading, ToLongFunction<T> number, LongFunction<String> format) {
    return new Column<>(
        key, heading, true, number::applyAsLong, row -> format.apply(number.applyAsLong(row)));
  }
}
