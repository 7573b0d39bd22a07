package dev.jlua.vm.interpreter.decode;

import dev.jlua.vm.heap.Proto;

/** What the interpreter has seen at an instruction. Only its slower paths take notes. */
public final class Feedback {
  /** It needed the general path: a metamethod, a coercion or an error. */
  public static final int GENERAL = 1;

  /** The key was not in the remembered slot or in the array. */
  public static final int MISSED = 2;

  /** The object itself did not have the key. */
  public static final int ABSENT = 4;

  /** An operand or key was not a number. */
  public static final int NOT_NUMBER = 8;

  /** A guess of compiled code failed here. */
  public static final int GUESSED_WRONG = 16;

  /** A guess about the registers failed where compiled code enters the loop that starts here. */
  public static final int ENTERED_WRONG = 32;

  /** The call left an open list that was not one value long. */
  public static final int NOT_ONE_RESULT = 64;

  /** The key was one of the items that follow the array of a large table. */
  public static final int LONG_LIST = 128;

  /** The start or the step of the numeric loop was no whole number. */
  public static final int FRACTIONAL_INDEX = NOT_NUMBER;

  /** The limit of the numeric loop was no whole number. */
  public static final int FRACTIONAL_LIMIT = MISSED;

  /** What {@link #calledNative} says if no native function was called, or more than one. */
  public static final int NO_SINGLE_NATIVE = -1;

  private Feedback() {}

  public static boolean saw(Proto proto, int pc, int bits) {
    return (proto.feedback[pc] & bits) != 0;
  }

  public static void note(Proto proto, int pc, int bits) {
    // Other cores may be reading this, so it is written only if it changes.
    if ((proto.feedback[pc] & bits) != bits) {
      proto.feedback[pc] |= (byte) bits;
    }
  }

  /** Returns the node in which a decoded instruction with a constant string key last found it. */
  public static int slot(long word) {
    return Decoder.isHashed(word) ? 0 : Decoder.extra(word);
  }

  /** Whether a call has called any native function. */
  public static boolean calledAnyNative(long word) {
    return Decoder.extra(word) != 0;
  }

  /** Returns the number of the one native function that a call or a generic loop has called. */
  public static int calledNative(long word) {
    return Math.max(NO_SINGLE_NATIVE, Decoder.extra(word) - 1);
  }
}
