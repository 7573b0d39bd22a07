package dev.jlua.vm.jit.ir;

/**
 * How a call that is not inlined passes its arguments and takes its results.
 *
 * @param first the slot of the first argument
 * @param end the slot after the last, {@link #DIRECT} or {@link State#AT_TOP}
 * @param wanted the count of results, or what {@code CompiledCalls} allows in its place
 * @param resultSlot where the first result is if the interpreter ends the call
 */
public record CallShape(int first, int end, Use use, int wanted, int resultSlot) {
  /** As the end of the arguments: they are the node's inputs. */
  public static final int DIRECT = -2;

  /** What becomes of the results. */
  public enum Use {
    VALUES,
    /** The node gives a comparison's outcome. Its jump is taken if that is true, or false. */
    JUMP_IF_TRUE,
    JUMP_IF_FALSE,
    /** The caller is {@code pcall}, which returns them after true. */
    PROTECTED
  }
}
