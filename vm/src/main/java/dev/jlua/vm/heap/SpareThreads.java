package dev.jlua.vm.heap;

import dev.jlua.vm.heap.memory.Copyable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The Java sides of dead coroutines, kept for new ones. The JVM copies each young object that lives
 * on, and a program with many coroutines would wait for that.
 */
public final class SpareThreads extends Copyable {
  /** The length of a new thread's stack. */
  public static final int SLOTS = 32;

  private static final int BYTES = LuaThread.FIXED_BYTES + 8 * SLOTS;

  /** They are linked as if each had resumed the next. */
  private @Nullable LuaThread first;

  private int count;
  private long maxCount;

  /** The fewest that there have been since the last trim. */
  private int unused;

  SpareThreads() {}

  long bytes() {
    return (long) BYTES * count;
  }

  /** Returns a thread as it is when new. */
  public LuaThread take() {
    LuaThread thread = first;
    if (thread == null) {
      return new LuaThread(new long[SLOTS]);
    }
    first = thread.resumer;
    unused = Math.min(unused, --count);
    thread.resumer = null;
    Arrays.fill(thread.stack, 0);
    return thread;
  }

  /** Takes a dead thread, unless there are enough or the heap may not hold so many more bytes. */
  public void offer(LuaThread thread, long room) {
    if (count < maxCount && thread.stack.length == SLOTS && room >= BYTES) {
      thread.reset();
      thread.resumer = first;
      first = thread;
      count++;
    }
  }

  /** Drops those that a whole cycle has not needed, and sets how much may be kept. */
  void trim(long keptBytes) {
    maxCount = keptBytes / BYTES;
    if (count > maxCount || unused > count / 2) {
      first = null;
      count = 0;
    }
    unused = count;
  }
}
