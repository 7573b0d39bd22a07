package dev.jlua.vm.interpreter;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.chunk.source.SourceCompiler;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.function.Threads;
import dev.jlua.vm.heap.function.Upvalues;
import dev.jlua.vm.heap.table.Metatables;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Frames;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.hint.Inlined;
import dev.jlua.vm.interpreter.error.LuaError;

/**
 * Pushes and pops frames.
 *
 * <pre>
 * fixed    | function | registers ...
 * vararg   | function | arguments ... | their count | function | registers ...
 * </pre>
 */
public final class Calls {
  /** A native function returns this when its frame must stay: it yielded, or is {@code pcall}. */
  static final int FRAME_STAYS = -1;

  /** The reference's first overflow comes here, and later ones at {@link #MAX_DEPTH}. */
  static final int FIRST_MAX_DEPTH = 1 << 14;

  static final int MAX_DEPTH = 20_000;

  /** The limit while a stack overflow is handled. */
  private static final int EMERGENCY_DEPTH = 2 * MAX_DEPTH;

  private static final int EMERGENCY_SLOTS = 1 << 15;
  private static final int MAX_NESTING = SourceCompiler.MAX_NESTING;

  private final Vm vm;
  private final Heap heap;

  Calls(Vm vm) {
    this.vm = vm;
    this.heap = vm.heap;
  }

  /** Counts what is a C call in the reference. A message handler may go a little past the limit. */
  public void nest() {
    int nesting = ++vm.nesting;
    if (nesting == MAX_NESTING) {
      throw vm.runtimeError("C stack overflow");
    }
    if (nesting >= MAX_NESTING + MAX_NESTING / 8) {
      throw vm.errors.errorInHandler();
    }
  }

  /** Returns the frame word of a {@code pcall} that is called at some nesting. */
  public long wordOfPcall(int base, int nesting) {
    return Errors.wordOfPcall(base, nesting - vm.thread.nesting, false);
  }

  /** Makes sure that values up to {@code slots}, the margin, and one more frame fit. */
  void reserve(LuaThread thread, int slots) {
    if (slots + Threads.MARGIN >= thread.frame - 1) {
      grow(thread, slots);
    }
  }

  void grow(LuaThread thread, int slots) {
    boolean isOverflowing = thread.maxDepth == EMERGENCY_DEPTH;
    if (slots + thread.depth() > Frames.MAX_SLOTS - EMERGENCY_SLOTS * (isOverflowing ? 1 : 2)) {
      throw overflow(thread);
    }
    Threads.grow(heap, thread, slots);
  }

  private LuaError overflow(LuaThread thread) {
    if (thread.maxDepth == EMERGENCY_DEPTH) {
      return vm.errors.errorInHandler();
    }
    thread.maxDepth = EMERGENCY_DEPTH;
    return vm.runtimeError("stack overflow");
  }

  /** Restores the limit on depth once an overflow has been caught. */
  static void endOverflow(LuaThread thread) {
    if (thread.maxDepth == EMERGENCY_DEPTH && thread.depth() < MAX_DEPTH) {
      thread.maxDepth = MAX_DEPTH;
    }
  }

  /**
   * Starts a call of the value in a slot, with arguments up to the top. A native function runs and
   * returns at once; a Lua function is left for the interpreter.
   */
  void call(LuaThread thread, int slot) {
    long function = resolve(thread, slot);
    if (Values.isClosure(function)) {
      enter(thread, slot, Closures.proto(heap, function));
      if (thread.hook != null) {
        vm.hooks.onCall(thread);
      }
      vm.interpreter.event = Interpreter.FUNCTION_ENTERED;
    } else {
      int count = invokeNative(thread, slot, Closures.nativeNumberOf(heap, function));
      if (count != FRAME_STAYS) {
        leave(thread, thread.top - count, count);
      }
    }
  }

  /** Pushes a native function's frame and runs it. The caller pops the frame. */
  int invokeNative(LuaThread thread, int slot, int number) {
    reserve(thread, thread.top);
    pushFrame(thread, slot + 1, 0);
    if (thread.hook != null) {
      vm.hooks.onCall(thread);
    }
    vm.base = slot + 1;
    vm.watchWork();
    return vm.natives.invoke(number);
  }

