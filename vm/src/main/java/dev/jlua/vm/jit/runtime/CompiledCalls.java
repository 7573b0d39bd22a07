package dev.jlua.vm.jit.runtime;

import static dev.jlua.vm.heap.CompiledCode.CONTINUE;
import static dev.jlua.vm.heap.CompiledCode.NO_RESULTS;
import static dev.jlua.vm.heap.CompiledCode.RESULTS_ON_STACK;
import static dev.jlua.vm.heap.CompiledCode.UNWIND;
import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.CompiledCode;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.function.Threads;
import dev.jlua.vm.heap.function.Upvalues;
import dev.jlua.vm.heap.value.Frames;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.hint.Inlined;
import dev.jlua.vm.interpreter.Calls;
import dev.jlua.vm.interpreter.Interpreter;
import dev.jlua.vm.interpreter.Uncompiled;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.decode.Feedback;
import java.util.Arrays;

/**
 * How compiled code enters, calls and returns. The common path of each method is a few
 * instructions, for HotSpot to inline; the rest is a method of its own. The busiest are over 35
 * bytes long, so that HotSpot's first tier calls them, which is faster than its profiled copies.
 *
 * <p>A call has three parts: {@code codeOf} finds the callee's code, the caller invokes that
 * itself, so that HotSpot profiles each call on its own, and a third method takes the results. If
 * the callee has handed its frame to the interpreter, the third runs it to its end. It returns a
 * signal above nil if the caller cannot go on and must return that signal.
 */
public final class CompiledCalls {
  /** As the count of results wanted: an open list that is guessed to be one value long. */
  public static final int ONLY_RESULT = Vm.ALL_RESULTS - 1;

  private CompiledCalls() {}

  /** Counts the step of a call, if the frame fits. The site's register is the count of them. */
  @Inlined
  public static boolean mayEnter(Vm vm, int base, int frame, int budget, int site) {
    if (base + Site.register(site) + Threads.MARGIN >= frame
        || budget < 0
        || (vm.fuel <= 0 && !RuntimeSlowPaths.refuel(vm, base, frame, site))) {
      return false;
    }
    vm.fuel--;
    return true;
  }

  /** The same, and counts the call. */
  static boolean mayEnterCounted(
      Vm vm, int base, int frame, int budget, int site, CallCounts[] counts, int own) {
    if (CallCounts.isCounting(vm)) {
      counts[own].countEntry();
    }
    return mayEnter(vm, base, frame, budget, site);
  }

  /** Has the interpreter push a frame that could not be entered. Its parameters are in place. */
  public static long notEntered(Vm vm, int base, int frame, int budget) {
    long[] stack = vm.thread.stack;
    Proto proto = Closures.proto(vm.heap, stack[base - 1]);
    if (proto.isVararg) {
      Site.publish(vm, base, frame, Site.of(0, proto.registerCount));
      int given = proto.parameterCount + (proto.needsArg() ? 1 : 0);
      Arrays.fill(
          stack, base + Math.min(given, proto.registerCount), base + proto.registerCount, NIL);
      vm.interpreter.event = Interpreter.FUNCTION_ENTERED;
      return budget < 0 ? UNWIND : CONTINUE;
    }
    long signal = vm.uncompiled.callWithStack(stack, base, frame, budget, proto.parameterCount);
    return budget < 0 ? UNWIND : signal;
  }

  /** Lays out the frame of a function that takes its arguments on the stack, and runs it. */
  public static long enterWithStack(
      Vm vm, CompiledCode code, Proto proto, int base, int frame, int budget, int count) {
    LuaThread thread = vm.thread;
    long[] stack = thread.stack;
    int end = base + count + 2 + proto.registerCount;
    if (end + Threads.MARGIN >= frame || budget < 0) {
      long signal = vm.uncompiled.callWithStack(stack, base, frame, budget, count);
      return budget < 0 ? UNWIND : signal;
    }
    if (!proto.isVararg) {
      for (int missing = count; missing < proto.parameterCount; missing++) {
        stack[base + missing] = NIL;
      }
      return code.enter(stack, base, frame, budget);
    }
    if (proto.needsArg()) {
      return vm.uncompiled.callWithStack(stack, base, frame, budget, count);
    }
    Calls.placeParameters(stack, base - 1, count, proto);
    return code.enter(stack, base + count + 2, frame, budget);
  }

