package dev.jlua.vm.jit;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Proto;

/**
 * Chooses the functions that HotSpot's optimizing compiler gets to see.
 *
 * <p>That compiler is slow, and a real program has hundreds of warm functions. So the launcher
 * tells HotSpot to pass over the class name that units have at first. A function that goes on to
 * take very many steps is <em>promoted</em>: it is compiled again under another name.
 */
final class Promotion {
  /** Set by the launcher. Without its options for HotSpot, every unit is optimized anyway. */
  static final boolean IS_ON = Boolean.getBoolean("jlua.promotes");

  private static final int STEPS = 1_000_000;

  /**
   * A function with this many goes along, so that its callers are optimized with its last class.
   */
  private static final int STEPS_TO_JOIN = STEPS / 8;

  private Promotion() {}

  /** Counts steps that a function's units have taken, and promotes it if they are enough. */
  static void count(Heap heap, History history, int steps) {
    if (history.isPromoted) {
      return;
    }
    history.steps += steps;
    if (history.steps >= STEPS) {
      for (Proto proto : heap.protos.all()) {
        if (proto.tierState instanceof BoundUnits units && units.history.steps >= STEPS_TO_JOIN) {
          units.history.promote();
        }
      }
    }
  }
}
