package dev.jlua.vm.jit.runtime;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.function.QuickClosures;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Frames;
import dev.jlua.vm.interpreter.Calls;
import dev.jlua.vm.interpreter.Stepper;
import dev.jlua.vm.interpreter.Vm;

/**
 * The work for which compiled code needs its frame: steps, allocations, and instructions that the
 * interpreter runs for it. But for {@link #takeStep}, the live registers must be on the stack,
 * below the {@link Site}'s register, and the site's position is that of the next instruction.
 *
 * <p>A method that makes an object returns nil instead while finalizers are waiting. The
 * interpreter then runs the instruction, and some finalizers after it.
 */
public final class CompiledSteps {
  private CompiledSteps() {}

  /** Counts a step; false if the interpreter must see to a safepoint first. */
  public static boolean takeStep(Vm vm, int base, int frame, int site) {
    if (vm.fuel <= 0 && !RuntimeSlowPaths.refuel(vm, base, frame, site)) {
      return false;
    }
    vm.fuel--;
    return true;
  }

  /** The same in an inlined function, for a profiler, whose frames have been written. */
  static boolean takeSampledSteps(Vm vm, int base, int frame, int site, Unit unit, int count) {
    if (vm.fuel <= 0 && !refuel(vm, base, frame, site, unit.proto)) {
      return false;
    }
    vm.fuel -= count;
    return true;
  }

  /** The same where they have not been. The base is the unit's. */
  static boolean takeUnseenStep(Vm vm, int base, Unit unit) {
    if (vm.fuel <= 0 && !RuntimeSlowPaths.refuelUnseen(unit, base)) {
      return false;
    }
    vm.fuel--;
    return true;
  }

  /**
   * Counts the step of an inlined call. Most programs never take the slow way, so HotSpot leaves it
   * out.
   */
  static boolean takeStepSoon(Vm vm, int base) {
    if (vm.fuel <= vm.fuelFloor && !RuntimeSlowPaths.pollUnseen(vm, base)) {
      return false;
    }
    vm.fuel--;
    return true;
  }

  /** Counts an instruction for the thread's hook. */
  public static void countInstruction(Vm vm) {
    vm.thread.untilHook--;
  }

  /** Whether so many instructions can run before a hook is due. */
  public static boolean hasInstructions(Vm vm, int count) {
    LuaThread thread = vm.thread;
    if (thread.untilHook <= count && thread.hook == null) {
      thread.untilHook = Integer.MAX_VALUE;
    }
    return thread.untilHook > count;
  }

  static boolean refuel(Vm vm, int base, int frame, int site) {
    return refuel(vm, base, frame, site, protoAt(vm, base));
  }

  /** Sees to a safepoint for the unit of a function, unless the interpreter must. */
  static boolean refuel(Vm vm, int base, int frame, int site, Proto unit) {
    Site.publish(vm, base, frame, site);
    return vm.safepoints.pollQuietly()
        && vm.interpreter.tier.sampled(unit, vm.safepoints.interval());
  }

  /** The same in an inlined function, whose frames are not written. */
  static boolean refuelUnseen(Vm vm, int base, Proto unit) {
    return vm.safepoints.pollUnseen(base)
        && vm.interpreter.tier.sampled(unit, vm.safepoints.interval());
  }

  /** Runs one instruction in full, with what it calls; false if the frame must unwind. */
  public static boolean step(Vm vm, int base, int frame, int site, int budget) {
    LuaThread thread = vm.thread;
    int version = thread.version;
    thread.stack[frame] = Frames.word(base, Site.position(site) - 1);
    thread.frame = frame;
    vm.interpreter.budget = budget;
    vm.stepper.step(thread, protoAt(vm, base));
    return thread.version == version
        && (thread.frame == frame || RuntimeSlowPaths.finish(vm, frame, budget));
  }

  public static void setTop(Vm vm, int slot) {
    vm.thread.top = slot;
  }

