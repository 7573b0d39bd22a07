package dev.jlua.vm.interpreter;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.function.Upvalues;
import dev.jlua.vm.heap.value.Frames;
import dev.jlua.vm.heap.value.HeapExhausted;
import dev.jlua.vm.heap.value.Tracer;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.decode.Feedback;
import dev.jlua.vm.interpreter.error.LuaError;
import dev.jlua.vm.interpreter.error.StackTrace;
import org.jspecify.annotations.Nullable;

/**
 * Catches errors: for {@code pcall}, whose frame only marks the place, and for Java callers.
 *
 * <pre>
 * the position in a pcall's frame word   | nesting within its thread | has handler | 1 |
 * </pre>
 *
 * <p>The frame of a native that {@linkplain Vm#delegate delegates} is the same without that 1. Its
 * position holds how many results it returns.
 */
final class Errors {
  private static final int PROTECTS = 1;
  private static final int HAS_HANDLER = 2;

  private final Vm vm;
  private final Heap heap;

  /** Made in advance, since there may be no memory when they are needed. */
  private final long noMemoryMessage;

  private final long inHandlerMessage;

  /** Stands for every error that {@link #fail} does not throw. */
  final LuaError unthrown = new LuaError(LuaError.Kind.RUNTIME);

  private final LuaError noMemory = new LuaError(LuaError.Kind.MEMORY);

  /** The stack of the last failed call that asked for it. */
  @Nullable StackTrace trace;

  Errors(Vm vm) {
    this.vm = vm;
    this.heap = vm.heap;
    this.noMemoryMessage = vm.string("not enough memory");
    this.inHandlerMessage = vm.string("error in error handling");
  }

  void trace(Tracer tracer) {
    tracer.visit(noMemoryMessage);
    tracer.visit(inHandlerMessage);
  }

  boolean isNoMemoryMessage(long value) {
    return value == noMemoryMessage;
  }

  LuaError errorInHandler() {
    vm.errorValue = inHandlerMessage;
    return new LuaError(LuaError.Kind.IN_HANDLER);
  }

  /** Returns the Lua error that a Java throwable stands for, or null if Lua must not catch it. */
  @Nullable LuaError toLuaError(Throwable thrown) {
    if (thrown instanceof LuaError error) {
      return error;
    }
    if (thrown instanceof HeapExhausted || thrown instanceof OutOfMemoryError) {
      if (thrown instanceof OutOfMemoryError) {
        heap.jvmRanOut();
      }
      vm.errorValue = noMemoryMessage;
      return noMemory;
    }
    // The limits on nesting keep this from happening, unless the host left us very little stack.
    return thrown instanceof StackOverflowError ? vm.raise(vm.string("C stack overflow")) : null;
  }

  /** Marks the running native frame as a pcall, and has the interpreter make its call. */
  int protect(boolean hasHandler) {
    LuaThread thread = vm.thread;
    thread.stack[thread.frame] = wordOfPcall(vm.base, vm.nesting - thread.nesting, hasHandler);
    vm.interpreter.event = Interpreter.PROTECTED_CALL;
    return Calls.FRAME_STAYS;
  }

  static long wordOfPcall(int base, int nesting, boolean hasHandler) {
    return Frames.word(base, nesting << 2 | (hasHandler ? HAS_HANDLER : 0) | PROTECTS);
  }

  /** As {@link #protect}, for a frame that catches nothing and passes on its callee's results. */
  int delegate(int wanted) {
    LuaThread thread = vm.thread;
    thread.stack[thread.frame] = Frames.word(vm.base, (wanted - Vm.ALL_RESULTS) << 2);
    vm.interpreter.event = Interpreter.PROTECTED_CALL;
    return Calls.FRAME_STAYS;
  }

  /** Whether the frame of a native that has left its call to the interpreter is a pcall's. */
  static boolean protects(long frameWord) {
    return (Frames.position(frameWord) & PROTECTS) != 0;
  }

  static int delegatedResults(long frameWord) {
    return (Frames.position(frameWord) >> 2) + Vm.ALL_RESULTS;
  }

  /** See {@link Vm#fail}. */
  int fail(long value) {
    LuaThread thread = vm.thread;
    long[] stack = thread.stack;
    for (int frame = thread.frame + 1; stack.length - frame > thread.javaCallDepth; frame++) {
      if (isPcall(stack, stack[frame])) {
        vm.errorValue = value;
        vm.interpreter.event = Interpreter.FAILED;
        return Calls.FRAME_STAYS;
      }
    }
    throw vm.raise(value);
  }

  /** Makes the call of the pcall whose frame is innermost. Its handler, if any, comes first. */
  void startProtectedCall(LuaThread thread) {
    long word = thread.stack[thread.frame];
    vm.calls.nest();
    int slot = Frames.base(word) + ((Frames.position(word) & HAS_HANDLER) == 0 ? 0 : 1);
    vm.interpreter.startCall(thread, slot);
  }