  /**
   * Is {@link #invokeNative} for a thread with no call hook, whose innermost frame and top are
   * given and need not be set. Library calls are what real programs do most, so this is one flat
   * method.
   */
  @Inlined
  int invokeNativeAbove(LuaThread thread, int frame, int slot, int top, int number) {
    long[] stack = thread.stack;
    thread.top = top;
    if (top + Threads.MARGIN >= frame - 1 || stack.length - frame >= thread.maxDepth) {
      thread.frame = frame;
      return invokeNative(thread, slot, number);
    }
    stack[frame - 1] = Frames.word(slot + 1, 0);
    thread.frame = frame - 1;
    vm.base = slot + 1;
    vm.watchWork();
    return vm.natives.invoke(number);
  }

  /**
   * Makes a CALL of a native function, on a thread with no call or return hook.
   *
   * @return whether the results are in place and nothing else about the thread has changed
   */
  @Inlined
  boolean callNativeFromLua(LuaThread thread, int slot, int number, int wanted) {
    int version = thread.version;
    int count = invokeNativeAbove(thread, thread.frame, slot, thread.top, number);
    if (count == FRAME_STAYS) {
      return false;
    }
    if (thread.version != version) {
      leave(thread, thread.top - count, count);
      return false;
    }
    thread.frame++;
    deliver(thread, thread.top - count, count, slot, wanted);
    return true;
  }

  /** Replaces the running Lua frame with a call of the value in a slot. */
  void tailCall(LuaThread thread, int slot) {
    long function = resolve(thread, slot);
    if (!Values.isClosure(function)) {
      // As in the reference, the caller stays, and its next instruction returns the results.
      call(thread, slot);
      return;
    }
    Proto proto = Closures.proto(heap, function);
    if (thread.hook != null) {
      showToHook(thread, slot, proto);
    }
    int base = thread.base();
    Upvalues.closeFrom(heap, thread, base);
    int target = Closures.functionSlot(heap, thread.stack, base);
    int count = thread.top - slot;
    move(thread.stack, slot, target, count);
    thread.top = target + count;
    thread.frame++;
    thread.stack[thread.frame] = Frames.plusTailCall(thread.stack[thread.frame]);
    enter(thread, target, proto);
    vm.interpreter.event = Interpreter.FUNCTION_ENTERED;
  }

  /** The reference's hook sees a tail call while its caller is still there. */
  private void showToHook(LuaThread thread, int slot, Proto proto) {
    int count = thread.top - slot - 1;
    int given =
        slot + 1 + (proto.isVararg ? Math.max(count, proto.parameterCount) : proto.parameterCount);
    enter(thread, slot, proto);
    vm.hooks.onCall(thread);
    move(thread.stack, thread.base(), slot + 1, proto.parameterCount);
    thread.frame++;
    thread.top = given;
  }

  /** Returns the function in a slot, after putting a {@code __call} handler there if need be. */
  private long resolve(LuaThread thread, int slot) {
    long value = thread.stack[slot];
    if (Values.isFunction(value)) {
      return value;
    }
    reserve(thread, thread.top + 1);
    long handler = Metatables.handler(heap, value, Metatables.CALL);
    if (!Values.isFunction(handler)) {
      throw Faults.wrongOperand(vm, "call", value, slot - thread.base());
    }
    System.arraycopy(thread.stack, slot, thread.stack, slot + 1, thread.top++ - slot);
    thread.stack[slot] = handler;
    return handler;
  }

  /** Pushes a Lua frame, with its parameters in place and its other registers nil. */
  void enter(LuaThread thread, int slot, Proto proto) {
    int count = thread.top - slot - 1;
    int base = proto.isVararg ? thread.top + 2 : slot + 1;
    int end = base + proto.registerCount;
    reserve(thread, end);
    long[] stack = thread.stack;
    if (proto.isVararg) {
      placeParameters(stack, slot, count, proto);
    }
    int firstUnset = base + Math.min(count, proto.parameterCount);
    for (int register = firstUnset; register < end; register++) {
      stack[register] = NIL;
    }
    thread.top = end;
    if (proto.needsArg()) {
      fillArgTable(stack, base, proto);
    }
    pushFrame(thread, base, 0);
  }

