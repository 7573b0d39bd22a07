package dev.jlua.vm.jit.analysis;

/** How far to trust what the interpreter has seen. */
public enum Trust {
  /** Instructions that have not run are left out. */
  FULL,
  /** They are compiled, guessing only that they need no metamethod. */
  WHAT_RAN,
  /** Nothing is guessed. */
  NONE
}
