package dev.jlua.vm.heap.function;

import dev.jlua.vm.heap.Headers;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.hint.Inlined;

/**
 * An upvalue: a variable that closures share.
 *
 * <pre>
 * word 0   | open: the stack slot (32) | header |
 * word 1   closed: the value      open: a mark above nil, plus the thread's number
 * </pre>
 *
 * <p>A thread keeps its open upvalues alive, in order of their slots. An open upvalue keeps only
 * its value alive, not the thread: if that dies first, the sweep closes the upvalue.
 */
public final class Upvalues {
  private static final int VALUE = 1;
  static final int WORDS = 2;

  private Upvalues() {}

  public static long createClosed(Heap heap) {
    return initialize(heap, heap.allocate(Headers.UPVALUE, WORDS), 0, Values.NIL);
  }

  private static long initialize(Heap heap, long address, int slot, long content) {
    long[] words = heap.words(address);
    words[Values.offset(address)] = (long) slot << 32 | Headers.UPVALUE | heap.white;
    words[Values.offset(address) + VALUE] = content;
    return Values.INTERNAL_TAG | address;
  }

  /**
   * Returns the open upvalue for a slot of the running thread, making it if there is none. The
   * closure is kept alive meanwhile.
   */
  static long open(Heap heap, LuaThread thread, int slot, long closure) {
    int index = thread.openCount;
    if (slot <= thread.highestOpenSlot) {
      index = placeFor(heap, thread, slot);
      if (Headers.upper(heap, thread.openUpvalues[index]) == slot) {
        return thread.openUpvalues[index];
      }
    }
    long address =
        thread.openCount < thread.openUpvalues.length
            ? heap.tryAllocate(Headers.UPVALUE, WORDS)
            : Heap.NO_ADDRESS;
    if (address == Heap.NO_ADDRESS) {
      address = FunctionSlowPaths.allocateUpvalue(heap, thread, closure);
    }
    return insert(heap, thread, address, slot, index);
  }

  /** Takes a cell that is known to be at hand, for {@link #openReserved}. */
  @Inlined
  static long reserve(Heap heap) {
    return initialize(heap, heap.tryAllocate(Headers.UPVALUE, WORDS), 0, Values.NIL);
  }

  /** Opens a slot that has no upvalue, in a list that has room. */
  static long openReserved(Heap heap, LuaThread thread, long reserved, int slot) {
    return insert(heap, thread, reserved & Values.ADDRESS_MASK, slot, placeFor(heap, thread, slot));
  }

