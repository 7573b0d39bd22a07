package dev.jlua.vm.heap.function;

import dev.jlua.vm.heap.Headers;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.SpareThreads;
import dev.jlua.vm.heap.table.ConstantFields;
import dev.jlua.vm.heap.value.Frames;
import dev.jlua.vm.heap.value.Tracer;
import dev.jlua.vm.heap.value.Values;
import java.util.Arrays;

/**
 * A thread: a cell that owns a {@link LuaThread}.
 *
 * <pre>
 * word 0   | the LuaThread's number (32) | header |
 * word 1   its table of globals
 * </pre>
 *
 * <p>Stores to a stack have no barrier. Instead, the running threads are roots, and each gets its
 * barriers when it {@linkplain #stoppedRunning stops}.
 */
public final class Threads {
  /** Slots that every frame keeps free above its registers, for the VM's own use. */
  public static final int MARGIN = 8;

  private static final int GLOBALS = 1;
  private static final int WORDS = 2;

  /** Up to so many open upvalues get a barrier each, which lets their thread die in this cycle. */
  public static final int FEW_UPVALUES = 8;

  private Threads() {}

  public static LuaThread create(Heap heap, long globals, int maxDepth) {
    heap.threads.reserve();
    LuaThread thread = heap.spareThreads.take();
    long address = heap.allocateWithCharge(Headers.THREAD, WORDS, chargedBytes(thread));
    thread.number = heap.threads.add(thread);
    thread.reference = Values.THREAD_TAG | address;
    thread.maxDepth = maxDepth;
    thread.stack[0] = Values.NIL;
    thread.top = 1;
    thread.frame = SpareThreads.SLOTS - 1;
    thread.stack[thread.frame] = Frames.word(1, 0);
    long[] words = heap.words(address);
    int at = Values.offset(address);
    words[at] = (long) thread.number << 32 | Headers.THREAD | Headers.OWNS_FIRST | heap.white;
    words[at + GLOBALS] = globals;
    return thread;
  }

  /** Returns the Java side of a thread value. */
  public static LuaThread of(Heap heap, long thread) {
    return heap.threads.get(Headers.upper(heap, thread));
  }

  public static long globals(Heap heap, LuaThread thread) {
    return heap.words(thread.reference)[Values.offset(thread.reference) + GLOBALS];
  }

  public static void setGlobals(Heap heap, LuaThread thread, long globals) {
    if (thread.resumer == null && globals(heap, thread) != globals) {
      ConstantFields.distrust(heap, globals(heap, thread));
    }
    heap.words(thread.reference)[Values.offset(thread.reference) + GLOBALS] = globals;
    heap.barrier(Headers.flags(heap, thread.reference), globals);
  }

  /** Applies the barriers of a thread that ran, or whose stack another thread wrote to. */
  public static void stoppedRunning(Heap heap, LuaThread thread) {
    if ((Headers.flags(heap, thread.reference) & Headers.BLACK) != 0) {
      heap.reclaimer().threadBarrier(thread.reference);
    }
    if (thread.openCount <= FEW_UPVALUES) {
      Upvalues.catchUpBarriers(heap, thread);
    } else {
      // A thread that is sure to be traced marks all their values, even if it dies first.
      heap.barrier(Headers.BLACK, thread.reference);
    }
  }

  /** Moves the stack to a larger array, in which {@code slots} values and one more frame fit. */
  public static void grow(Heap heap, LuaThread thread, int slots) {
    int needed = slots + thread.depth() + MARGIN + 2;
    int length = Math.max(needed, Math.min(2 * thread.stack.length, Frames.MAX_SLOTS));
    move(heap, thread, heap.newChargedWords(length));
  }

  /** Halves the stack, as often as it stays under a quarter full. No native may hold the array. */
  public static void shrink(Heap heap, LuaThread thread) {
    int length = fittingLength(thread, thread.top + thread.depth());
    if (length < thread.stack.length) {
      long[] smaller;
      try {
        smaller = new long[length];
      } catch (OutOfMemoryError jvmIsFull) {
        return;
      }
      move(heap, thread, smaller);
      heap.chargeRegardless(8L * length);
    }
  }

  /**
   * Returns the length that {@link #shrink} would give the stack, with so many slots and frames in
   * use.
   */
  public static int fittingLength(LuaThread thread, int inUse) {
    int length = thread.stack.length;
    // No frame below the innermost can reach further above top than a function has registers.
    int needed = inUse + 256 + MARGIN;
    while (length / 4 > needed) {
      length /= 2;
    }
    return length;
  }

  private static void move(Heap heap, LuaThread thread, long[] stack) {
    long[] old = thread.stack;
    int depth = thread.depth();
    System.arraycopy(old, 0, stack, 0, Math.min(thread.frame, stack.length - depth));
    System.arraycopy(old, thread.frame, stack, stack.length - depth, depth);
    thread.stack = stack;
    thread.frame = stack.length - depth;
    thread.version++;
    heap.refund(8L * old.length);
  }

  /** Clears the slots above the top, which the collector does not mark. */
  public static int clearUnused(LuaThread thread) {
    Arrays.fill(thread.stack, thread.top, thread.frame, Values.NIL);
    return thread.frame - thread.top;
  }

  /** Shows the globals, and a range of the slots with their open upvalues. */
  public static int trace(Heap heap, LuaThread thread, int from, int to, Tracer tracer) {
    tracer.visit(globals(heap, thread));
    long[] stack = thread.stack;
    int end = Math.min(to, thread.top);
    for (int slot = from; slot < end; slot++) {
      tracer.visit(stack[slot]);
    }
    int first = Upvalues.countBelow(heap, thread, from);
    int last = Upvalues.countBelow(heap, thread, to);
    for (int index = first; index < last; index++) {
      tracer.visit(thread.openUpvalues[index]);
    }
    return LuaThread.FIXED_BYTES / 8 + end - from + last - first;
  }

  public static long chargedBytes(LuaThread thread) {
    return LuaThread.FIXED_BYTES + 8L * (thread.stack.length + thread.openUpvalues.length);
  }

  public static void release(Heap heap, int number) {
    LuaThread thread = heap.threads.get(number);
    Upvalues.closeAbandoned(heap, thread);
    heap.threads.remove(number);
    heap.refund(chargedBytes(thread));
    heap.spareThreads.offer(thread, heap.roomToKeep());
  }
}