  /**
   * Does all three parts of a call whose function is most likely native. That and its arguments are
   * on the stack, from the site's register up to {@code top}. Returns as {@link #results} does, or
   * as {@link #onlyResult} does if {@link #ONLY_RESULT} is wanted.
   */
  public static long callLibrary(
      Vm vm, int base, int frame, int site, int top, int budget, int wanted, Unit unit) {
    long[] stack = vm.thread.stack;
    int slot = base + Site.register(site);
    stack[frame] = Frames.word(base, Site.position(site));
    int number = Closures.nativeNumberOf(vm.heap, stack[slot]);
    long result =
        number != Closures.NOT_NATIVE
            ? Uncompiled.callNative(vm, number, frame, slot, top, budget)
            : codeOf(vm, vm.heap, stack[slot])
                .callWithStack(stack, slot + 1, frame - 1, budget, top - slot - 1);
    if (wanted == ONLY_RESULT) {
      return onlyResult(result, vm, frame, budget, slot, unit);
    }
    if (result <= NIL && (wanted == 0 || wanted == 1)) {
      return result;
    }
    return deliver(result, vm, slot, frame, budget, wanted);
  }

  @Inlined
  static CompiledCode codeOf(Vm vm, Heap heap, long function) {
    CompiledCode code = Closures.compiledCodeOf(heap, function);
    return code != null ? code : vm.uncompiled;
  }

  /** The same, and counts the callee. */
  static CompiledCode countedCodeOf(
      Vm vm, Heap heap, long function, CallCounts[] counts, int site) {
    CompiledCode code = codeOf(vm, heap, function);
    if (CallCounts.isCounting(vm)) {
      counts[site].countCallee(code.codeMark);
    }
    return code;
  }

  /**
   * The same in an optimized unit, which is compiled again once the call has been made often
   * enough.
   */
  static CompiledCode relearnedCodeOf(
      Vm vm, Heap heap, long function, CallCounts[] counts, int site, Unit unit, int enough) {
    if (counts[site].total() >= enough) {
      vm.interpreter.tier.hasLearned(unit.proto, unit);
    }
    return countedCodeOf(vm, heap, function, counts, site);
  }

  /**
   * Puts a Lua function in the place of the one whose arguments start at {@code base}, for a tail
   * call.
   */
  static void replaceFunction(long[] stack, int base, int frame, long function) {
    stack[base - 1] = function;
    stack[frame + 1] = Frames.plusTailCall(stack[frame + 1]);
  }

  /** Returns the word of an inlined pcall's frame, whose nesting has not been counted. */
  static long wordOfPcall(Vm vm, int base, int nesting) {
    return vm.calls.wordOfPcall(base, vm.nesting + nesting);
  }

  /** Moves the values from a slot up to the top down to another. */
  static void deliverList(Vm vm, int first, int slot, int wanted) {
    Calls.deliver(vm.thread, first, vm.thread.top - first, slot, wanted);
  }

  /** Moves the arguments of a tail call, from {@code first} to {@code end}; returns their count. */
  public static int moveArguments(long[] stack, int first, int end, int target) {
    Calls.move(stack, first, target, end - first);
    return end - first;
  }

  public static int top(Vm vm) {
    return vm.thread.top;
  }

  public static long noResult(long result, Vm vm, int frame, int budget) {
    return result <= RESULTS_ON_STACK
            || (result == CONTINUE && RuntimeSlowPaths.finish(vm, frame, budget))
        ? NIL
        : UNWIND;
  }

  /** Returns the first result of the function in a slot. */
  public static long firstResult(long result, Vm vm, int frame, int budget, int slot) {
    if (result <= NIL) {
      return result;
    }
    return result == NO_RESULTS
        ? NIL
        : RuntimeSlowPaths.firstOfSignal(result, vm, slot, frame, budget);
  }

  static long firstOfSignal(long result, Vm vm, int slot, int frame, int budget) {
    if (result <= RESULTS_ON_STACK) {
      return Uncompiled.first(vm.thread, result);
    }
    return result == CONTINUE && finish(vm, frame, budget) ? vm.thread.stack[slot] : UNWIND;
  }

