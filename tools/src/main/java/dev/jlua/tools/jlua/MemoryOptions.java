package dev.jlua.tools.jlua;

import dev.jlua.LuaBuilder;
import dev.jlua.LuaBuilder.GcMode;
import dev.jlua.LuaBuilder.GcPreset;
import dev.jlua.LuaBuilder.GcStress;
import dev.jlua.vm.tooling.HeapProbe;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Reads the values of the options that concern memory and the collector. */
final class MemoryOptions {
  private static final String UNITS = "kmg";
  private static final int MAX_DIGITS = 18;

  private MemoryOptions() {}

  static void apply(JluaOptions options, LuaBuilder builder) throws UsageException {
    String mode = options.value("gc");
    if (mode != null) {
      builder.gc(choose("--gc", mode, GcMode.values()));
    }
    String preset = options.value("gc-preset");
    if (preset != null) {
      builder.gcPreset(choose("--gc-preset", preset, GcPreset.values()));
    }
    String stress = options.value("gc-stress");
    if (stress != null) {
      GcStress[] choices = {GcStress.STEP, GcStress.FULL};
      builder.gcStress(stress.isEmpty() ? GcStress.STEP : choose("--gc-stress", stress, choices));
    }
    String size = options.value("max-memory");
    if (size != null) {
      builder.maxMemory(bytes(size));
    }
    if (options.has("track-allocations")) {
      builder.trackAllocations();
    }
  }

  private static long bytes(String word) throws UsageException {
    int unit =
        word.isEmpty() ? -1 : UNITS.indexOf(Character.toLowerCase(word.charAt(word.length() - 1)));
    String digits = unit < 0 ? word : word.substring(0, word.length() - 1);
    boolean isNumber = !digits.isEmpty() && digits.length() <= MAX_DIGITS;
    for (int at = 0; at < digits.length(); at++) {
      isNumber &= digits.charAt(at) >= '0' && digits.charAt(at) <= '9';
    }
    long count = isNumber ? Long.parseLong(digits) : 0;
    int shift = 10 * (unit + 1);
    if (count == 0 || count > HeapProbe.UNLIMITED >> shift) {
      throw new UsageException("'--max-memory " + word + "': use a size such as 500k, 64m or 2g");
    }
    return count << shift;
  }

  static <T extends Enum<T>> T choose(String option, String word, T[] choices)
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
