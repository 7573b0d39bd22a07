package dev.jlua.vm.interpreter;

import static dev.jlua.vm.heap.value.Values.NIL;
import static dev.jlua.vm.interpreter.decode.Decoder.b;
import static dev.jlua.vm.interpreter.decode.Decoder.c;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.function.Upvalues;
import dev.jlua.vm.heap.table.SlotAccess;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Frames;
import dev.jlua.vm.interpreter.decode.Decoder;

/**
 * The cases of {@link FastLoop} that are too long to be inlined in it; for the superclass, see
 * {@link dev.jlua.vm.heap.HeapSlowPaths}. Each {@code next} is the position after the instruction.
 */
@SuppressWarnings({"serial", "ExtendsThrowable"}) // Never made, let alone thrown.
final class LongCases extends Throwable {
  /** Moving more than this is work that a time-out must hear of, which the stepper sees to. */
  private static final int FEW_VALUES = 64;

  private LongCases() {}

  static void decode(Proto proto, int position) {
    proto.decoded[position] = Decoder.decode(proto, position);
  }

  /**
   * Counts an instruction; or, if the hook is due, leaves the frame before it and returns false.
   */
  static boolean countForHook(LuaThread thread, Proto proto, int base, int next) {
    if (Hooks.countUnlessDue(thread, proto, next - 1)) {
      return true;
    }
    thread.stack[thread.frame] = Frames.word(base, next - 1);
    return false;
  }

  /** Runs an instruction that may allocate; false if it is a case for the stepper. */
  static boolean run(Vm vm, LuaThread thread, Proto proto, int base, int next) {
    long[] stack = thread.stack;
    long word = proto.decoded[next - 1];
    int a = base + Decoder.a(word);
    stack[thread.frame] = Frames.word(base, next);
    switch (Decoder.operation(word)) {
      case Decoder.NEW_TABLE -> {
        if (vm.heap.awaitsFinalizers()) {
          return false;
        }
        thread.top = a;
        stack[a] = Tables.create(vm.heap, b(word), c(word));
      }
      case Decoder.CLOSURE -> {
        if (vm.heap.awaitsFinalizers()) {
          return false;
        }
        thread.top = base + proto.registerCount;
        stack[a] = vm.stepper.makeClosure(thread, proto, base, next - 1);
      }
      case Decoder.CLOSE -> Upvalues.closeFrom(vm.heap, thread, a);
      case Decoder.SET_GLOBAL -> {
        long globals = Closures.environment(vm.heap, stack[base - 1]);
        long name = proto.constants[Decoder.wide(word)];
        return SlotAccess.replaceField(vm.heap, globals, name, Decoder.extra(word), stack[a])
            || SlowAccess.setField(vm, proto, base, next, globals, name, stack[a]);
      }
      case Decoder.CONCAT -> {
        if (vm.heap.awaitsFinalizers()) {
          return false;
        }
        vm.watchWork();
        thread.top = base + c(word) + 1;
        long joined = vm.operators.joinIfText(stack, base + b(word), base + c(word));
        stack[a] = joined == NIL ? stack[a] : joined;
        return joined != NIL;
      }
      case Decoder.VARARG -> {
        int count = Calls.varargCount(stack, base, proto.parameterCount);
        return count <= FEW_VALUES
            && Calls.copyVarargsIfTheyFit(thread, base, count, thread.frame, a, b(word) - 1);
      }
      default -> {
        int count = b(word) == 0 ? thread.top - a - 1 : b(word);
        return count <= FEW_VALUES && Stepper.setFirstItems(vm.heap, thread, a, count);
      }
    }
    return true;
  }

  /** Calls a native function; false if the loop cannot simply go on. */
  static boolean callNative(Vm vm, LuaThread thread, Proto proto, int next, int slot, int wanted) {
    int number = Closures.nativeNumberOf(vm.heap, thread.stack[slot]);
    SlowAccess.noteNative(proto, next, number);
    if (!vm.calls.callNativeFromLua(thread, slot, number, wanted)) {
      return false;
    }
    SlowAccess.noteResults(proto, next, wanted, thread.top - slot);
    return true;
  }

  /** Gives results to the CALL before {@code next} in the caller. */
  static void deliver(LuaThread thread, Proto caller, int base, int next, int first, int count) {
    long call = caller.decoded[next - 1];
    SlowAccess.noteResults(caller, next, c(call) - 1, count);
    Calls.deliver(thread, first, count, base + Decoder.a(call), c(call) - 1);
  }

  /** Gives an iterator's results to the loop whose state is in a slot; returns 1 if it is over. */
  static int endIteration(Vm vm, LuaThread thread, int slot, int wanted, int first, int count) {
    vm.nesting--;
    Calls.deliver(thread, first, count, slot + 3, wanted);
    if (thread.stack[slot + 3] == NIL) {
      return 1;
    }
    thread.stack[slot + 2] = thread.stack[slot + 3];
    return 0;
  }

  static void closeUpvalues(Heap heap, LuaThread thread, int base) {
    Upvalues.closeFrom(heap, thread, base);
  }

  /** Has the stepper run an instruction; says whether the loop goes on with the innermost frame. */
  static boolean step(Vm vm, LuaThread thread, int floor, Proto proto, int base, int next) {
    SlowAccess.noteGeneral(proto, next, thread.stack, base);
    thread.stack[thread.frame] = Frames.word(base, next - 1);
    vm.stepper.step(thread, proto);
    Interpreter interpreter = vm.interpreter;
    if (interpreter.event == Interpreter.FUNCTION_ENTERED
        && FastLoop.takeStep(vm, Closures.proto(vm.heap, thread.stack[thread.base() - 1]))) {
      interpreter.event = Interpreter.NO_EVENT;
    }
    return interpreter.event == Interpreter.NO_EVENT
        && thread.depth() > floor
        && thread.hook == null
        && thread.isRunning();
  }
}
