package dev.jlua.vm.jit.analysis;

import dev.jlua.vm.jit.runtime.CallCounts;

/**
 * What kind of unit is wanted.
 *
 * @param isShared whether it is for any state
 * @param variedUpvalues the upvalues that are known to differ between states
 * @param isForOptimizingCompiler whether HotSpot may optimize it
 * @param isOptimized whether the function has been promoted
 * @param hotSteps the steps that get a function promoted
 * @param mayRelearn whether an optimized unit may still count callees, to be compiled again
 * @param countsInstructions whether it keeps the count of a debug hook
 */
public record Purpose(
    boolean isShared,
    long variedUpvalues,
    boolean isForOptimizingCompiler,
    boolean isOptimized,
    int hotSteps,
    boolean mayRelearn,
    boolean countsInstructions) {
  /** Returns how often a call must have been counted to be inlined. */
  public int frequentCalls() {
    return hotSteps / 64 / CallCounts.SHARE;
  }
}
