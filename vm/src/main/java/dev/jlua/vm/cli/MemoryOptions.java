package dev.jlua.vm.cli;

import dev.jlua.vm.gc.Mode;
import dev.jlua.vm.gc.Preset;
import dev.jlua.vm.gc.Stress;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.interpreter.Extension;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Reads the values of the options that concern memory and the collector. */
final class MemoryOptions {
  private static final String UNITS = "kmg";
  private static final int MAX_DIGITS = 18;

  private MemoryOptions() {}

  static Mode mode(Options options) throws UsageException {
    String word = options.value("gc");
    return word == null ? Mode.INCREMENTAL : choose("--gc", word, Mode.values());
  }

  static Preset preset(Options options) throws UsageException {
    String word = options.value("gc-preset");
    return word == null ? Preset.STANDARD : choose("--gc-preset", word, Preset.values());
  }

  static Stress stress(Options options) throws UsageException {
    String word = options.value("gc-stress");
    if (word == null || word.isEmpty()) {
      return word == null ? Stress.NONE : Stress.STEP;
    }
    return choose("--gc-stress", word, new Stress[] {Stress.STEP, Stress.FULL});
  }

  static List<Extension> extensions(Options options) throws UsageException {
    String list = options.value("with");
    List<Extension> chosen = new ArrayList<>();
    for (String word : list == null ? new String[0] : list.split(",", -1)) {
      if (word.equals("all")) {
        chosen.addAll(List.of(Extension.values()));
      } else {
        chosen.add(choose("--with", word, Extension.values()));
      }
    }
    return chosen;
  }

  /** Returns the limit in bytes, or {@link Heap#UNLIMITED}. */
  static long limit(Options options) throws UsageException {
    String word = options.value("max-memory");
    if (word == null) {
      return Heap.UNLIMITED;
    }
    int unit =
        word.isEmpty() ? -1 : UNITS.indexOf(Character.toLowerCase(word.charAt(word.length() - 1)));
    String digits = unit < 0 ? word : word.substring(0, word.length() - 1);
    boolean isNumber = !digits.isEmpty() && digits.length() <= MAX_DIGITS;
    for (int at = 0; at < digits.length(); at++) {
      isNumber &= digits.charAt(at) >= '0' && digits.charAt(at) <= '9';
    }
    long count = isNumber ? Long.parseLong(digits) : 0;
    int shift = 10 * (unit + 1);
    if (count == 0 || count > Heap.UNLIMITED >> shift) {
      throw new UsageException("'--max-memory " + word + "': use a size such as 500k, 64m or 2g");
    }
    return count << shift;
  }

  private static <T extends Enum<T>> T choose(String option, String word, T[] choices)
      throws UsageException {
    List<String> names = new ArrayList<>();
    for (T choice : choices) {
      String name = choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
      if (name.equals(word)) {
        return choice;
      }
      names.add(name);
    }
    String last = names.remove(names.size() - 1);
    throw new UsageException(
        "'" + option + " " + word + "': use " + String.join(", ", names) + " or " + last);
  }
}
