package dev.jlua.vm.jit.analysis;

/**
 * What kind of unit is wanted.
 *
 * @param isShared whether it is for any state
 * @param variedUpvalues the upvalues that are known to differ between states
 * @param isOptimized whether the function has been promoted
 * @param mayRelearn whether an optimized unit may still count callees, to be compiled again
 * @param countsInstructions whether it keeps the count of a debug hook
 */
public record Purpose(
    boolean isShared,
    long variedUpvalues,
    boolean isOptimized,
    boolean mayRelearn,
    boolean countsInstructions) {}
