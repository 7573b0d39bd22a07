package dev.jlua.chunk.view;

import dev.jlua.chunk.Constant;
import dev.jlua.chunk.number.GeneralNotation;
import java.nio.charset.StandardCharsets;

/** The spelling of constants, names and counts that the views share. */
public final class Text {
  private static final int BRIEF_STRING_LENGTH = 60;

  private Text() {}

  /** Returns a constant as luac lists it. */
  static String constant(Constant constant) {
    return switch (constant.kind()) {
      case NIL -> "nil";
      case BOOLEAN -> String.valueOf(constant.booleanValue());
      case NUMBER ->
          constant.isInteger()
              ? Long.toString(constant.integer())
              : GeneralNotation.of(constant.number());
      case STRING -> '"' + escaped(constant.bytes(), constant.bytes().length) + '"';
    };
  }

  /** Returns a constant with all the digits that tell it from another. */
  public static String exact(Constant constant) {
    return constant.kind() == Constant.Kind.NUMBER && !constant.isInteger()
        ? GeneralNotation.exact(constant.number())
        : constant(constant);
  }

  /** Returns {@link #exact}, but only the start of a long string. */
  static String brief(Constant constant) {
    return constant.bytes().length > BRIEF_STRING_LENGTH
        ? '"' + escaped(constant.bytes(), BRIEF_STRING_LENGTH) + "\"..."
        : exact(constant);
  }

  /** Returns a name with Lua's escapes for all but printable ASCII. */
  public static String escaped(byte[] name) {
    return escaped(name, name.length);
  }

  private static String escaped(byte[] bytes, int length) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < length; i++) {
      int value = bytes[i] & 0xFF;
      if (value == '"' || value == '\\') {
        text.append('\\').append((char) value);
      } else if (value >= 7 && value <= 13) {
        text.append('\\').append("abtnvfr".charAt(value - 7));
      } else if (value >= ' ' && value < 0x7F) {
        text.append((char) value);
      } else {
        text.append('\\').append(value / 100).append(value / 10 % 10).append(value % 10);
      }
    }
    return text.toString();
  }

  /** Returns a name up to any zero byte, as C prints it. */
  static String raw(byte[] bytes) {
    String text = new String(bytes, StandardCharsets.ISO_8859_1);
    return text.indexOf(0) < 0 ? text : text.substring(0, text.indexOf(0));
  }

  /** Returns such as {@code 1 slot} or {@code 2 slots}. */
  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  static String padded(String text, int width) {
    return text + " ".repeat(Math.max(0, width - text.length()));
  }

  static String rightAligned(Object value, int width) {
    String text = value.toString();
    return " ".repeat(Math.max(0, width - text.length())) + text;
  }
}
