package dev.jlua.vm.jit.runtime;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.CompiledCode;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.table.Metatables;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Uncompiled;
import dev.jlua.vm.interpreter.Vm;

/**
 * Finds the metamethods that compiled code calls itself, after an instruction's plain case has
 * failed. Each method returns a Lua function that surely applies, or nil for the stepper to decide.
 */
public final class CompiledHandlers {
  private CompiledHandlers() {}

  /** For indexing and arithmetic: the left operand's. */
  public static long ofLeft(Heap heap, long left, long right, int event) {
    if (!Values.isTable(left) || Values.isLongString(right)) {
      return NIL;
    }
    long handler = Metatables.find(heap, Tables.metatable(heap, left), event);
    return Values.isClosure(handler) ? handler : NIL;
  }

  /** For a comparison. The slot takes the note that the stepper would leave under the call. */
  public static long shared(long[] stack, int slot, Heap heap, long left, long right, int event) {
    long handler = ofLeft(heap, left, right, event);
    stack[slot] = Values.number(0);
    return handler == ofLeft(heap, right, left, event) ? handler : NIL;
  }

  /** For a store. As the stepper does, it first makes room for the key. */
  public static long forStore(Vm vm, int base, int frame, int site, long table, long key) {
    long handler = ofLeft(vm.heap, table, key, Metatables.NEWINDEX);
    if (handler == NIL || !Tables.isValidKey(key) || Tables.get(vm.heap, table, key) != NIL) {
      return NIL;
    }
    Site.publish(vm, base, frame, site);
    Tables.set(vm.heap, table, key, NIL);
    // That may have collected, and the metatable may be weak.
    return ofLeft(vm.heap, table, key, Metatables.NEWINDEX);
  }

  /**
   * Turns what a comparison's metamethod has returned into a Lua boolean, or {@code UNWIND}. If the
   * interpreter has finished the test, the frame's position tells whether it skipped the jump.
   */
  public static long outcome(
      long result, Vm vm, int frame, int budget, int position, boolean jumpsIf) {
    if (result <= CompiledCode.RESULTS_ON_STACK) {
      vm.nesting--;
      return Values.bool(Values.isTruthy(Uncompiled.first(vm.thread, result)));
    }
    return result == CompiledCode.CONTINUE && RuntimeSlowPaths.finish(vm, frame, budget)
        ? Values.bool(CompiledSteps.hasSkipped(vm.thread.stack, frame, position) != jumpsIf)
        : CompiledCode.UNWIND;
  }
}
