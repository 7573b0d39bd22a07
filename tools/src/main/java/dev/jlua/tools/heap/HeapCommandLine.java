package dev.jlua.tools.heap;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.MissingArgumentException;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;
import org.apache.commons.cli.UnrecognizedOptionException;

/** A parsed command line. */
final class HeapCommandLine {
  static final String USAGE =
      """
      usage: jlua-heap summary FILE         objects and bytes, by kind and by allocation line
             jlua-heap top FILE             the biggest holders, each with its path from a root
             jlua-heap why ID FILE          the shortest paths that keep an object alive
             jlua-heap diff BEFORE AFTER    what grew, and who holds it
      Options:
        --limit N           show N rows of each table (default 20)
        --all               top: leave nothing out, not even small and built-in objects
        --fail-over SIZE    diff: exit with 1 if the heap grew by more, such as 0, 64k or 1.5m
        --json              write JSON instead of tables
        --help              show this text
        --version           show the version
      jlua --heap-snapshot FILE and require("jlua.gc").snapshot(FILE) write the files.
      """;

  private static final int DEFAULT_LIMIT = 20;
  private static final Map<String, String> OPERANDS =
      Map.of("summary", "FILE", "top", "FILE", "why", "ID FILE", "diff", "BEFORE AFTER");
  private static final Pattern ID = Pattern.compile("@?\\d{1,18}");
  private static final Pattern SIZE =
      Pattern.compile("(\\d{1,18}(?:\\.\\d+)?) ?(?:([kmg])(?:i?b)?|b?)");

  private final CommandLine line;
  private final List<String> words;

  HeapCommandLine(String[] arguments) throws HeapCommandException {
    Options options = new Options();
    for (String name : List.of("all", "json", "version")) {
      options.addOption(null, name, false, null);
    }
    options.addOption("h", "help", false, null);
    options.addOption(null, "limit", true, null).addOption(null, "fail-over", true, null);
    try {
      line = DefaultParser.builder().setAllowPartialMatching(false).get().parse(options, arguments);
    } catch (UnrecognizedOptionException e) {
      throw HeapCommandException.usage("unknown option '" + e.getOption() + "'");
    } catch (MissingArgumentException e) {
      throw HeapCommandException.usage("'--" + e.getOption().getLongOpt() + "' needs a value");
    } catch (ParseException e) {
      throw HeapCommandException.usage(String.valueOf(e.getMessage()));
    }
    words = line.getArgList();
  }

  boolean has(String option) {
    return line.hasOption(option);
  }

  /** Returns the name of the question, after checking that the rest of the line suits it. */
  String question() throws HeapCommandException {
    String question = words.isEmpty() ? "" : words.get(0);
    String operands = OPERANDS.get(question);
    if (operands == null) {
      String fault = words.isEmpty() ? "no command" : "unknown command '" + question + "'";
      throw HeapCommandException.usage(fault + ": use summary, top, why or diff");
    }
    if (words.size() - 1 != operands.split(" ").length) {
      throw HeapCommandException.usage(question + " takes " + operands);
    }
    requireQuestion("all", "top");
    requireQuestion("fail-over", "diff");
    return question;
  }

  private void requireQuestion(String option, String question) throws HeapCommandException {
    if (has(option) && !words.get(0).equals(question)) {
      throw HeapCommandException.usage("'--" + option + "' goes with " + question);
    }
  }

  /** Returns an operand, counted from 1. */
  String operand(int number) {
    return words.get(number);
  }

  /** Returns which operand of {@code why} is the id; they may come in either order. */
  int idOperand() throws HeapCommandException {
    for (int number = 1; number <= 2; number++) {
      if (ID.matcher(operand(number)).matches()) {
        return number;
      }
    }
    throw HeapCommandException.usage(
        "'" + operand(1) + "' is no id: give a number from top or diff");
  }

  long id() throws HeapCommandException {
    return Long.parseLong(operand(idOperand()).replace("@", ""));
  }

  int limit() throws HeapCommandException {
    String text = has("limit") ? lastValue("limit") : Integer.toString(DEFAULT_LIMIT);
    if (!text.matches("0*[1-9]\\d{0,8}")) {
      throw HeapCommandException.usage(
          "'--limit " + text + "': give a whole number from 1 to 999999999");
    }
    return Integer.parseInt(text);
  }

  OptionalLong allowedGrowth() throws HeapCommandException {
    if (!has("fail-over")) {
      return OptionalLong.empty();
    }
    String text = lastValue("fail-over");
    Matcher size = SIZE.matcher(text.toLowerCase(Locale.ROOT));
    if (!size.matches()) {
      throw HeapCommandException.usage(
          "'--fail-over " + text + "': give a size such as 0, 64k or 1.5m");
    }
    int shift = size.group(2) == null ? 0 : 10 * (1 + "kmg".indexOf(size.group(2)));
    BigDecimal bytes = new BigDecimal(size.group(1)).multiply(BigDecimal.valueOf(1L << shift));
    return OptionalLong.of(bytes.min(BigDecimal.valueOf(Long.MAX_VALUE)).longValue());
  }

  private String lastValue(String name) {
    String value = "";
    for (Option option : line.getOptions()) {
      value = name.equals(option.getLongOpt()) ? option.getValue() : value;
    }
    return value;
  }
}
