package dev.jlua.modules.peg;

/**
 * A compiled pattern. An instruction is its number, and then the operands that its comment names. A
 * set is the offset of its 257 flags in {@link #sets}.
 */
record PegProgram(int[] code, boolean[] sets, byte[] texts, Capture[] captures) {
  /** set: takes one byte of it. */
  static final int SET = 0;

  /** set, target: takes one byte of it, or else jumps. */
  static final int TAKE = 1;

  /** set, target: jumps unless the next symbol is in it. */
  static final int TEST = 2;

  /** set: fails unless the next symbol is in it. */
  static final int REQUIRE = 3;

  /** set: takes all bytes of it. */
  static final int SPAN = 4;

  /** count: takes so many bytes, or for a negative count goes back. */
  static final int MOVE = 5;

  /** offset, length: takes these bytes of {@link #texts}. */
  static final int TEXT = 6;

  /** A target for each symbol. */
  static final int DISPATCH = 7;

  /** target. */
  static final int JUMP = 8;

  /** set, target: jumps unless the next symbol is in it; else a failure is to go there. */
  static final int CHOICE = 9;

  /** target: drops the latest choice, and jumps. */
  static final int COMMIT = 10;

  /** target: the same, but goes back to that choice's place and captures. */
  static final int RESTORE = 11;

  /** Drops the latest choice, and fails. */
  static final int REFUSE = 12;

  static final int FAIL = 13;

  /** target. */
  static final int CALL = 14;

  static final int RETURN = 15;

  /** capture: starts it. */
  static final int OPEN = 16;

  /** Ends the innermost open capture. */
  static final int CLOSE = 17;

  /** capture, length: notes it for the bytes just taken. */
  static final int CAPTURED = 18;

  /** Ends the innermost open capture by calling its function. */
  static final int MATCH_TIME = 19;

  static final int ACCEPT = 20;

  /** The first two captures of every program, for what match-time functions return. */
  static final int RETURNED_GROUP = 0;

  static final int RETURNED_VALUE = 1;

  long bytes() {
    return 128 + 4L * code.length + sets.length + texts.length + 4L * captures.length;
  }
}