  /** Makes a table that {@linkplain Tables#fitsOneCell fits one cell}. */
  public static long newSmallTable(
      Vm vm, int base, int frame, int site, Heap heap, int arraySize, int nodeCount) {
    long table = Tables.tryCreate(heap, arraySize, nodeCount);
    return table != NIL
        ? table
        : RuntimeSlowPaths.newTable(vm, base, frame, site, arraySize, nodeCount);
  }

  public static long newTable(Vm vm, int base, int frame, int site, int arraySize, int entries) {
    Site.publish(vm, base, frame, site);
    return vm.heap.awaitsFinalizers() ? NIL : Tables.create(vm.heap, arraySize, entries);
  }

  /** Stores the first items of a list, which follow their table and end at the site's register. */
  public static boolean setList(Vm vm, int base, int frame, int site, int count) {
    LuaThread thread = Site.publish(vm, base, frame, site);
    return Stepper.setFirstItems(vm.heap, thread, thread.top - count - 1, count);
  }

  /** The same for items that end at the top. The site's register is their table. */
  public static boolean setOpenList(Vm vm, int base, int frame, int site) {
    int top = vm.thread.top;
    LuaThread thread = Site.publish(vm, base, frame, site);
    int slot = thread.top;
    thread.top = top;
    vm.heap.watch.note(8L * (top - slot));
    return Stepper.setFirstItems(vm.heap, thread, slot, top - slot - 1);
  }

  /** Joins the registers from {@code first} to the site's; nil unless all are text. */
  public static long concatenate(Vm vm, int base, int frame, int site, int first) {
    LuaThread thread = Site.publish(vm, base, frame, site);
    return vm.heap.awaitsFinalizers()
        ? NIL
        : vm.operators.joinIfText(thread.stack, base + first, thread.top - 1);
  }

  /** Returns some bytes of a reachable string, as a string. */
  public static long substring(
      Vm vm, int base, int frame, int site, long string, int from, int length) {
    Site.publish(vm, base, frame, site);
    Heap heap = vm.heap;
    return heap.awaitsFinalizers()
        ? NIL
        : vm.slice(Strings.bytes(heap, string), Strings.offset(heap, string) + from, length);
  }

  public static long closure(Vm vm, int base, int frame, int site) {
    LuaThread thread = Site.publish(vm, base, frame, site);
    Proto proto = protoAt(vm, base);
    return vm.heap.awaitsFinalizers()
        ? NIL
        : vm.stepper.makeClosure(thread, proto, base, Site.position(site) - 1);
  }

  /** Makes a closure if that needs no collection, and so no frame; else returns nil. */
  static long tryClosure(Vm vm, long parent, int base, int pc) {
    return QuickClosures.tryMake(vm.heap, vm.thread, parent, base, pc);
  }

  /**
   * The same, but it is only reserved, unless a slot from the lowest that it captures up is open.
   */
  static long tryReserveClosure(
      Vm vm, long parent, int base, int pc, int lowest, int child, int count, int opened) {
    return vm.thread.hasOpenUpvaluesFrom(base + lowest)
        ? tryClosure(vm, parent, base, pc)
        : QuickClosures.tryReserve(vm.heap, vm.thread, parent, child, count, opened);
  }

  /** Copies all extra arguments to the site's register and up; false if they do not fit. */
  public static boolean copyVarargs(Vm vm, int base, int frame, int site, int parameterCount) {
    LuaThread thread = vm.thread;
    int count = varargCount(thread.stack, base, parameterCount);
    return Calls.copyVarargsIfTheyFit(
        thread, base, count, frame, base + Site.register(site), Vm.ALL_RESULTS);
  }

  public static int varargCount(long[] stack, int base, int parameterCount) {
    return Calls.varargCount(stack, base, parameterCount);
  }

  /** Returns an extra argument, counted from 1, or nil. */
  public static long vararg(long[] stack, int base, int parameterCount, long number) {
    int count = varargCount(stack, base, parameterCount);
    return number <= count ? stack[base - 3 - count + (int) number] : NIL;
  }

  private static Proto protoAt(Vm vm, int base) {
    return Closures.proto(vm.heap, vm.thread.stack[base - 1]);
  }
}
