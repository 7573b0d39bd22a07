package dev.jlua.build.grammar;

import dev.jlua.build.BuildFailure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The rules for whose start or end a listener has a method. The parser reports no others: in a new
 * JVM even an empty method has to be linked, interpreted and then compiled.
 *
 * @param entered maps each rule whose start is heard to the file that hears it
 * @param exited the same for the end of a rule
 */
record HeardEvents(Map<String, Path> entered, Map<String, Path> exited) {
  private static final Pattern METHOD = Pattern.compile("void (enter|exit)([A-Z])(\\w*)\\(");

  static HeardEvents in(List<Path> listeners) throws IOException {
    HeardEvents events = new HeardEvents(new TreeMap<>(), new TreeMap<>());
    for (Path file : listeners) {
      Matcher method = METHOD.matcher(Files.readString(file));
      while (method.find()) {
        String rule = Character.toLowerCase(method.group(2).charAt(0)) + method.group(3);
        (method.group(1).equals("enter") ? events.entered : events.exited).put(rule, file);
      }
    }
    return events;
  }

  void requireAllAmong(Collection<String> rules) {
    for (Map<String, Path> heard : List.of(entered, exited)) {
      heard.forEach(
          (rule, file) -> {
            if (!rules.contains(rule)) {
              throw new BuildFailure(
                  "%s listens to the rule %s, but LuaParser.g4 has no rule of that name."
                      .formatted(file.getFileName(), rule));
            }
          });
    }
  }
}
