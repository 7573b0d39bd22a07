package dev.jlua.tools.jlua;

import dev.jlua.LuaBuilder;
import java.time.Duration;

/** Reads the options for scripts that are not trusted. */
final class LimitOptions {
  private static final int MAX_LENGTH = 18;

  private LimitOptions() {}

  static void apply(JluaOptions options, LuaBuilder builder) throws UsageException {
    if (options.has("sandbox")) {
      builder.sandbox();
    }
    String modules = options.value("allow-modules");
    if (modules != null) {
      builder.allowModules(modules.split(",", -1));
    }
    String steps = options.value("max-steps");
    if (steps != null) {
      builder.maxSteps(steps(steps));
    }
    String time = options.value("timeout");
    if (time != null) {
      builder.timeout(time(time));
    }
  }

  private static long steps(String word) throws UsageException {
    long steps = digitsAt(word, 0) == word.length() && isShort(word) ? Long.parseLong(word) : 0;
    if (steps == 0) {
      throw new UsageException("'--max-steps " + word + "': use a whole number above 0");
    }
    return steps;
  }

  /** A number without a unit counts seconds. */
  private static Duration time(String word) throws UsageException {
    int end = digitsAt(word, 0);
    if (word.startsWith(".", end) && digitsAt(word, end + 1) > end + 1) {
      end = digitsAt(word, end + 1);
    }
    long unit =
        switch (word.substring(end)) {
          case "ms" -> 1_000_000L;
          case "", "s" -> 1_000_000_000L;
          case "m" -> 60_000_000_000L;
          case "h" -> 3_600_000_000_000L;
          default -> 0;
        };
    String number = word.substring(0, end);
    double nanoseconds = isShort(number) ? Double.parseDouble(number) * unit : 0;
    if (nanoseconds == 0) {
      throw new UsageException(
          "'--timeout " + word + "': use a time such as 250ms, 1.5s, 2m or 1h");
    }
    return Duration.ofNanos((long) Math.ceil(nanoseconds));
  }

  private static boolean isShort(String number) {
    return !number.isEmpty() && number.length() <= MAX_LENGTH;
  }

  /** Returns the index after the digits from {@code start} on. */
  private static int digitsAt(String word, int start) {
    int end = start;
    while (end < word.length() && word.charAt(end) >= '0' && word.charAt(end) <= '9') {
      end++;
    }
    return end;
  }
}
