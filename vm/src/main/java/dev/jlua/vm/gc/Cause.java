package dev.jlua.vm.gc;

/** Why the program waits for the collector. */
public enum Cause {
  /** Allocation has earned a step. */
  STEP,
  /** The program or its host asked for a step or a full collection. */
  REQUESTED,
  /** An allocation was about to fail. */
  EMERGENCY
}
