package dev.jlua.vm.interpreter;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.vm.heap.CompiledCode;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.function.Protos;
import dev.jlua.vm.heap.value.Frames;
import dev.jlua.vm.heap.value.HeapExhausted;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.error.LuaError;

/**
 * Runs a thread's frames down to a floor: in the fast loop, in compiled code, or step by step under
 * a hook. It is also where errors are caught for {@code pcall}.
 */
public final class Interpreter {
  static final int NO_EVENT = 0;

  /** A Lua frame has been pushed, and its step is not yet counted. */
  public static final int FUNCTION_ENTERED = 1;

  /** The frame is at a place where compiled code may take over. */
  public static final int LOOP_IS_HOT = 2;

  /** The innermost frame is a pcall that has yet to make its call. */
  static final int PROTECTED_CALL = 3;

  /** The innermost frame is a yield or a failed pcall, whose results start at firstResult. */
  private static final int NATIVE_RETURNS = 4;

  /** The innermost frame is a native that has waited for the host, and raises the top value. */
  private static final int NATIVE_FAILS = 5;

  /** The innermost frame is a native that has set the error's value, for a pcall below it. */
  static final int FAILED = 6;

  /**
   * The Java stack that compiled code may use, in units of one small frame, about 600 bytes before
   * HotSpot compiles it. Deeper recursion unwinds and goes on from here.
   */
  private static final int JAVA_STACK_BUDGET = 220;

  private static final int BYTES_PER_UNIT = 1024;
  private static final int COST_OF_RUN = 2;

  private final Vm vm;

  public Tier tier = new Tier();

  /** What has to happen before the next instruction. */
  public int event;

  /** What is left of {@link #JAVA_STACK_BUDGET}. */
  public int budget = JAVA_STACK_BUDGET;

  Interpreter(Vm vm) {
    this.vm = vm;
  }

  /** Lets compiled code use so much more of the Java stack. No Lua code may be running. */
  public void addJavaStack(long bytes) {
    budget = (int) Math.min(Short.MAX_VALUE, budget + bytes / BYTES_PER_UNIT);
  }

  /** Starts or continues a coroutine, with arguments on its top, until it yields or ends. */
  void resume(LuaThread thread, int argumentCount, boolean isError) {
    if (thread.depth() == 1) {
      vm.calls.call(thread, 1);
    } else if (!isError && endPlainYield(thread, argumentCount)) {
      event = LOOP_IS_HOT;
    } else {
      thread.firstResult = thread.top - argumentCount;
      event = isError ? NATIVE_FAILS : NATIVE_RETURNS;
    }
    run(thread, 1, false);
  }

  /** Pops a yield's frame and delivers its results, if a CALL wants a fixed count of them. */
  private boolean endPlainYield(LuaThread thread, int count) {
    long[] stack = thread.stack;
    long caller = stack[thread.frame + 1];
    long function = stack[Frames.base(caller) - 1];
    int wanted = thread.wantedByYield;
    if (!Hooks.allowsCompiledCode(thread) || !Values.isClosure(function)) {
      return false;
    }
    if (wanted < 0) {
      wanted = wantedByCall(function, caller);
    }
    if (wanted < 0) {
      return false;
    }
    Calls.deliver(
        thread, thread.top - count, count, Frames.base(stack[thread.frame++]) - 1, wanted);
    return true;
  }

  /**
   * Runs until the thread yields or has no more than {@code floor} frames.
   *
   * @param isUnderCompiledCode whether to give up when compiled code unwinds
   * @return false if frames are left to run
   */
  public boolean run(LuaThread thread, int floor, boolean isUnderCompiledCode) {
    int outerBudget = budget;
    budget = outerBudget - COST_OF_RUN;
    long checkpoint = Checkpoint.take(vm, thread);
    int pinMark = vm.heap.pinMark();
    while (true) {
      try {
        boolean isDone = drive(thread, floor, isUnderCompiledCode);
        if (event != FAILED
            || !vm.errors.catchInFrame(thread, floor, vm.errors.unthrown, checkpoint, pinMark)) {
          budget = outerBudget;
          return isDone;
        }
      } catch (LuaError | HeapExhausted | OutOfMemoryError | StackOverflowError thrown) {
        LuaError error = vm.errors.toLuaError(thrown);
        if (error == null) {
          throw thrown;
        }
        if (!vm.errors.catchInFrame(thread, floor, error, checkpoint, pinMark)) {
          throw error;
        }
      }
      thread.firstResult = thread.top - 2;
      event = NATIVE_RETURNS;
    }
  }

  private boolean drive(LuaThread thread, int floor, boolean isUnderCompiledCode) {
    while (thread.depth() > floor) {
      if (!thread.isRunning() || event == FAILED) {
        return false;
      }
      int pending = event;
      event = NO_EVENT;
      if (pending == NO_EVENT) {
        interpret(thread, floor);
      } else if (pending == PROTECTED_CALL) {
        vm.errors.startProtectedCall(thread);
      } else if (pending == NATIVE_RETURNS) {
        vm.calls.leave(thread, thread.firstResult, thread.top - thread.firstResult);
      } else if (pending == NATIVE_FAILS) {
        throw vm.raise(vm.pop());
      } else {
        int depth = thread.depth();
        if (!tryCompiled(thread, pending == FUNCTION_ENTERED)) {
          if (isUnderCompiledCode) {
            return false;
          }
        } else if (thread.depth() < depth
            && thread.depth() > floor
            && event == NO_EVENT
            && mayResumeCompiled(thread)) {
          event = LOOP_IS_HOT;
        }
      }
    }
    return true;
  }

