package dev.jlua.vm.jit.runtime;

import dev.jlua.vm.interpreter.Vm;

/**
 * The parts of compiled code's helpers that HotSpot must not inline. {@link
 * dev.jlua.vm.heap.HeapSlowPaths} says how and why.
 */
@SuppressWarnings({"serial", "ExtendsThrowable"}) // Never made, let alone thrown.
final class RuntimeSlowPaths extends Throwable {
  private RuntimeSlowPaths() {}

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
}
