package dev.jlua.tools.heap;

import java.util.List;
import java.util.Locale;

/** Numbers for people. */
final class ReadableNumber {
  private static final List<String> UNITS = List.of("KiB", "MiB", "GiB", "TiB");

  private ReadableNumber() {}

  static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  static String countChange(long change) {
    return (change > 0 ? "+" : "") + count(change);
  }

  static String objects(long count) {
    return count(count) + (count == 1 ? " object" : " objects");
  }

  static String bytes(long bytes) {
    if (Math.abs(bytes) < 1024) {
      return bytes + " B";
    }
    double scaled = bytes / 1024.0;
    int unit = 0;
    for (; Math.abs(scaled) >= 1024 && unit < UNITS.size() - 1; unit++) {
      scaled /= 1024;
    }
    return String.format(Locale.ROOT, "%.1f %s", scaled, UNITS.get(unit));
  }

  static String bytesChange(long change) {
    return (change > 0 ? "+" : "") + bytes(change);
  }

  static String share(long part, long whole) {
    return String.format(Locale.ROOT, "%.1f%%", 100.0 * part / Math.max(1, whole));
  }
}
