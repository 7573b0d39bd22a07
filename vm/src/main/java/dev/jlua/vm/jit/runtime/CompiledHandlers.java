package dev.jlua.vm.jit.runtime;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.CompiledCode;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.table.HashedFieldAccess;
import dev.jlua.vm.heap.table.Metatables;
import dev.jlua.vm.heap.table.SlotAccess;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Frames;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Uncompiled;
import dev.jlua.vm.interpreter.Vm;

/**
 * Finds the metamethods that compiled code calls itself, after an instruction's plain case has
 * failed. Each method returns a Lua function that surely applies, or nil for the stepper to decide.
 */
public final class CompiledHandlers {
  private CompiledHandlers() {}

  /** Returns the name of the method here that takes the operands of an event. */
  public static String finderOf(int event) {
    boolean compares = event == Metatables.EQ || event == Metatables.LT || event == Metatables.LE;
    return event == Metatables.INDEX ? "ofLeft" : compares ? "shared" : "ofEither";
  }

  static long metatable(Heap heap, long value) {
    return Values.isTable(value) ? Tables.metatable(heap, value) : NIL;
  }

  static long in(Heap heap, long metatable, int event) {
    long handler =
        HashedFieldAccess.own(heap, metatable, heap.eventNames[event], heap.eventHashes[event]);
    return Values.isClosure(handler) ? handler : NIL;
  }

  static long ofLeft(Heap heap, long left, long right, int event) {
    return Values.isLongString(right) ? NIL : in(heap, metatable(heap, left), event);
  }

  /** For arithmetic and concatenation. */
  static long ofEither(Heap heap, long left, long right, int event) {
    boolean isRight = !Values.isTable(left) && Metatables.handler(heap, left, event) == NIL;
    return in(heap, metatable(heap, isRight ? right : left), event);
  }

  /** For a comparison. */
  static long shared(Heap heap, long left, long right, int event) {
    long first = metatable(heap, left);
    long second = metatable(heap, right);
    long handler = in(heap, first, event);
    return first == second || handler == in(heap, second, event) ? handler : NIL;
  }

  /** For a store. As the stepper does, it first makes room for the key. */
  static long forStore(Vm vm, int base, int frame, int site, long table, long key) {
    Heap heap = vm.heap;
    long handler = ofLeft(heap, table, key, Metatables.NEWINDEX);
    if (handler == NIL || !Tables.isValidKey(key) || Tables.get(heap, table, key) != NIL) {
      return NIL;
    }
    if (SlotAccess.storeWithoutGrowing(heap, table, key, NIL)) {
      return handler;
    }
    Site.publish(vm, base, frame, site);
    Tables.set(heap, table, key, NIL);
    // That may have collected, and the metatable may be weak.
    return ofLeft(heap, table, key, Metatables.NEWINDEX);
  }

  /** Turns what a comparison's metamethod has returned into a Lua boolean, or {@code UNWIND}. */
  static long outcome(long result, Vm vm, int frame, int budget, int position, boolean jumpsIf) {
    if (result <= CompiledCode.RESULTS_ON_STACK) {
      return Values.bool(Values.isTruthy(Uncompiled.first(vm.thread, result)));
    }
    return result == CompiledCode.CONTINUE && RuntimeSlowPaths.finish(vm, frame, budget)
        ? outcomeOfTest(vm.thread.stack, frame, position, jumpsIf)
        : CompiledCode.UNWIND;
  }

  /**
   * If the interpreter has finished a test, the frame's position tells whether it skipped the jump.
   */
  static long outcomeOfTest(long[] stack, int frame, int position, boolean jumpsIf) {
    return Values.bool((Frames.position(stack[frame]) != position) != jumpsIf);
  }
}
