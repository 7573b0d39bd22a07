package dev.jlua.vm.interpreter;

import dev.jlua.vm.heap.CompiledCode;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.function.Threads;
import dev.jlua.vm.heap.table.Metatables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.hint.Inlined;

/** What compiled code calls in place of a value that has no compiled code. */
public final class Uncompiled extends CompiledCode {
  private static final int NOT_CALLED = Calls.FRAME_STAYS - 1;

  private final Vm vm;

  Uncompiled(Vm vm) {
    this.vm = vm;
  }

  @Override
  public long enter(long[] stack, int base, int frame, int budget) {
    return CONTINUE;
  }

  @Override
  public long callWithStack(long[] stack, int base, int frame, int budget, int count) {
    int number = Closures.nativeNumberOf(vm.heap, stack[base - 1]);
    if (number == Closures.NOT_NATIVE) {
      vm.thread.frame = frame + 1;
      vm.thread.top = base + count;
      vm.interpreter.budget = budget;
      return CallSlowPaths.callOther(this, base, frame, budget, count);
    }
    return callNative(vm, number, frame + 1, base - 1, base + count, budget);
  }

  /**
   * Calls the native function in a slot from a compiled frame, and returns as compiled code does.
   */
  @Inlined
  public static long callNative(Vm vm, int number, int frame, int slot, int top, int budget) {
    LuaThread thread = vm.thread;
    int version = thread.version;
    vm.interpreter.budget = budget;
    int results = vm.calls.invokeNativeAbove(thread, frame, slot, top, number);
    if (results == Calls.FRAME_STAYS || thread.version != version) {
      return CallSlowPaths.handOverCall(vm.uncompiled, slot, results, version);
    }
    return results == 1 ? thread.stack[thread.top - 1] : several(thread, results);
  }

  /** Calls what is neither native nor compiled. A compiled {@code __call} runs at once. */
  long callOther(int base, int frame, int budget, int count) {
    long[] stack = vm.thread.stack;
    long object = stack[base - 1];
    long handler =
        Values.isTable(object) ? Metatables.handler(vm.heap, object, Metatables.CALL) : Values.NIL;
    CompiledCode code = Closures.compiledCodeOf(vm.heap, handler);
    if (code == null || base + count + 1 + Threads.MARGIN >= frame) {
      return handOver(base - 1, NOT_CALLED, vm.thread.version);
    }
    for (int slot = base + count; slot >= base; slot--) {
      stack[slot] = stack[slot - 1];
    }
    stack[base - 1] = handler;
    return code.callWithStack(stack, base, frame, budget - 1, count + 1);
  }

  /** Leaves the rest of a call to the interpreter. {@code results} is what a native returned. */
  long handOver(int slot, int results, int version) {
    LuaThread thread = vm.thread;
    if (results == NOT_CALLED) {
      vm.calls.call(thread, slot);
    } else if (results != Calls.FRAME_STAYS) {
      vm.calls.leave(thread, thread.top - results, results);
    }
    boolean mayGoOn = thread.version == version && thread.isRunning();
    return mayGoOn ? CONTINUE : UNWIND;
  }

  /** Returns the top values of the stack, as compiled code returns them. */
  public static long several(LuaThread thread, int count) {
    thread.firstResult = thread.top - count;
    return count == 0 ? NO_RESULTS : RESULTS_ON_STACK;
  }

  /** Returns the first value of a result that is no handing over. */
  public static long first(LuaThread thread, long result) {
    return result == RESULTS_ON_STACK
        ? thread.stack[thread.firstResult]
        : Math.min(result, Values.NIL);
  }
}