  /** Returns how many open upvalues are below a slot. */
  static int countBelow(Heap heap, LuaThread thread, int slot) {
    int low = 0;
    int high = thread.openCount;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (Headers.upper(heap, thread.openUpvalues[middle]) < slot) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** The same for a slot that is near the top. */
  @Inlined
  private static int placeFor(Heap heap, LuaThread thread, int slot) {
    int index = thread.openCount;
    while (index > 0 && Headers.upper(heap, thread.openUpvalues[index - 1]) >= slot) {
      index--;
    }
    return index;
  }

  @Inlined
  private static long insert(Heap heap, LuaThread thread, long address, int slot, int index) {
    long upvalue = initialize(heap, address, slot, Values.FIRST_OPEN_MARK + thread.number);
    long[] list = thread.openUpvalues;
    for (int moved = thread.openCount++; moved > index; moved--) {
      list[moved] = list[moved - 1];
    }
    list[index] = upvalue;
    thread.highestOpenSlot = Math.max(thread.highestOpenSlot, slot);
    return upvalue;
  }

  static long allocateSlowly(Heap heap, LuaThread thread, long closure) {
    int mark = heap.pin(closure);
    if (thread.openCount == thread.openUpvalues.length) {
      growList(heap, thread);
    }
    long address = heap.allocate(Headers.UPVALUE, WORDS);
    heap.unpinTo(mark);
    return address;
  }

  private static void growList(Heap heap, LuaThread thread) {
    int count = thread.openCount;
    long[] grown = heap.newChargedWords(Math.max(4, 2 * count));
    System.arraycopy(thread.openUpvalues, 0, grown, 0, count);
    thread.openUpvalues = grown;
    heap.refund(8L * count);
  }

  /** Moves the variables from a slot up off the stack, because their scope is about to end. */
  public static void closeFrom(Heap heap, LuaThread thread, int slot) {
    while (thread.highestOpenSlot >= slot) {
      long upvalue = thread.openUpvalues[--thread.openCount];
      long value = thread.stack[thread.highestOpenSlot];
      long[] words = heap.words(upvalue);
      words[Values.offset(upvalue) + VALUE] = value;
      heap.barrier(words[Values.offset(upvalue)], value);
      thread.highestOpenSlot =
          thread.openCount == 0
              ? -1
              : Headers.upper(heap, thread.openUpvalues[thread.openCount - 1]);
    }
  }

  /** Closes the upvalues of a dead thread. Those that live have had their values marked. */
  static void closeAbandoned(Heap heap, LuaThread thread) {
    for (int index = 0; index < thread.openCount; index++) {
      long upvalue = thread.openUpvalues[index];
      heap.words(upvalue)[Values.offset(upvalue) + VALUE] =
          thread.stack[Headers.upper(heap, upvalue)];
    }
  }

  /** Applies the barriers that a running thread's writes to its open upvalues went without. */
  static void catchUpBarriers(Heap heap, LuaThread thread) {
    for (int index = 0; index < thread.openCount; index++) {
      long upvalue = thread.openUpvalues[index];
      long header = heap.words(upvalue)[Values.offset(upvalue)];
      heap.barrier(header, thread.stack[(int) (header >>> 32)]);
    }
  }

  public static long get(Heap heap, long upvalue) {
    long[] words = heap.words(upvalue);
    int at = Values.offset(upvalue);
    long content = words[at + VALUE];
    return content <= Values.NIL
        ? content
        : threadOf(heap, content).stack[(int) (words[at] >>> 32)];
  }

  public static void set(Heap heap, long upvalue, long value) {
    long[] words = heap.words(upvalue);
    int at = Values.offset(upvalue);
    long content = words[at + VALUE];
    boolean needsBarrier;
    if (content <= Values.NIL) {
      words[at + VALUE] = value;
      needsBarrier = (words[at] & Headers.BLACK) != 0;
    } else {
      LuaThread owner = threadOf(heap, content);
      owner.stack[(int) (words[at] >>> 32)] = value;
      // A running stack is traced again, but for its deep part. Compiled code may make this a store
      // to the register.
      needsBarrier = !owner.isRunning() || (int) (words[at] >>> 32) < owner.tracedSlots;
    }
    if (needsBarrier && value >= Values.FIRST_NON_NUMBER) {
      FunctionSlowPaths.upvalueBarrier(heap, upvalue, value);
    }
  }

  static void barrier(Heap heap, long upvalue, long value) {
    heap.barrier(Headers.flags(heap, upvalue), value);
    if (isOpen(heap, upvalue)) {
      // This is a store in the thread too, which may be black and suspended.
      heap.barrier(Headers.flags(heap, thread(heap, upvalue).reference), value);
    }
  }

  public static boolean isOpen(Heap heap, long upvalue) {
    return heap.words(upvalue)[Values.offset(upvalue) + VALUE] > Values.NIL;
  }

  /** Returns the thread on whose stack an open upvalue's variable is. */
  public static LuaThread thread(Heap heap, long upvalue) {
    return threadOf(heap, heap.words(upvalue)[Values.offset(upvalue) + VALUE]);
  }

  private static LuaThread threadOf(Heap heap, long openMark) {
    return heap.threads.get((int) (openMark - Values.FIRST_OPEN_MARK));
  }
}
