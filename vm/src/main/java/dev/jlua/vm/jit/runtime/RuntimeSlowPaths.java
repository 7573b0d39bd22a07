package dev.jlua.vm.jit.runtime;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.interpreter.Vm;

/**
 * The parts of compiled code's helpers that HotSpot must not inline. {@link
 * dev.jlua.vm.heap.HeapSlowPaths} says how and why.
 */
@SuppressWarnings({"serial", "ExtendsThrowable"}) // Never made, let alone thrown.
public final class RuntimeSlowPaths extends Throwable {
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

  static long onlyOfSignal(long result, Unit unit, int slot, int frame, int budget) {
    return onlyOfSignalApart(result, unit, slot, frame, budget);
  }

  private static long onlyOfSignalApart(long result, Unit unit, int slot, int frame, int budget) {
    return CompiledCalls.onlyOfSignal(result, unit, slot, frame, budget);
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
    return CompiledStores.storeSlowly(vm, base, frame, site, object, key, value);
  }

  static boolean storeQuietly(Heap heap, long object, long key, long value) {
    return storeQuietlyApart(heap, object, key, value);
  }

  private static boolean storeQuietlyApart(Heap heap, long object, long key, long value) {
    return CompiledStores.storeQuietly(heap, object, key, value);
  }

  static long takeExit(Exit exit, Unit unit, int base, int frame) {
    return takeExitApart(exit, unit, base, frame);
  }

  private static long takeExitApart(Exit exit, Unit unit, int base, int frame) {
    return exit.leave(unit, base, frame);
  }

  static void show(Exit exit, Vm vm, int base, int frame) {
    showApart(exit, vm, base, frame);
  }

  private static void showApart(Exit exit, Vm vm, int base, int frame) {
    exit.write(vm, base, frame);
  }

  static long newTableAt(Exit exit, Unit unit, int base, int frame, int items, int entries) {
    return newTableAtApart(exit, unit, base, frame, items, entries);
  }

  private static long newTableAtApart(
      Exit exit, Unit unit, int base, int frame, int items, int entries) {
    return exit.makeTable(unit, base, frame, items, entries);
  }

  static long listItem(Heap heap, long table, long index) {
    return listItemApart(heap, table, index);
  }

  private static long listItemApart(Heap heap, long table, long index) {
    return CompiledAccess.listItem(heap, table, index);
  }

  static boolean refuelUnseen(Unit unit, int base) {
    return refuelUnseenApart(unit, base);
  }

  private static boolean refuelUnseenApart(Unit unit, int base) {
    return CompiledSteps.refuelUnseen(unit.vm, base, unit.proto);
  }

  static boolean pollUnseen(Vm vm, int base) {
    return pollUnseenApart(vm, base);
  }

  private static boolean pollUnseenApart(Vm vm, int base) {
    return vm.safepoints.pollUnseen(base);
  }

  static long newClosureAt(Exit exit, Unit unit, int base, int frame) {
    return newClosureAtApart(exit, unit, base, frame);
  }

  private static long newClosureAtApart(Exit exit, Unit unit, int base, int frame) {
    return exit.makeClosure(unit, base, frame);
  }

  static long getBeyond(Heap heap, long object, long key) {
    return getBeyondApart(heap, object, key);
  }

  private static long getBeyondApart(Heap heap, long object, long key) {
    return CompiledAccess.lookUpBeyond(heap, object, key);
  }
}