  /** Starts a vararg function's frame above its arguments, and moves its parameters there. */
  public static void placeParameters(long[] stack, int slot, int count, Proto proto) {
    int base = slot + count + 3;
    stack[base - 2] = Values.number(count);
    stack[base - 1] = stack[slot];
    for (int parameter = 0; parameter < proto.parameterCount; parameter++) {
      int from = slot + 1 + parameter;
      stack[base + parameter] = parameter < count ? stack[from] : NIL;
      if (parameter < count) {
        stack[from] = NIL;
      }
    }
  }

  private void fillArgTable(long[] stack, int base, Proto proto) {
    int count = varargCount(stack, base, proto.parameterCount);
    long table = Tables.create(heap, count, 1);
    stack[base + proto.parameterCount] = table;
    Tables.setList(heap, table, 1, stack, base - 2 - count, count);
    Tables.set(heap, table, vm.string("n"), Values.number(count));
  }

  /** Returns how many extra arguments a vararg frame has. They end two slots below its base. */
  public static int varargCount(long[] stack, int base, int parameterCount) {
    return Math.max(0, (int) Values.toDouble(stack[base - 2]) - parameterCount);
  }

  /**
   * Copies a frame's {@code count} extra arguments to a slot, unless the stack would have to grow.
   */
  public static boolean copyVarargsIfTheyFit(
      LuaThread thread, int base, int count, int frame, int slot, int wanted) {
    boolean fits = slot + count + Threads.MARGIN < frame - 1;
    if (fits) {
      deliver(thread, base - 2 - count, count, slot, wanted);
    }
    return fits;
  }

  private void pushFrame(LuaThread thread, int base, int position) {
    if (thread.depth() >= thread.maxDepth) {
      throw overflow(thread);
    }
    thread.stack[--thread.frame] = Frames.word(base, position);
  }

  /** Pops the innermost frame, and gives its results to whoever called it. */
  void leave(LuaThread thread, int first, int count) {
    if (thread.hook != null) {
      thread.top = Math.max(thread.top, first + count);
      vm.hooks.onReturn(thread);
    }
    int slot = Closures.functionSlot(heap, thread.stack, thread.base());
    thread.frame++;
    giveResults(thread, slot, first, count);
  }

  /** Gives the innermost frame the results of the function that it called in {@code slot}. */
  void giveResults(LuaThread thread, int slot, int first, int count) {
    long[] stack = thread.stack;
    if (thread.depth() == thread.javaCallDepth || thread.depth() == 1) {
      move(stack, first, slot, count);
      thread.top = slot + count;
    } else if (Values.isClosure(stack[thread.base() - 1])) {
      vm.stepper.finishCall(thread, slot, first, count);
    } else if (Errors.protects(stack[thread.frame])) {
      // The caller is pcall, which now returns true and these results.
      vm.nesting--;
      stack[first - 1] = Values.TRUE;
      leave(thread, first - 1, count + 1);
    } else {
      vm.nesting--;
      int wanted = Errors.delegatedResults(stack[thread.frame]);
      deliver(thread, first, count, slot, wanted);
      leave(thread, slot, wanted == Vm.ALL_RESULTS ? count : wanted);
    }
  }

  /** Copies slots downwards. For the usual few, a loop beats {@code arraycopy}. */
  @Inlined
  public static void move(long[] stack, int from, int to, int count) {
    for (int index = 0; index < count; index++) {
      stack[to + index] = stack[from + index];
    }
  }

  /** Moves results down to a slot: all of them, setting the top, or exactly {@code wanted}. */
  @Inlined
  public static void deliver(LuaThread thread, int first, int count, int slot, int wanted) {
    long[] stack = thread.stack;
    if (wanted == 1) {
      stack[slot] = count > 0 ? stack[first] : NIL;
    } else if (wanted == Vm.ALL_RESULTS) {
      move(stack, first, slot, count);
      thread.top = slot + count;
    } else {
      for (int index = 0; index < wanted; index++) {
        stack[slot + index] = index < count ? stack[first + index] : NIL;
      }
    }
  }
}
