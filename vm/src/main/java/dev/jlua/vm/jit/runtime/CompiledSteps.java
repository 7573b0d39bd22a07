package dev.jlua.vm.jit.runtime;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.CompiledCode;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.table.HashedFieldAccess;
import dev.jlua.vm.heap.table.SlotAccess;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Frames;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Calls;
import dev.jlua.vm.interpreter.Interpreter;
import dev.jlua.vm.interpreter.Stepper;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.decode.Feedback;
import dev.jlua.vm.interpreter.operation.Lookups;

/**
 * The work for which compiled code needs its frame: steps, allocations, and handing over to the
 * interpreter. But for {@link #takeStep}, the live registers must be on the stack, below the {@link
 * Site}'s register, and the site's position is that of the next instruction.
 *
 * <p>A method that makes an object returns nil instead while finalizers are waiting. The
 * interpreter then runs the instruction, and some finalizers after it.
 */
public final class CompiledSteps {
  /** The reasons to {@link #handOver}: the code that was compiled ends here. */
  public static final int ENDED = 0;

  /** The function was too long for one method, and another may go on from here. */
  public static final int WAS_CUT = 1;

  /** The instruction had not run when the function was compiled. */
  public static final int WAS_COLD = 2;

  public static final int GUESSED_WRONG = 3;
  public static final int ENTERED_WRONG = 4;

  /** An object was not made. That was a wrong guess, unless finalizers are waiting. */
  public static final int NOT_MADE = 5;

  /** Added to a reason: the instruction has been counted for a hook, but has not run. */
  public static final int WAS_COUNTED = 8;

  private CompiledSteps() {}

  /** Counts a step; false if the interpreter must see to a safepoint first. */
  public static boolean takeStep(Vm vm, int base, int frame, int site) {
    if (vm.fuel <= 0 && !RuntimeSlowPaths.refuel(vm, base, frame, site)) {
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
    Site.publish(vm, base, frame, site);
    return vm.safepoints.pollQuietly()
        && vm.interpreter.tier.sampled(protoAt(vm, base), vm.safepoints.interval());
  }

  /**
   * Leaves the frame to the interpreter, at the site's position. Its register is one more than the
   * end of an open list, or 0 to keep the top.
   */
  public static long handOver(int site, int why, Vm vm, int base, int frame) {
    vm.thread.untilHook += why / WAS_COUNTED;
    int given = why % WAS_COUNTED;
    int reason = given != NOT_MADE ? given : vm.heap.awaitsFinalizers() ? ENDED : GUESSED_WRONG;
    int top = vm.thread.top;
    LuaThread thread = Site.publish(vm, base, frame, site);
    thread.top = Site.register(site) == 0 ? top : thread.top - 1;
    if (reason == WAS_CUT) {
      vm.interpreter.event = Interpreter.LOOP_IS_HOT;
    } else if (reason != ENDED) {
      Proto proto = protoAt(vm, base);
      int pc = Site.position(site);
      Feedback.note(proto, pc, reason == GUESSED_WRONG ? Feedback.GUESSED_WRONG : 0);
      Feedback.note(proto, pc, reason == ENTERED_WRONG ? Feedback.ENTERED_WRONG : 0);
      vm.interpreter.tier.fellBack(proto, pc, reason == WAS_COLD);
    }
    return CompiledCode.CONTINUE;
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

  /** Whether the test that {@link #step} has run skipped its jump. */
  public static boolean hasSkipped(long[] stack, int frame, int position) {
    return Frames.position(stack[frame]) != position;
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

  /** Does {@code object[key] = value} for a constant string; false unless it is a raw store. */
  public static boolean storeField(
      Vm vm,
      int base,
      int frame,
      int site,
      Heap heap,
      long object,
      long key,
      int hash,
      long value) {
    return HashedFieldAccess.store(heap, object, key, hash, value)
        || RuntimeSlowPaths.store(vm, base, frame, site, object, key, value);
  }

  /** The same for a whole number. */
  public static boolean storeIndex(
      Vm vm, int base, int frame, int site, Heap heap, long object, long index, long value) {
    return (index == (int) index && SlotAccess.storeElement(heap, object, (int) index, value))
        || RuntimeSlowPaths.store(
            vm, base, frame, site, object, Values.number((double) index), value);
  }

  /** The same for any key. */
  public static boolean store(
      Vm vm, int base, int frame, int site, Heap heap, long object, long key, long value) {
    boolean isStored =
        Values.isString(key)
            ? !Values.isLongString(key)
                && HashedFieldAccess.store(heap, object, key, Strings.hash(heap, key), value)
            : Values.isInteger(key)
                && SlotAccess.storeElement(heap, object, (int) Values.toDouble(key), value);
    return isStored || RuntimeSlowPaths.store(vm, base, frame, site, object, key, value);
  }

  static boolean storeSlowly(
      Vm vm, int base, int frame, int site, long object, long key, long value) {
    if (Values.isInteger(key)
        ? SlotAccess.extendWith(vm.heap, object, (int) Values.toDouble(key), value)
        : Lookups.storeInWider(vm.heap, object, key, value)) {
      return true;
    }
    if (!Lookups.isRawStore(vm.heap, object, key)) {
      return false;
    }
    Site.publish(vm, base, frame, site);
    Tables.set(vm.heap, object, key, value);
    return true;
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

  /** Stores after the end of a list; false unless it is a raw store. */
  public static boolean append(
      Vm vm, int base, int frame, int site, Heap heap, long table, long value) {
    int index = Tables.length(heap, table) + 1;
    return SlotAccess.storeElement(heap, table, index, value)
        || RuntimeSlowPaths.store(vm, base, frame, site, table, Values.number(index), value);
  }

  public static long closure(Vm vm, int base, int frame, int site) {
    LuaThread thread = Site.publish(vm, base, frame, site);
    Proto proto = protoAt(vm, base);
    return vm.heap.awaitsFinalizers()
        ? NIL
        : vm.stepper.makeClosure(thread, proto, base, Site.position(site) - 1);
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
