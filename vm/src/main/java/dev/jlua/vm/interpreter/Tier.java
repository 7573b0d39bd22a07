package dev.jlua.vm.interpreter;

import dev.jlua.vm.heap.CompiledCode;
import dev.jlua.vm.heap.Proto;
import org.jspecify.annotations.Nullable;

/** Where the interpreter gets compiled code. This base class has none. */
public class Tier {

  /**
   * Returns code that takes over a hot function's frame at a position, or null to go on
   * interpreting. It must not touch the heap's books.
   *
   * @param isCall whether the frame has just been pushed and its step is not yet counted
   */
  protected @Nullable CompiledCode codeAt(Proto proto, int position, boolean isCall, int base) {
    proto.heat = Integer.MAX_VALUE;
    return null;
  }

  /** A chunk has been loaded, and none of it has run. The tier sets how hot it starts. */
  protected void loaded(Proto main) {}

  /** A second closure is about to be made of a function that has fixed upvalues. */
  protected void instantiatedAgain(Proto parent, int pc) {}

  /**
   * A unit has left its frames to the interpreter, at something unforeseen in its own function or
   * an inlined one.
   */
  public void fellBack(Proto unit, Proto proto, int pc, boolean wasCold) {}

  /** A function's code has found a call frequent of which it knew nothing. */
  public void hasLearned(Proto proto, CompiledCode code) {}

  /**
   * Compiled code was running when so many steps had passed. Returns false if it should hand over.
   */
  public boolean sampled(Proto proto, int steps) {
    return true;
  }

  /** Whether a module may make JVM code for something that has taken so many steps. */
  public boolean isWorthCompiling(long steps) {
    return false;
  }

  /** A thread has a hook that counts instructions. From now on, compiled code must count them. */
  protected void startCounting() {}

  /** A debugger has changed a variable behind the code's back. */
  protected void variablesChanged() {}
}
