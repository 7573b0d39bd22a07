package dev.jlua.tools.analysis;

import dev.jlua.snapshot.NodeKind;
import dev.jlua.tools.reader.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Words paths and objects as Lua would, with no character that could steer a terminal. */
public final class PathText {
  private static final int MAX_STEPS = 24;
  private static final int MIN_RUN = 4;
  private static final int MAX_QUOTED = 40;
  private static final Set<String> KEYWORDS =
      Set.of(
          ("and break do else elseif end false for function if in local nil not or repeat return"
                  + " then true until while")
              .split(" "));

  /** A place or a function, split around the folders that a table can do without. */
  private static final Pattern FAR_FOLDERS =
      Pattern.compile("(function <|proto <|)[^\"]{16,}([/\\\\][^/\\\\\"]+[/\\\\][^/\\\\\"]+)");

  private PathText() {}

  /** Says what an object is: {@code table}, {@code function <a.lua:3>}, {@code string "abc"}. */
  public static String describe(Snapshot snapshot, int node) {
    String name = snapshot.name(node);
    if (snapshot.kind(node) != NodeKind.STRING) {
      return printable(name);
    }
    boolean isLong = name.codePointCount(0, name.length()) > MAX_QUOTED;
    return "string "
        + quote(isLong ? name.substring(0, name.offsetByCodePoints(0, MAX_QUOTED)) + "..." : name);
  }

  /** Returns the place of a line, or "" for {@link Snapshot#NO_LINE}. */
  public static String place(Snapshot snapshot, int line) {
    return line == Snapshot.NO_LINE ? "" : printable(snapshot.lines().get(line).place());
  }

  /** Cuts a long file name, in a place or in what an object is, down to its last folder. */
  public static String withShortFile(String text) {
    Matcher parts = FAR_FOLDERS.matcher(text);
    return parts.matches() ? parts.group(1) + "..." + parts.group(2) : text;
  }

  static String step(Snapshot snapshot, int from, int edge) {
    String name = snapshot.edgeName(edge);
    if (from == Snapshot.ROOT) {
      return printable(name);
    }
    if (snapshot.kind(from) == NodeKind.UPVALUE) {
      return "";
    }
    return switch (snapshot.edgeType(edge)) {
      case INDEX -> "[" + name + "]";
      case FIELD -> field(name);
      case UPVALUE -> " -> upvalue " + printable(name);
      case OTHER -> (name.startsWith("[") ? "" : " -> ") + printable(name);
      case WEAK -> " -> weak " + printable(name);
    };
  }

  /** Joins steps, but counts a step that repeats, and leaves out the middle of a long path. */
  static String join(List<String> allSteps) {
    List<String> steps = allSteps.stream().filter(step -> !step.isEmpty()).toList();
    List<String> parts = new ArrayList<>();
    for (int start = 0, end = 0; start < steps.size(); start = end) {
      while (end < steps.size() && steps.get(end).equals(steps.get(start))) {
        end++;
      }
      if (end - start >= MIN_RUN) {
        parts.add(steps.get(start) + " (" + (end - start) + " times)");
      } else {
        parts.addAll(steps.subList(start, end));
      }
    }
    if (parts.size() <= MAX_STEPS) {
      return String.join("", parts);
    }
    int kept = MAX_STEPS / 3;
    return String.join("", parts.subList(0, kept))
        + " ... "
        + String.join("", parts.subList(parts.size() - kept, parts.size()));
  }

  private static String field(String name) {
    boolean isName = !name.isEmpty() && !KEYWORDS.contains(name);
    for (int at = 0; at < name.length() && isName; at++) {
      char next = name.charAt(at);
      isName =
          next == '_'
              || (next < 128 && Character.isLetter(next))
              || (at > 0 && next >= '0' && next <= '9');
    }
    return isName ? "." + name : "[" + quote(name) + "]";
  }

  private static String quote(String text) {
    return '"' + printable(text).replace("\"", "\\\"") + '"';
  }

  /** Escapes control characters, and those that reorder or break a line. */
  public static String printable(String text) {
    StringBuilder shown = new StringBuilder();
    for (int code : text.codePoints().toArray()) {
      if (code == '\n') {
        shown.append("\\n");
      } else if (code < ' ' || code == 127) {
        shown.append('\\').append(Integer.toString(1000 + code), 1, 4);
      } else if (isInvisible(code)) {
        shown.append("\\u{").append(Integer.toHexString(code)).append('}');
      } else {
        shown.appendCodePoint(code);
      }
    }
    return shown.toString();
  }

  private static boolean isInvisible(int code) {
    int type = Character.getType(code);
    return type == Character.CONTROL
        || type == Character.FORMAT
        || type == Character.SURROGATE
        || type == Character.LINE_SEPARATOR
        || type == Character.PARAGRAPH_SEPARATOR;
  }
}