  private void interpret(LuaThread thread, int floor) {
    if (thread.hook == null || (Hooks.onlyCounts(thread) && thread.untilHook > 1)) {
      FastLoop.run(vm, thread, floor);
    } else {
      Proto proto = Closures.proto(vm.heap, thread.stack[thread.base() - 1]);
      trimTop(thread, proto);
      vm.hooks.beforeInstruction(thread, proto);
      vm.stepper.step(thread, proto);
    }
  }

  /** Between instructions, the top means something only before one that takes an open list. */
  private static void trimTop(LuaThread thread, Proto proto) {
    int pc = Frames.position(thread.stack[thread.frame]);
    if (!Instruction.takesOpenList(proto.prototype.code()[pc])) {
      thread.top = thread.base() + proto.registerCount;
    }
  }

  /** Starts a call as {@link Calls#call} does, but compiled code runs at once as far as it can. */
  void startCall(LuaThread thread, int slot) {
    long[] stack = thread.stack;
    CompiledCode code = Closures.compiledCodeOf(vm.heap, stack[slot]);
    int ownBudget = budget;
    int allowed = Math.min(ownBudget - COST_OF_RUN, framesLeft(thread) - 1);
    if (code == null || allowed < 0 || !Hooks.allowsCompiledCode(thread)) {
      vm.calls.call(thread, slot);
      return;
    }
    int frame = thread.frame - 1;
    long result = code.callWithStack(stack, slot + 1, frame, allowed, thread.top - slot - 1);
    budget = ownBudget;
    if (result <= Values.NIL && stack.length - frame - 1 == thread.javaCallDepth) {
      // One value for Java code, as most callbacks give.
      thread.frame = frame + 1;
      stack[slot] = result;
      thread.top = slot + 1;
    } else if (result < CompiledCode.CONTINUE) {
      giveResults(thread, slot, frame, result);
    }
  }

  /** Runs the innermost frame in compiled code, if it has any; false if that code unwound. */
  private boolean tryCompiled(LuaThread thread, boolean isCall) {
    long[] stack = thread.stack;
    int frame = thread.frame;
    int base = Frames.base(stack[frame]);
    Proto proto = Closures.proto(vm.heap, stack[base - 1]);
    int ownBudget = budget;

    int allowed = Math.min(ownBudget, framesLeft(thread));
    CompiledCode code = null;
    if (proto.heat > 0) {
      proto.heat--;
    } else if (allowed >= 0 && Hooks.allowsCompiledCode(thread) && !vm.heap.watch.isStopping()) {
      int position = Frames.position(stack[frame]);
      code =
          isCall
              ? Protos.compiledCode(vm.heap, proto)
              : proto.lastEntry == position ? proto.lastEntered : null;
      if (code == null) {
        code = tier.codeAt(proto, position, isCall, base);
      }
    }
    if (isCall && (code == null || vm.fuel <= 0)) {
      thread.top = base + proto.registerCount;
      if (code == null) {
        vm.tick();
      } else {
        // Finalizers may change anything, so look again afterwards.
        vm.safepoints.poll();
        event = FUNCTION_ENTERED;
      }
      return true;
    }
    if (code == null) {
      return true;
    }
    int slot = proto.isVararg ? Closures.functionSlot(vm.heap, stack, base) : base - 1;
    long result = code.enter(stack, base, frame, allowed);
    budget = ownBudget;
    if (result == CompiledCode.UNWIND || result == CompiledCode.CONTINUE) {
      return result == CompiledCode.CONTINUE;
    }
    giveResults(thread, slot, frame, result);
    return true;
  }

  /**
   * Whether the innermost frame, whose callee has returned, may have been unwound by a yield, and
   * can go on in compiled code.
   */
  private boolean mayResumeCompiled(LuaThread thread) {
    long word = thread.stack[thread.frame];
    long function = thread.stack[Frames.base(word) - 1];
    return Values.isClosure(function)
        && thread.resumer != null
        && wantedByCall(function, word) >= 0;
  }

  /**
   * Returns how many results a Lua frame waits for, if it is at a CALL with a fixed count; else a
   * negative number.
   */
  private int wantedByCall(long closure, long frameWord) {
    int call = Closures.proto(vm.heap, closure).prototype.code()[Frames.position(frameWord) - 1];
    return Instruction.opcode(call) == Opcode.OP_CALL ? Instruction.c(call) - 1 : Vm.ALL_RESULTS;
  }

  /** The last frames are the interpreter's: a call that is compiled in line pushes none. */
  private static int framesLeft(LuaThread thread) {
    return thread.maxDepth - thread.depth() - 1 - CompiledCode.MAX_INLINED_FRAMES;
  }

  /** Pops the frame of compiled code that has returned. */
  private void giveResults(LuaThread thread, int slot, int frame, long result) {
    thread.frame = frame + 1;
    if (result == CompiledCode.RESULTS_ON_STACK) {
      vm.calls.giveResults(thread, slot, thread.firstResult, thread.top - thread.firstResult);
    } else {
      thread.stack[slot + 1] = Math.min(result, Values.NIL);
      vm.calls.giveResults(thread, slot, slot + 1, result == CompiledCode.NO_RESULTS ? 0 : 1);
    }
  }
}
