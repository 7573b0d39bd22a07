package dev.jlua.vm.interpreter;

import dev.jlua.vm.heap.Heap;

/** The slow paths that HotSpot must not inline. The heap's class of this name says how and why. */
@SuppressWarnings({"serial", "ExtendsThrowable"}) // Never made, let alone thrown.
final class OutOfLine extends Throwable {
  private OutOfLine() {}

  static boolean refuel(Vm vm, int base, int frame, int site) {
    return refuelApart(vm, base, frame, site);
  }

  private static boolean refuelApart(Vm vm, int base, int frame, int site) {
    return CompiledSteps.refuel(vm, base, frame, site);
  }

  static boolean finish(Vm vm, int frame, int budget) {
    return finishApart(vm, frame, budget);
  }

  private static boolean finishApart(Vm vm, int frame, int budget) {
    return CompiledCalls.finish(vm, frame, budget);
  }

  static long firstOfSignal(long result, Vm vm, int slot, int frame, int budget) {
    return firstOfSignalApart(result, vm, slot, frame, budget);
  }

  private static long firstOfSignalApart(long result, Vm vm, int slot, int frame, int budget) {
    return CompiledCalls.firstOfSignal(result, vm, slot, frame, budget);
  }

  static long onlyOfSignal(long result, Vm vm, int slot, int frame, int budget) {
    return onlyOfSignalApart(result, vm, slot, frame, budget);
  }

  private static long onlyOfSignalApart(long result, Vm vm, int slot, int frame, int budget) {
    return CompiledCalls.onlyOfSignal(result, vm, slot, frame, budget);
  }

  static long newTable(Vm vm, int base, int frame, int site, int items, int entries) {
    return newTableApart(vm, base, frame, site, items, entries);
  }

  private static long newTableApart(Vm vm, int base, int frame, int site, int items, int entries) {
    return CompiledSteps.newTable(vm, base, frame, site, items, entries);
  }

  static boolean store(Vm vm, int base, int frame, int site, long object, long key, long value) {
    return storeApart(vm, base, frame, site, object, key, value);
  }

  private static boolean storeApart(
      Vm vm, int base, int frame, int site, long object, long key, long value) {
    return CompiledSteps.storeSlowly(vm, base, frame, site, object, key, value);
  }

  static long follow(Heap heap, long object, long key) {
    return followApart(heap, object, key);
  }

  private static long followApart(Heap heap, long object, long key) {
    return Lookups.follow(heap, object, key);
  }

  static int invokeNative(Vm vm, int number) {
    return invokeNativeApart(vm, number);
  }

  private static int invokeNativeApart(Vm vm, int number) {
    return vm.natives.invoke(number);
  }

  static long handOverCall(Uncompiled callee, int slot, int results, int version) {
    return handOverCallApart(callee, slot, results, version);
  }

  private static long handOverCallApart(Uncompiled callee, int slot, int results, int version) {
    return callee.handOver(slot, results, version);
  }

  static long field(Heap heap, long object, long key, int hash) {
    return fieldApart(heap, object, key, hash);
  }

  private static long fieldApart(Heap heap, long object, long key, int hash) {
    return Lookups.field(heap, object, key, hash);
  }

  static long callOther(Uncompiled callee, int base, int frame, int budget, int count) {
    return callOtherApart(callee, base, frame, budget, count);
  }

  private static long callOtherApart(
      Uncompiled callee, int base, int frame, int budget, int count) {
    return callee.callOther(base, frame, budget, count);
  }
}
