package dev.jlua.vm.jit;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Proto;

/**
 * Chooses the functions that are optimized.
 *
 * <p>A real program has hundreds of warm functions, and optimizing takes time: a little of ours,
 * and much of HotSpot's. So a function is first compiled quickly. If it goes on to take very many
 * steps, it is <em>promoted</em>: compiled again with all passes, and with the calls that it has
 * made inlined.
 */
final class Promotion {
  /**
   * Set by the launcher, whose options keep HotSpot from optimizing functions that are not
   * promoted.
   */
  static final boolean HAS_JVM_OPTIONS = Boolean.getBoolean("jlua.promotes");

  /**
   * A function with this share of the steps goes along, so that callers are optimized with their
   * callees.
   */
  private static final int SHARE_TO_JOIN = 8;

  private Promotion() {}

  /** Counts steps that a function's units have taken, and promotes it if they are enough. */
  static void count(Heap heap, History history, int steps, int enough) {
    if (history.isPromoted) {
      return;
    }
    history.steps += steps;
    if (history.steps >= enough) {
      for (Proto proto : heap.protos.all()) {
        if (proto.tierState instanceof BoundUnits units
            && units.history.steps >= enough / SHARE_TO_JOIN) {
          units.history.promote();
        }
      }
    }
  }
}
