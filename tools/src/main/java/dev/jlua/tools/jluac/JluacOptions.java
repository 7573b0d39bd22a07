package dev.jlua.tools.jluac;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.ParseException;
import org.jspecify.annotations.Nullable;

/** The command line. As in luac, options end at the first file and cannot be run together. */
final class JluacOptions {
  private final CommandLine options;
  private final List<String> files;

  private JluacOptions(CommandLine options, List<String> files) {
    this.options = options;
    this.files = files;
  }

  /**
   * Commons CLI alone would accept {@code -lp} and refuse {@code -o -l}, so each option is first
   * matched exactly and joined to its argument.
   */
  static JluacOptions parse(String[] words) throws JluacException {
    List<String> joined = new ArrayList<>();
    int next = 0;
    while (next < words.length && words[next].startsWith("-") && !words[next].equals("-")) {
      String word = words[next++];
      if (word.equals("--")) {
        break;
      }
      int equals = word.startsWith("--") ? word.indexOf('=') : -1;
      Flag flag = find(equals < 0 ? word : word.substring(0, equals));
      if (flag == null || (equals >= 0 && !flag.takesArgument())) {
        throw usage("unrecognized option '" + FileNameCodec.printable(word) + "'");
      }
      String value = equals < 0 ? "" : word.substring(equals + 1);
      if (flag.takesArgument() && equals < 0 && next < words.length) {
        value = words[next++];
      }
      if (flag.takesArgument() && value.isEmpty()) {
        throw usage("'" + flag.spelling + "' needs argument");
      }
      joined.add("--" + flag.name() + (value.isEmpty() ? "" : "=" + value));
    }
    try {
      DefaultParser parser = DefaultParser.builder().setStripLeadingAndTrailingQuotes(false).get();
      return new JluacOptions(
          parser.parse(Flag.options(), joined.toArray(new String[0])),
          List.of(words).subList(next, words.length));
    } catch (ParseException e) {
      throw usage(String.valueOf(e.getMessage()));
    }
  }

  private static @Nullable Flag find(String spelling) {
    for (Flag flag : Flag.values()) {
      if (flag.spelling.equals(spelling)) {
        return flag == Flag.LONG_VERSION ? Flag.VERSION : flag;
      }
    }
    return null;
  }

  static JluacException usage(String message) {
    return new JluacException(message, Flag.help());
  }

  List<String> files() {
    return files;
  }

  boolean has(Flag flag) {
    return count(flag) > 0;
  }

  int count(Flag flag) {
    int count = 0;
    for (Option option : options.getOptions()) {
      count += option.getLongOpt().equals(flag.name()) ? 1 : 0;
    }
    return count;
  }

  boolean hasOnly(Flag flag) {
    return files.isEmpty() && count(flag) == options.getOptions().length;
  }

  /** Returns the option's argument: the last one, if the option is repeated. */
  String value(Flag flag, String ifAbsent) {
    String[] values = options.getOptionValues(flag.name());
    return values == null ? ifAbsent : values[values.length - 1];
  }

  /** Refuses {@code flag} together with any of {@code others}. */
  void forbid(Flag flag, List<Flag> others) throws JluacException {
    for (Flag other : others) {
      if (other != flag && has(flag) && has(other)) {
        throw new JluacException(
            "'" + flag.spelling + "' cannot be used with '" + other.spelling + "'");
      }
    }
  }
}
