package dev.jlua.vm.gc;

/** Where a cycle stands. The phases run in this order. */
public enum Phase {
  /** Between cycles. */
  PAUSE,
  /** Turns old objects white again, before a major cycle of the generational mode. */
  WHITEN,
  /** Marks what is reachable; it ends with the atomic step. */
  PROPAGATE,
  /** Picks out the dead objects that have a finalizer. */
  SEPARATE,
  /** Marks what those objects refer to. */
  RESURRECT,
  /** Removes dead entries from weak tables. */
  CLEAR_WEAK,
  SWEEP_STRINGS,
  SWEEP
}