  /**
   * Cuts the stack back to the innermost pcall above {@code floor}, and leaves its results on top.
   *
   * @return false if there is no such pcall
   */
  boolean catchInFrame(LuaThread thread, int floor, LuaError error, long checkpoint, int pinMark) {
    long[] stack = thread.stack;
    for (int frame = thread.frame; stack.length - frame > floor; frame++) {
      int base = Frames.base(stack[frame]);
      int note = Frames.position(stack[frame]);
      if (isPcall(stack, stack[frame])) {
        int depth = stack.length - frame;
        if ((note & HAS_HANDLER) != 0) {
          runHandler(thread, base, error);
        }
        unwind(thread, depth, base, checkpoint, pinMark);
        vm.nesting = thread.nesting + (note >> 2);
        thread.stack[base] = Values.FALSE;
        thread.stack[base + 1] = vm.errorValue;
        thread.top = base + 2;
        vm.errorValue = Values.NIL;
        heap.relieveJvm();
        noteCatch(thread);
        return true;
      }
    }
    return false;
  }

  /** An error would throw away the compiled frame that has inlined this pcall, so none should. */
  private void noteCatch(LuaThread thread) {
    long caller = thread.stack[thread.frame + 1];
    long function = thread.stack[Frames.base(caller) - 1];
    if (Values.isClosure(function)) {
      Feedback.note(
          Closures.proto(heap, function),
          Math.max(0, Frames.position(caller) - 1),
          Feedback.GUESSED_WRONG);
    }
  }

  @Nullable LuaError protectedCall(int slot, int wanted, int handlerSlot) {
    LuaThread thread = vm.thread;
    long checkpoint = Checkpoint.take(vm, thread);
    int pinMark = vm.heap.pinMark();
    int depth = thread.depth();
    int nesting = vm.nesting;
    int base = vm.base;
    int outerDepth = thread.protectedDepth;
    int outerHandler = thread.handlerSlot;
    thread.protectedDepth = depth;
    thread.handlerSlot = Math.max(handlerSlot, Vm.NO_HANDLER);
    boolean hasFailed = true;
    try {
      vm.call(slot, wanted);
      hasFailed = false;
      return null;
    } catch (LuaError | HeapExhausted | OutOfMemoryError | StackOverflowError thrown) {
      LuaError error = toLuaError(thrown);
      if (handlerSlot == Vm.NOTE_TRACE) {
        trace = thrown instanceof OutOfMemoryError ? null : new StackTrace(heap, thread, 0);
      }
      return handlerSlot <= Vm.NO_HANDLER || error == null
          ? error
          : runHandler(thread, handlerSlot, error);
    } finally {
      thread.protectedDepth = outerDepth;
      thread.handlerSlot = outerHandler;
      if (hasFailed) {
        if (vm.unwindObserver != null) {
          coverRegisters(heap, thread);
          vm.unwindObserver.accept(depth);
        }
        unwind(thread, depth, slot, checkpoint, pinMark);
        vm.nesting = nesting;
        vm.base = base;
        thread.stack[slot] = vm.errorValue;
        thread.top = slot + 1;
        vm.errorValue = Values.NIL;
        heap.relieveJvm();
      }
    }
  }

  /** Returns the slot of the message handler that an error raised now would go to. */
  int handlerSlot(LuaThread thread) {
    long[] stack = thread.stack;
    for (int frame = thread.frame; stack.length - frame > thread.protectedDepth; frame++) {
      if (isPcall(stack, stack[frame])) {
        boolean hasHandler = (Frames.position(stack[frame]) & HAS_HANDLER) != 0;
        return hasHandler ? Frames.base(stack[frame]) : Vm.NO_HANDLER;
      }
    }
    return thread.handlerSlot;
  }

  private static boolean isPcall(long[] stack, long frameWord) {
    return (Frames.position(frameWord) & PROTECTS) != 0
        && Values.isNative(stack[Frames.base(frameWord) - 1]);
  }

  /** Runs a message handler above the frames of the fault; an error in it goes to it again. */
  private LuaError runHandler(LuaThread thread, int handlerSlot, LuaError first) {
    LuaError error = first;
    while (error.kind() == LuaError.Kind.RUNTIME) {
      if (!Values.isFunction(thread.stack[handlerSlot])) {
        return errorInHandler();
      }
      try {
        vm.interpreter.event = Interpreter.NO_EVENT;
        int slot = coverRegisters(heap, thread);
        vm.push(thread.stack[handlerSlot]);
        vm.push(vm.errorValue);
        vm.call(slot, 1);
        vm.errorValue = vm.pop();
        return error;
      } catch (LuaError | HeapExhausted | OutOfMemoryError again) {
        LuaError next = toLuaError(again);
        error = next == null ? errorInHandler() : next;
      } catch (StackOverflowError noRoom) {
        return errorInHandler();
      }
    }
    return error;
  }

  /** Raises the top above the innermost frame's registers, to call from there; returns it. */
  static int coverRegisters(Heap heap, LuaThread thread) {
    int base = thread.base();
    long function = thread.stack[base - 1];
    if (Values.isClosure(function)) {
      thread.top = Math.max(thread.top, base + Closures.proto(heap, function).registerCount);
    }
    return thread.top;
  }

  private void unwind(LuaThread thread, int depth, int slot, long checkpoint, int pinMark) {
    Upvalues.closeFrom(heap, thread, slot);
    thread.frame = thread.stack.length - depth;
    Calls.endOverflow(thread);
    Checkpoint.restore(vm, thread, checkpoint, pinMark);
  }
}
