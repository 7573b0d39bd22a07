package dev.jlua.vm.jit;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Proto;

/**
 * Chooses the functions of one state that are optimized.
 *
 * <p>A real program has hundreds of warm functions, and optimizing takes time: a little of ours,
 * and much of HotSpot's. So a function is first compiled quickly. If it goes on to take very many
 * steps, it is <em>promoted</em>: compiled again with all passes, and with the calls that it has
 * made inlined.
 *
 * <p>That gains a few nanoseconds a step. Where steps are slow, the time goes to libraries and the
 * heap, and it takes far more of them to win back what HotSpot spends. Such a function is at first
 * only shown to HotSpot's optimizing compiler as it is. Promoting them early slowed real programs
 * of two seconds down.
 */
final class Promotion {
  /** Set by the launcher, whose options keep HotSpot from optimizing functions that are not hot. */
  static final boolean HAS_JVM_OPTIONS = Boolean.getBoolean("jlua.promotes");

  /**
   * A function with this share of the steps goes along, so that callers are optimized with their
   * callees.
   */
  private static final int SHARE_TO_JOIN = 8;

  private static final double SLOW_STEP_NANOSECONDS = 45;
  private static final int PATIENCE_IF_SLOW = 8;

  /** The weight of one sample in the running mean. */
  private static final double WEIGHT = 0.05;

  private final Heap heap;
  private final Policy policy;
  private long lastSample;
  private double nanosecondsPerStep;

  Promotion(Heap heap, Policy policy) {
    this.heap = heap;
    this.policy = policy;
  }

  /** Counts steps that a function's units have taken, and promotes it if they are enough. */
  void count(History history, int steps) {
    if (!policy.waits()) {
      time(steps);
    }
    if (history.isPromoted) {
      return;
    }
    history.steps += steps;
    boolean isWorthIt =
        nanosecondsPerStep < SLOW_STEP_NANOSECONDS
            || history.steps >= PATIENCE_IF_SLOW * policy.promotion;
    if (history.steps >= policy.promotion && (isWorthIt || !history.isHot)) {
      int enough = history.steps / SHARE_TO_JOIN;
      for (Proto proto : heap.protos.all()) {
        if (proto.tierState instanceof BoundUnits units && units.history.steps >= enough) {
          units.history.promote(isWorthIt);
        }
      }
    }
  }

  /** A pause, such as one between two calls from the host, counts as slow steps and no more. */
  private void time(int steps) {
    long now = System.nanoTime();
    double sample = Math.min((double) (now - lastSample) / steps, 4 * SLOW_STEP_NANOSECONDS);
    nanosecondsPerStep += lastSample == 0 ? 0 : WEIGHT * (sample - nanosecondsPerStep);
    lastSample = now;
  }
}
