package dev.jlua.vm.interpreter;

import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.value.Frames;
import org.jspecify.annotations.Nullable;

/** Debug hooks. A thread that has one is run an instruction at a time, so others pay nothing. */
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

  private static final class Hook {
    final Listener listener;
    final int mask;
    final int count;
    int untilCount;

    Hook(Listener listener, int mask, int count) {
      this.listener = listener;
      this.mask = mask;
      this.count = count;
      this.untilCount = count;
    }
  }

  private final Vm vm;

  /** No hook is called from a hook or a finalizer. */
  boolean suspended;

  /** The position after the instruction that the running function ran last. */
  private int previous;

  Hooks(Vm vm) {
    this.vm = vm;
  }

  /** Sets a thread's hook; a null listener or an empty mask removes it. */
  public void set(LuaThread thread, @Nullable Listener listener, int mask, int count) {
    thread.hook = listener == null || mask == 0 ? null : new Hook(listener, mask, count);
    thread.version++;
  }

  public int mask(LuaThread thread) {
    return thread.hook instanceof Hook hook ? hook.mask : 0;
  }

  public int count(LuaThread thread) {
    return thread.hook instanceof Hook hook ? hook.count : 0;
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
    int before = previous;
    // The hook must see this instruction as the current one.
    thread.stack[thread.frame]++;
    if (thread.hook instanceof Hook hook && --hook.untilCount == 0) {
      hook.untilCount = hook.count;
      fire(thread, ON_COUNT, "count", -1);
    }
    if (!suspended) {
      int pc = position;
      int line = proto.line(pc);
      if (pc == 0 || position < before || before <= 0 || line != proto.line(before - 1)) {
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
    hook.listener.onEvent(vm, event, line);
    suspended = false;
    thread.top = top;
  }
}
