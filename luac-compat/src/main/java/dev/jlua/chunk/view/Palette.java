package dev.jlua.chunk.view;

/** Colours text for a terminal, or leaves it plain. */
public enum Palette {
  PLAIN,
  COLOUR;

  public String heading(String text) {
    return paint("1", text);
  }

  public String faint(String text) {
    return paint("2", text);
  }

  public String removed(String text) {
    return paint("31", text);
  }

  public String added(String text) {
    return paint("32", text);
  }

  String source(String text) {
    return paint("33", text);
  }

  String opcode(String text) {
    return paint("36", text);
  }

  private String paint(String code, String text) {
    return this == PLAIN ? text : "\033[" + code + "m" + text + "\033[0m";
  }
}
