package dev.jlua.vm.heap;

import dev.jlua.vm.heap.value.Values;

/**
 * A function as JVM code. It belongs to its Proto and goes with it.
 *
 * <p>Every method runs one frame of the running thread: {@code base} is its first register, the
 * closure lies just below, and {@code frame} is the index of its {@linkplain Frames frame word}.
 * {@code budget} is how much more Java stack compiled code may use. The result is the function's
 * one value, or one of the signals here. Unless the signal says otherwise, the caller pops the
 * frame.
 */
public abstract class CompiledCode {
  /** The function returned no value. */
  public static final long NO_RESULTS = Values.FIRST_SIGNAL;

  /** The results lie from the thread's {@code firstResult} up to its {@code top}. */
  public static final long RESULTS_ON_STACK = NO_RESULTS + 1;

  /** The thread says where it stands; the interpreter that entered this code goes on from there. */
  public static final long CONTINUE = NO_RESULTS + 2;

  /** The same, but every compiled caller must return too, since what it holds may be stale. */
  public static final long UNWIND = NO_RESULTS + 3;

  /** The most arguments that are passed as Java arguments. */
  public static final int MAX_DIRECT_ARGUMENTS = 4;

  /**
   * The most frames that a unit adds to its own. It does not check that the thread may have them.
   */
  public static final int MAX_INLINED_FRAMES = 16;

  /** The {@link Proto#codeMark} of the function; 0 for what stands in for compiled code. */
  public long codeMark;

  /** Runs a frame that the interpreter has set up. */
  public abstract long enter(long[] stack, int base, int frame, int budget);

  /** Calls the function with {@code count} arguments, which lie from {@code base} up. */
  public abstract long callWithStack(long[] stack, int base, int frame, int budget, int count);

  public long call0(long[] stack, int base, int frame, int budget) {
    return callWithStack(stack, base, frame, budget, 0);
  }

  public long call1(long[] stack, int base, int frame, int budget, long a) {
    stack[base] = a;
    return callWithStack(stack, base, frame, budget, 1);
  }

  public long call2(long[] stack, int base, int frame, int budget, long a, long b) {
    stack[base] = a;
    stack[base + 1] = b;
    return callWithStack(stack, base, frame, budget, 2);
  }

  public long call3(long[] stack, int base, int frame, int budget, long a, long b, long c) {
    stack[base] = a;
    stack[base + 1] = b;
    stack[base + 2] = c;
    return callWithStack(stack, base, frame, budget, 3);
  }

  public long call4(long[] stack, int base, int frame, int budget, long a, long b, long c, long d) {
    stack[base] = a;
    stack[base + 1] = b;
    stack[base + 2] = c;
    stack[base + 3] = d;
    return callWithStack(stack, base, frame, budget, 4);
  }
}
