package dev.jlua.compiler.codegen;

import dev.jlua.chunk.Constant;

/**
 * An expression whose last step is put off until we know where its value is wanted. It is changed
 * in place as that step is taken.
 */
final class Operand {
  /** Where the value is, and what {@link #index} means. */
  enum Kind {
    NIL,
    TRUE,
    FALSE,
    /** A number that may yet be folded. The index is its line. */
    NUMERAL,
    /** The index is in the constant table. */
    CONSTANT,
    /** The index is the variable's register. */
    LOCAL,
    /** The index is the upvalue's. */
    UPVALUE,
    /** The index is the constant with its name. */
    GLOBAL,
    /** The index is the table's register; see {@link #key}. */
    FIELD,
    /** The index is the JMP that is taken if a comparison holds. */
    COMPARISON,
    /** The index is an instruction whose destination is still to be filled in. */
    UNPLACED,
    /** The index is the register that has the value. */
    REGISTER,
    /** The index is a CALL whose count of results may still change. */
    CALL,
    /** The index is a VARARG whose destination and count are still to be filled in. */
    VARARG
  }

  Kind kind;
  int index;

  /** The register or constant that is the key of a {@link Kind#FIELD}. */
  int key;

  /** The value of a {@link Kind#NUMERAL}. */
  Constant number = Constant.NIL;

  /** Jumps of {@code or} that leave the expression early, because it is true. */
  JumpList whenTrue = JumpList.NONE;

  /** Jumps of {@code and} that leave the expression early, because it is false. */
  JumpList whenFalse = JumpList.NONE;

  Operand(Kind kind, int index) {
    this.kind = kind;
    this.index = index;
  }

  static Operand numeral(Constant number, int line) {
    Operand operand = new Operand(Kind.NUMERAL, line);
    operand.number = number;
    return operand;
  }

  void become(Kind newKind, int newIndex) {
    kind = newKind;
    index = newIndex;
  }

  boolean hasJumps() {
    return whenTrue != JumpList.NONE || whenFalse != JumpList.NONE;
  }

  boolean isFoldable() {
    return kind == Kind.NUMERAL && !hasJumps();
  }

  boolean hasManyValues() {
    return kind == Kind.CALL || kind == Kind.VARARG;
  }

  boolean isVariable() {
    return kind == Kind.LOCAL || kind == Kind.UPVALUE || kind == Kind.GLOBAL || kind == Kind.FIELD;
  }

  /** Whether the last step gives nil or false, whatever happens at run time. */
  boolean isAlwaysFalse() {
    return kind == Kind.NIL || kind == Kind.FALSE;
  }

  boolean isAlwaysTrue() {
    return kind == Kind.TRUE || kind == Kind.NUMERAL || kind == Kind.CONSTANT;
  }
}
