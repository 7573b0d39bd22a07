package dev.jlua.vm.heap.function;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaThread;

/**
 * The work on closures that HotSpot must not inline. {@link dev.jlua.vm.heap.HeapSlowPaths} says
 * how and why.
 */
@SuppressWarnings({"serial", "ExtendsThrowable"}) // Never made, let alone thrown.
final class FunctionSlowPaths extends Throwable {
  private FunctionSlowPaths() {}

  static long allocateUpvalue(Heap heap, LuaThread thread, long closure) {
    return allocateUpvalueApart(heap, thread, closure);
  }

  private static long allocateUpvalueApart(Heap heap, LuaThread thread, long closure) {
    return Upvalues.allocateSlowly(heap, thread, closure);
  }

  static void upvalueBarrier(Heap heap, long upvalue, long value) {
    upvalueBarrierApart(heap, upvalue, value);
  }

  private static void upvalueBarrierApart(Heap heap, long upvalue, long value) {
    Upvalues.barrier(heap, upvalue, value);
  }
}
