package dev.jlua.vm.jit.runtime;

/** Why compiled code leaves its frames to the interpreter. */
public enum Reason {
  /** The code that was compiled ends here, or the interpreter has work to do. */
  ENDED,
  /** The function was too long for one method, and another may go on from here. */
  WAS_CUT,
  /**
   * The instruction had not run when the function was compiled, or a constant has changed since.
   */
  WAS_COLD,
  GUESSED_WRONG,
  /** A narrow guess was wrong, and a wider one may yet hold. */
  MISSED,

  /** A guess that is checked before a loop, and not in it, was wrong. */
  ENTERED_WRONG,
  /** An object was not made. That was a wrong guess, unless finalizers are waiting. */
  NOT_MADE
}
