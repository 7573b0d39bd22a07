package dev.jlua.vm.interpreter;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.value.Frames;
import org.jspecify.annotations.Nullable;

/**
 * Debug hooks. A thread that has one is run an instruction at a time, so others pay nothing. But if
 * the hook only counts, the fast loop and compiled code run up to where it is due.
 */
public final class Hooks {
  public static final int ON_CALL = 1;
  public static final int ON_RETURN = 2;
  public static final int ON_LINE = 4;
  public static final int ON_COUNT = 8;

  /** Hears of events. It may push values and call Lua; level 0 is the function concerned. */
  public interface Listener {
    /**
     * Handles one event.
     *
     * @param event {@code call}, {@code return}, {@code tail return}, {@code line} or {@code count}
     * @param line the new line, or -1
     */
    void onEvent(Vm vm, String event, int line);
  }

  private record Hook(Listener listener, int mask, int count) {}

  private final Vm vm;

  /** No hook is called from a hook or a finalizer. */
  boolean suspended;

  /** The position after the instruction that the running function ran last. */
  private int previous;

  /** While a hook that does not count is running, its thread goes without it, at full speed. */
  private @Nullable LuaThread relieved;

  private @Nullable Hook setAside;

  Hooks(Vm vm) {
    this.vm = vm;
  }

  /** Sets a thread's hook; a null listener or an empty mask removes it. */
  public void set(LuaThread thread, @Nullable Listener listener, int mask, int count) {
    thread.hook = listener == null || mask == 0 ? null : new Hook(listener, mask, count);
    thread.untilHook = count;
    thread.version++;
    if (thread.equals(relieved)) {
      relieved = null;
    }
    if (onlyCounts(thread)) {
      vm.interpreter.tier.startCounting();
    }
  }

  /** Whether a thread has a hook, which wants no event but the count. */
  static boolean onlyCounts(LuaThread thread) {
    return thread.hook instanceof Hook hook && hook.mask == ON_COUNT;
  }

  /** Whether a thread's hook, if it has one, lets it run compiled code. */
  static boolean allowsCompiledCode(LuaThread thread) {
    return thread.hook == null || onlyCounts(thread);
  }

  /** Counts the instruction at {@code pc}, unless the hook is due before it. */
  static boolean countUnlessDue(LuaThread thread, Proto proto, int pc) {
    if (isPartOfTest(proto, pc)) {
      return true;
    }
    if (thread.untilHook <= 1) {
      return false;
    }
    thread.untilHook--;
    return true;
  }

  /** In the reference, a test takes the JMP after it itself, so no hook sees that. */
  private static boolean isPartOfTest(Proto proto, int pc) {
    int[] code = proto.prototype.code();
    return Instruction.opcode(code[pc]) == Opcode.OP_JMP
        && pc > 0
        && Opcode.isTest(Instruction.opcode(code[pc - 1]))
        && (pc < 2 || !Instruction.hasCountWord(code[pc - 2]));
  }

  private @Nullable Hook hookOf(LuaThread thread) {
    return thread.equals(relieved) ? setAside : (Hook) thread.hook;
  }

  public int mask(LuaThread thread) {
    Hook hook = hookOf(thread);
    return hook == null ? 0 : hook.mask;
  }

  public int count(LuaThread thread) {
    Hook hook = hookOf(thread);
    return hook == null ? 0 : hook.count;
  }

  void onCall(LuaThread thread) {
    fire(thread, ON_CALL, "call", -1);
  }

  void onReturn(LuaThread thread) {
    fire(thread, ON_RETURN, "return", -1);
    int caller = thread.depth() - 1;
    while (!suspended && (mask(thread) & ON_RETURN) != 0) {
      long word = thread.stack[thread.stack.length - caller];
      if (Frames.tailCalls(word) == 0) {
        break;
      }
      thread.stack[thread.stack.length - caller] = Frames.minusTailCall(word);
      fire(thread, ON_RETURN, "tail return", -1);
    }
  }

  void returnedTo(int position) {
    if (!suspended) {
      previous = position;
    }
  }

  /** Reports the instruction that is about to run. */
  void beforeInstruction(LuaThread thread, Proto proto) {
    int position = Frames.position(thread.stack[thread.frame]);
    if (isPartOfTest(proto, position)) {
      return;
    }
    int before = previous;
    // A hook that the count event sets hears of lines from the next instruction on.
    boolean wantedLines = (mask(thread) & ON_LINE) != 0;
    // The hook must see this instruction as the current one.
    thread.stack[thread.frame]++;
    if (thread.hook instanceof Hook hook
        && (hook.mask & ON_COUNT) != 0
        && --thread.untilHook == 0) {
      thread.untilHook = hook.count;
      fire(thread, ON_COUNT, "count", -1);
    }
    if (!suspended) {
      int pc = position;
      int line = proto.line(pc);
      boolean isNewLine =
          pc == 0 || position < before || before <= 0 || line != proto.line(before - 1);
      if (wantedLines && isNewLine) {
        fire(thread, ON_LINE, "line", line);
      }
      previous = position + 1;
    }
    thread.stack[thread.frame]--;
  }

  private void fire(LuaThread thread, int bit, String event, int line) {
    if (suspended || !(thread.hook instanceof Hook hook) || (hook.mask & bit) == 0) {
      return;
    }
    int top = thread.top;
    Errors.coverRegisters(vm.heap, thread);
    suspended = true;
    if ((hook.mask & ON_COUNT) == 0) {
      runRelieved(thread, hook, event, line);
    } else {
      hook.listener.onEvent(vm, event, line);
    }
    suspended = false;
    thread.top = top;
  }

  private void runRelieved(LuaThread thread, Hook hook, String event, int line) {
    relieved = thread;
    setAside = hook;
    thread.hook = null;
    try {
      hook.listener.onEvent(vm, event, line);
    } finally {
      if (relieved != null) {
        thread.hook = hook;
        relieved = null;
      }
    }
  }
}
