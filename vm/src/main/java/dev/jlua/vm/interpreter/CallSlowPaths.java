package dev.jlua.vm.interpreter;

/**
 * The parts of calls that HotSpot must not inline. {@link dev.jlua.vm.heap.HeapSlowPaths} says how
 * and why.
 */
@SuppressWarnings({"serial", "ExtendsThrowable"}) // Never made, let alone thrown.
final class CallSlowPaths extends Throwable {
  private CallSlowPaths() {}

  static long handOverCall(Uncompiled callee, int slot, int results, int version) {
    return handOverCallApart(callee, slot, results, version);
  }

  private static long handOverCallApart(Uncompiled callee, int slot, int results, int version) {
    return callee.handOver(slot, results, version);
  }

  static long callOther(Uncompiled callee, int base, int frame, int budget, int count) {
    return callOtherApart(callee, base, frame, budget, count);
  }

  private static long callOtherApart(
      Uncompiled callee, int base, int frame, int budget, int count) {
    return callee.callOther(base, frame, budget, count);
  }
}
