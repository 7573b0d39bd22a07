package dev.jlua.modules.peg;

import dev.jlua.vm.interpreter.Vm;
import org.jspecify.annotations.Nullable;

/**
 * A compiled pattern. An instruction is its number, and then the operands that its comment names. A
 * set is the offset of its 257 flags in {@link #sets}.
 */
final class PegProgram {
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

  final int[] code;
  final boolean[] sets;
  final byte[] texts;
  final Capture[] captures;

  /** By the place of an instruction, once it is hot. */
  PegPiece @Nullable [] pieces;

  /** The steps of its matches; below 0 once it has been hot. */
  private long steps;

  PegProgram(int[] code, boolean[] sets, byte[] texts, Capture[] captures) {
    this.code = code;
    this.sets = sets;
    this.texts = texts;
    this.captures = captures;
  }

  /** Returns how many words an instruction takes. */
  static int widthOf(int instruction) {
    return switch (instruction) {
      case DISPATCH -> 1 + SymbolSet.COUNT;
      case TAKE, TEST, TEXT, CHOICE, CAPTURED -> 3;
      case REFUSE, FAIL, RETURN, CLOSE, MATCH_TIME, ACCEPT -> 1;
      default -> 2;
    };
  }

  /** Takes note of a match, and compiles the program once it is hot. */
  void noteSteps(Vm vm, long count) {
    if (steps < 0) {
      return;
    }
    steps += count;
    if (vm.interpreter.tier.isWorthCompiling(steps)) {
      steps = -1;
      pieces = code.length <= PieceCache.MAX_PROGRAM_WORDS ? PieceCache.piecesOf(code) : null;
    }
  }

  /** Returns the place of the FAIL that ends every program. */
  int failure() {
    return code.length - 1;
  }

  long bytes() {
    return 128 + 4L * code.length + sets.length + texts.length + 4L * captures.length;
  }
}
