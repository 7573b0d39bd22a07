package dev.jlua.tools.jlua;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A parsed command line. The reference's options depend on their order and end at the script's
 * name, and start-up is precious, so no general parser is used.
 */
final class JluaOptions {
  /**
   * A long option: its name, a word for its value, and its help. The word is "" if there is no
   * value, and in brackets if it is optional.
   */
  private record LongOption(String name, String value, String help) {}

  /** An {@code -e} or {@code -l} option and its text. */
  record Action(boolean isLibrary, String text) {}

  /**
   * To add an option, list it here, act on it in {@link Session}, and describe it in docs/jlua.md.
   */
  private static final LongOption[] LONG_OPTIONS = {
    new LongOption("sandbox", "", "no files, processes, debug library or binary chunks"),
    new LongOption("allow-modules", "LIST", "let a sandbox require these, such as lpeg,cjson"),
    new LongOption("max-steps", "N", "stop after N calls and loop passes"),
    new LongOption("timeout", "TIME", "stop after a time such as 250ms, 1.5s or 2m"),
    new LongOption("max-memory", "SIZE", "limit Lua's memory, as in 500k, 64m or 2g"),
    new LongOption("dialect", "NAME", "5.1 (the default) or extended: goto, utf8 and more"),
    new LongOption("with", "LIST", "any of ephemerons,table-gc,pairs,yieldable, or all"),
    new LongOption("tier", "NAME", "interpreter, auto (the default) or compiled"),
    new LongOption("profile", "", "print where the time went, and what was compiled, at exit"),
    new LongOption("print-ir", "", "print the intermediate form of what is compiled"),
    new LongOption("gc", "MODE", "incremental (the default) or generational"),
    new LongOption("gc-preset", "NAME", "pace the collector: game, server, batch or embedded"),
    new LongOption("gc-stats", "", "print the collector's statistics at exit"),
    new LongOption("gc-stress", "[=full]", "a step, or a whole cycle, at every allocation (slow)"),
    new LongOption("heap-snapshot", "FILE", "write a heap snapshot as the script ends"),
    new LongOption("heap-report", "FILE", "write an HTML page about the heap and the collector"),
    new LongOption("track-allocations", "", "record in snapshots which line made each object"),
    new LongOption("help", "", "show this text"),
    new LongOption("version", "", "the same as -v"),
  };

  private static final int HELP_COLUMN = 26;

  final String[] words;
  final List<Action> actions = new ArrayList<>();

  /** The index of the script's name among the words, or their count if there is none. */
  final int script;

  private final Map<String, String> given = new HashMap<>();

  JluaOptions(String[] words) throws UsageException {
    this.words = words;
    int index = 0;
    while (index < words.length && words[index].startsWith("-") && words[index].length() > 1) {
      if (words[index].equals("--")) {
        given.put("--", "");
        index++;
        break;
      }
      index = words[index].startsWith("--") ? readLong(index) : readShort(index);
    }
    script = index;
  }

  /** Whether an option was given, by its letter or its long name. */
  boolean has(String name) {
    return given.containsKey(name);
  }

  /** The value of a long option, or null if it was not given. The last one counts. */
  @Nullable String value(String name) {
    return given.get(name);
  }

  static String usage() {
    StringBuilder text =
        new StringBuilder(
            """
            usage: jlua [options] [script [args]].
            Available options are:
              -e stat  execute string 'stat'
              -l name  require library 'name'
              -i       enter interactive mode after executing 'script'
              -v       show version information
              --       stop handling options
              -        execute stdin and stop handling options
            Further options are:
            """);
    for (LongOption option : LONG_OPTIONS) {
      String form =
          "  --" + option.name() + (option.value().startsWith("[") ? "" : " ") + option.value();
      text.append(form).append(" ".repeat(Math.max(HELP_COLUMN - form.length(), 1)));
      text.append(option.help()).append('\n');
    }
    return text.toString();
  }

  private int readShort(int index) throws UsageException {
    String word = words[index];
    String letter = word.substring(1, 2);
    given.put(letter, "");
    if (letter.equals("e") || letter.equals("l")) {
      boolean isJoined = word.length() > 2;
      actions.add(new Action(letter.equals("l"), isJoined ? word.substring(2) : valueAfter(index)));
      return index + (isJoined ? 1 : 2);
    }
    if (!word.equals("-i") && !word.equals("-v")) {
      throw new UsageException("unknown option '" + word + "'");
    }
    return index + 1;
  }

  private int readLong(int index) throws UsageException {
    String word = words[index];
    int equals = word.indexOf('=');
    String name = word.substring(2, equals < 0 ? word.length() : equals);
    for (LongOption option : LONG_OPTIONS) {
      if (option.name().equals(name)) {
        boolean takesValue = !option.value().isEmpty();
        if (equals >= 0 && !takesValue) {
          throw new UsageException("'" + word + "': the option takes no value");
        }
        boolean valueFollows = takesValue && equals < 0 && !option.value().startsWith("[");
        given.put(
            name, valueFollows ? valueAfter(index) : equals >= 0 ? word.substring(equals + 1) : "");
        return index + (valueFollows ? 2 : 1);
      }
    }
    throw new UsageException("unknown option '" + word + "'");
  }

  private String valueAfter(int index) throws UsageException {
    if (index + 1 == words.length) {
      throw new UsageException("'" + words[index] + "' needs a value");
    }
    return words[index + 1];
  }
}
