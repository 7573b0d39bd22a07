package dev.jlua.vm.jit.ir;

import dev.jlua.vm.jit.analysis.FunctionFacts;
import org.jspecify.annotations.Nullable;

/** A call in progress within a unit: its own, an inlined one, or one that is about to be made. */
public final class Frame {
  /** Null for {@code pcall}, and for a function that is not inlined. */
  public final @Nullable FunctionFacts facts;

  /** Null if this frame has the place of the unit's own. */
  public final @Nullable Frame caller;

  /** The caller's instruction. */
  public final int callerPc;

  /** How many tail calls lie between the caller and this. */
  public final int tailCalls;

  /** The slot of its first register. */
  public final int base;

  /** How many frames of the unit lie below this. */
  public final int depth;

  /** How many of the calls from there to here count as nesting. */
  public final int nesting;

  public Frame(
      @Nullable FunctionFacts facts,
      @Nullable Frame caller,
      int callerPc,
      int tailCalls,
      int base,
      int nesting) {
    this.facts = facts;
    this.caller = caller;
    this.callerPc = callerPc;
    this.tailCalls = tailCalls;
    this.base = base;
    this.depth = caller == null ? 0 : caller.depth + 1;
    this.nesting = nesting;
  }
}
