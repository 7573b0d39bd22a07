package dev.jlua.vm.jsr223.spi;

import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.regex.Pattern;

/** Writes the pieces of Lua source that a {@code ScriptEngineFactory} must know how to write. */
public final class ProgramText {
  /** A parenthesis, after any space and comments. */
  private static final Pattern OPENING =
      Pattern.compile("(?s)(?:\\s++|--\\[(=*+)\\[.*?\\]\\1\\]|--[^\\r\\n]*+)*+\\(");

  private ProgramText() {}

  public static String methodCall(String object, String method, String... arguments) {
    return Objects.requireNonNull(object)
        + ":"
        + Objects.requireNonNull(method)
        + "("
        + String.join(", ", arguments)
        + ")";
  }

  /** Returns a statement that prints the text as it is, whatever characters it has. */
  public static String printing(String text) {
    StringBuilder statement = new StringBuilder("print(\"");
    for (byte single : text.getBytes(StandardCharsets.UTF_8)) {
      if (single < ' ' || single == '"' || single == '\\') {
        statement.append('\\').append(String.valueOf(1000 + (single & 0xff)), 1, 4);
      } else {
        statement.append((char) single);
      }
    }
    return statement.append("\")").toString();
  }

  /** Joins statements, each of which may end in a semicolon or a comment, or be empty. */
  public static String program(String... statements) {
    StringBuilder program = new StringBuilder();
    for (String statement : statements) {
      boolean opensWithParenthesis = OPENING.matcher(statement).lookingAt();
      if (!program.isEmpty()) {
        // That would continue the statement before. Lua 5.1 allows no semicolon after another.
        program.append(opensWithParenthesis ? "\ndo end " : "\n");
      }
      program.append(statement);
    }
    return program.toString();
  }
}