  /** Puts results on the stack from a slot up, and returns the first. */
  public static long results(long result, Vm vm, int frame, int budget, int slot, int wanted) {
    return deliver(result, vm, slot, frame, budget, wanted);
  }

  @Inlined
  private static long deliver(long result, Vm vm, int slot, int frame, int budget, int wanted) {
    LuaThread thread = vm.thread;
    if (result > RESULTS_ON_STACK) {
      return result == UNWIND || !RuntimeSlowPaths.finish(vm, frame, budget)
          ? UNWIND
          : thread.stack[slot];
    }
    int first = slot;
    int count = result == NO_RESULTS ? 0 : 1;
    if (result == RESULTS_ON_STACK) {
      first = thread.firstResult;
      count = thread.top - first;
    } else {
      thread.stack[slot] = Math.min(result, NIL);
    }
    Calls.deliver(thread, first, count, slot, wanted);
    return thread.stack[slot];
  }

  /** Does that for the pcall in a slot, whose callee has made a tail call. */
  static long protectedResults(long result, Vm vm, int frame, int budget, int slot, int wanted) {
    if (result > RESULTS_ON_STACK) {
      return noResult(result, vm, frame, budget);
    }
    results(
        result,
        vm,
        frame,
        budget,
        slot + 1,
        wanted == Vm.ALL_RESULTS ? wanted : Math.max(0, wanted - 1));
    vm.thread.stack[slot] = Values.TRUE;
    return NIL;
  }

  /** Takes an open list that is guessed to be one value long, and hands over if it is not. */
  public static long onlyResult(long result, Vm vm, int frame, int budget, int slot, Unit unit) {
    return result <= NIL
        ? result
        : RuntimeSlowPaths.onlyOfSignal(result, unit, slot, frame, budget);
  }

  static long onlyOfSignal(long result, Unit unit, int slot, int frame, int budget) {
    Vm vm = unit.vm;
    LuaThread thread = vm.thread;
    long first = results(result, vm, frame, budget, slot, Vm.ALL_RESULTS);
    if (first == UNWIND || thread.top == slot + 1) {
      return first;
    }
    thread.frame = frame;
    Proto proto = Closures.proto(vm.heap, thread.stack[thread.base() - 1]);
    int pc = Frames.position(thread.stack[frame]) - 1;
    Feedback.note(proto, pc, Feedback.NOT_ONE_RESULT);
    vm.interpreter.tier.fellBack(unit.proto, proto, pc, false);
    return CONTINUE;
  }

  /**
   * Does all of {@code coroutine.yield}, which lies in the site's register with so many arguments
   * above it. Returns false, having done nothing, if the interpreter must see to it.
   */
  public static boolean suspend(Vm vm, int base, int frame, int site, int count, int wanted) {
    LuaThread thread = vm.thread;
    int first = base + Site.register(site) + 1;
    if (!vm.coroutines.canSuspend() || first + count + Threads.MARGIN >= frame - 1) {
      return false;
    }
    thread.stack[frame] = Frames.word(base, Site.position(site));
    thread.stack[frame - 1] = Frames.word(first, 0);
    thread.frame = frame - 1;
    thread.top = first + count;
    vm.coroutines.suspendForHost(count);
    thread.wantedByYield = wanted;
    return true;
  }

  /** Runs the frames above a compiled one; false if that one must unwind. */
  static boolean finish(Vm vm, int frame, int budget) {
    LuaThread thread = vm.thread;
    int version = thread.version;
    vm.interpreter.budget = budget;
    return vm.interpreter.run(thread, thread.stack.length - frame, true)
        && thread.version == version;
  }

  public static void close(Vm vm, int slot) {
    if (vm.thread.hasOpenUpvaluesFrom(slot)) {
      Upvalues.closeFrom(vm.heap, vm.thread, slot);
    }
  }

  /** Returns the values in a range of slots. */
  public static long returnRange(Vm vm, int first, int end) {
    LuaThread thread = vm.thread;
    thread.top = end;
    return end - first == 1 ? thread.stack[first] : Uncompiled.several(thread, end - first);
  }
}
