package dev.jlua.vm.heap;

import dev.jlua.vm.heap.memory.Copyable;
import dev.jlua.vm.heap.value.Frames;
import org.jspecify.annotations.Nullable;

/**
 * The Java side of a coroutine: a stack, not a Java thread. {@link Threads} makes and frees it.
 *
 * <pre>
 * stack   | values ... top)      free      [frame ... frame words |
 * </pre>
 *
 * <p>Values grow up from the start of the array and {@linkplain Frames frame words} down from its
 * end, so one comparison tells whether a call fits. The last word is a frame with no function.
 *
 * <p>Whenever the collector can run, all live values are below {@code top}. It marks those and
 * clears the rest, so no slot ever refers to a freed object.
 */
public final class LuaThread extends Copyable {
  /** What a coroutine is doing. */
  public enum Status {
    SUSPENDED,
    RUNNING,
    /** It has resumed another. */
    NORMAL,
    DEAD
  }

  /** This object, the header of its stack, and its place in the list of threads. */
  public static final int FIXED_BYTES = 104;

  private static final long[] NO_UPVALUES = {};
  private static final Status[] STATUSES = Status.values();
  private static final int SUSPENDED = Status.SUSPENDED.ordinal();
  private static final int RUNNING = Status.RUNNING.ordinal();

  public long[] stack;
  public int top;

  /** The index of the innermost frame word. Compiled code sets it only when it calls out. */
  public int frame;

  /** How many frames there may be. */
  public int maxDepth;

  /** Where a compiled function left its results. */
  public int firstResult;

  /**
   * While it is suspended: how many results its yield wants, if that is known and fixed; else
   * negative.
   */
  public int wantedByYield;

  /** Changes when compiled frames must hand over: the stack moved, or a debugger touched it. */
  public int version;

  /** The depth of the frame from which Java code last called Lua, or 0. */
  public int javaCallDepth;

  /** The depth at which Java code last made a protected call, or 0. */
  public int protectedDepth;

  /** The slot of that call's message handler, or 0. */
  public int handlerSlot;

  /** While it runs, the state's nesting when it was resumed; while suspended, its own nesting. */
  public int nesting;

  /** While it is active, the thread that has resumed it. */
  public @Nullable LuaThread resumer;

  /** The interpreter's record of the debug hook, if there is one. */
  public @Nullable Object hook;

  /** The hook's next count event comes before the instruction that takes this to 0. */
  public int untilHook;

  /**
   * How many slots the collector has traced and need not trace again, if their frames do not run.
   */
  public int tracedSlots;

  /** The marking that this holds for. */
  public int tracedEra;

  public long reference;
  public int number;
  public long[] openUpvalues = NO_UPVALUES;
  public int openCount;
  public int highestOpenSlot = -1;

  /** An ordinal, since the JVM's collector puts a fence after each store of a reference here. */
  private int status;

  public LuaThread(long[] stack) {
    this.stack = stack;
  }

  /**
   * Makes a dead thread as a new one is, but for its stack and what {@code Threads.create} sets.
   */
  void reset() {
    firstResult = 0;
    wantedByYield = 0;
    javaCallDepth = 0;
    protectedDepth = 0;
    handlerSlot = 0;
    nesting = 0;
    resumer = null;
    hook = null;
    untilHook = 0;
    tracedSlots = 0;
    openUpvalues = NO_UPVALUES;
    openCount = 0;
    highestOpenSlot = -1;
    status = SUSPENDED;
  }

  public Status status() {
    return STATUSES[status];
  }

  public void setStatus(Status newStatus) {
    status = newStatus.ordinal();
  }

  public boolean isSuspended() {
    return status == SUSPENDED;
  }

  public boolean isRunning() {
    return status == RUNNING;
  }

  /** Returns the thread as a Lua value. */
  public long reference() {
    return reference;
  }

  /** Returns how many frames there are, the bottom one included. */
  public int depth() {
    return stack.length - frame;
  }

  /** Returns the base of the innermost frame. */
  public int base() {
    return Frames.base(stack[frame]);
  }

  public boolean hasOpenUpvaluesFrom(int slot) {
    return highestOpenSlot >= slot;
  }
}
