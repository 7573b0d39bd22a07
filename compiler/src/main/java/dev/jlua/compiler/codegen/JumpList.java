package dev.jlua.compiler.codegen;

/**
 * Jumps that wait for the same target. Until it is known, each one's offset leads to the next.
 *
 * @param first where the first one is, or -1
 * @param last where the last one is, or -1
 */
record JumpList(int first, int last) {
  /** The only empty list. */
  static final JumpList NONE = new JumpList(-1, -1);

  static JumpList of(int pc) {
    return new JumpList(pc, pc);
  }

  boolean isEmpty() {
    return this == NONE;
  }
}
