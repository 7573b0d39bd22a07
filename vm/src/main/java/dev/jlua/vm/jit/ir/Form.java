package dev.jlua.vm.jit.ir;

/** What a node gives. The first three are Lua values, from the most known to the least. */
public enum Form {
  /** A whole number, as a long that a double holds exactly. It is never negative zero. */
  WHOLE,
  /** A number, as a double. */
  NUMBER,
  /** Any Lua value, as its word. */
  VALUE,
  /** A word of an object's layout. */
  WORD,
  /** An int, such as a position in a segment. */
  INDEX,
  /** A {@code long[]}. */
  WORDS,
  /** Nothing but an outcome, for a guard or a branch. */
  TEST,
  NONE;

  public boolean isNumber() {
    return this == WHOLE || this == NUMBER;
  }

  /** Returns the form that covers two forms of Lua value. */
  public Form join(Form other) {
    return ordinal() >= other.ordinal() ? this : other;
  }
}
