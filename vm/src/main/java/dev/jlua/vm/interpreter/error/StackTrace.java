package dev.jlua.vm.interpreter.error;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Proto;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A thread's stack at one moment, in byte strings. Making one needs no heap memory. */
public final class StackTrace {
  /** A long trace shows the levels below this number, and then only the last few. */
  private static final int FIRST_HIDDEN = 12;

  private static final int SHOWN_AT_END = 10;

  /** Each negative level reads as a tail call. This keeps a silly start from listing billions. */
  private static final int LOWEST_LEVEL = -1000;

  private static final int MAX_FILE_NAME = 4096;
  private static final int MAX_LINE_DIGITS = 9;

  private final StringBuilder text = new StringBuilder("stack traceback:");
  private final List<Place> places = new ArrayList<>();

  /** A line of a script, whose name is given in full and as messages show it. */
  public record Place(String file, String shortFile, int line) {}

  /** Describes a thread from some level on. */
  public StackTrace(Heap heap, LuaThread thread, int start) {
    int count = StackLevel.count(thread);
    int firstHidden = Math.max(start, FIRST_HIDDEN);
    for (int number = Math.max(start, LOWEST_LEVEL); number < count; number++) {
      if (number == firstHidden && count - number > SHOWN_AT_END + 1) {
        text.append("\n\t...");
        number = count - SHOWN_AT_END;
      }
      StackLevel level = StackLevel.at(heap, thread, number);
      if (level != null) {
        text.append("\n\t").append(describe(level));
        notePlace(level);
      }
    }
  }

  /** Returns what {@code debug.traceback} shows. */
  public String text() {
    return text.toString();
  }

  /** Returns the place that a message starts with, or else that of the innermost Lua function. */
  public @Nullable Place placeOf(String message) {
    for (Place place : places) {
      if (message.startsWith(place.shortFile() + ":")) {
        int line = lineAt(message, place.shortFile().length() + 1);
        if (line > 0) {
          return new Place(place.file(), place.shortFile(), line);
        }
      }
    }
    return places.isEmpty() ? null : places.get(0);
  }

  /** Returns the line number that starts at an index of a message, or 0. */
  public static int lineAt(String message, int start) {
    int line = 0;
    int end = Math.min(message.length(), start + MAX_LINE_DIGITS);
    for (int at = start; at < end && message.charAt(at) >= '0' && message.charAt(at) <= '9'; at++) {
      line = 10 * line + message.charAt(at) - '0';
    }
    return line;
  }

  private void notePlace(StackLevel level) {
    Proto proto = level.proto();
    if (proto != null) {
      String shown = StackLevel.shortSource(proto);
      byte[] source = proto.prototype.source();
      boolean isFile =
          source != null && source.length > 0 && source.length < MAX_FILE_NAME && source[0] == '@';
      String file =
          source != null && isFile
              ? new String(source, 1, source.length - 1, StandardCharsets.ISO_8859_1)
              : shown;
      places.add(new Place(file, shown, level.currentLine()));
    }
  }

  private static String describe(StackLevel level) {
    if (level.isTailCall()) {
      return "(tail call): ?";
    }
    Proto proto = level.proto();
    String source = proto == null ? "[C]" : StackLevel.shortSource(proto);
    String place = level.currentLine() > 0 ? source + ":" + level.currentLine() : source;
    VariableName name = level.name();
    if (name != null) {
      return place + ": in function '" + name.name() + "'";
    }
    if (proto == null) {
      return place + ": ?";
    }
    int line = proto.prototype.lineDefined();
    return place + (line == 0 ? ": in main chunk" : ": in function <" + source + ":" + line + ">");
  }
}
