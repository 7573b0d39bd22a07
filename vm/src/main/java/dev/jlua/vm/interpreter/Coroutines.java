package dev.jlua.vm.interpreter;

import dev.jlua.chunk.source.SourceCompiler;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.function.Threads;
import dev.jlua.vm.heap.value.HeapExhausted;
import dev.jlua.vm.hint.Inlined;
import dev.jlua.vm.interpreter.error.LuaError;

/** Switches between threads. A resume runs the interpreter on another stack; a yield ends that. */
public final class Coroutines {
  /** What {@link #resume} returns after an error, whose value it has pushed. */
  public static final int FAILED = -1;

  private final Vm vm;
  private final Heap heap;
  private boolean yieldsAnywhere;

  Coroutines(Vm vm) {
    this.vm = vm;
    this.heap = vm.heap;
  }

  /** Allows yields across {@code pcall}, metamethods and iterators, as Lua 5.2 and later do. */
  void setYieldsAnywhere(boolean on) {
    yieldsAnywhere = on;
  }

  /** Makes a suspended coroutine for a reachable function. */
  public long create(long function) {
    LuaThread thread = Threads.create(heap, vm.globals(), Calls.FIRST_MAX_DEPTH);
    thread.stack[thread.top++] = function;
    return thread.reference();
  }

  /**
   * Runs a suspended, reachable coroutine with the top {@code argumentCount} values, which are
   * replaced by what it yields or returns.
   *
   * @return how many values that is, or {@link #FAILED}
   */
  public int resume(LuaThread coroutine, int argumentCount) {
    return resume(coroutine, argumentCount, false);
  }

  /** Resumes a coroutine that has yielded, by raising the top value as an error where it stands. */
  public int resumeWithError(LuaThread coroutine) {
    return resume(coroutine, 1, true);
  }

  private int resume(LuaThread coroutine, int argumentCount, boolean isError) {
    LuaThread resumer = vm.thread;
    if (vm.nesting >= SourceCompiler.MAX_NESTING || !vm.javaStack.hasRoomAt(vm.nesting)) {
      resumer.top -= argumentCount;
      vm.push(vm.string("C stack overflow"));
      return FAILED;
    }
    vm.calls.reserve(coroutine, coroutine.top + argumentCount);
    resumer.top -= argumentCount;
    transfer(resumer, resumer.top, coroutine, argumentCount);
    if (!runAsCurrent(resumer, coroutine, argumentCount, isError)) {
      vm.push(vm.errorValue);
      return FAILED;
    }
    int first = coroutine.isSuspended() ? coroutine.firstResult : 1;
    int count = coroutine.top - first;
    vm.calls.reserve(resumer, resumer.top + count);
    transfer(coroutine, first, resumer, count);
    coroutine.top = first;
    return count;
  }

  @Inlined
  private static void transfer(LuaThread from, int first, LuaThread to, int count) {
    for (int index = 0; index < count; index++) {
      to.stack[to.top + index] = from.stack[first + index];
    }
    to.top += count;
  }

  private boolean runAsCurrent(
      LuaThread resumer, LuaThread coroutine, int argumentCount, boolean isError) {
    long checkpoint = Checkpoint.take(vm, coroutine);
    int pinMark = vm.heap.pinMark();
    int outerNesting = vm.nesting;
    int outerBase = vm.base;
    vm.nesting = outerNesting + 1 + coroutine.nesting;
    coroutine.nesting = outerNesting + 1;
    if (!resumer.equals(coroutine.resumer)) {
      coroutine.resumer = resumer;
    }
    coroutine.setStatus(LuaThread.Status.RUNNING);
    resumer.setStatus(LuaThread.Status.NORMAL);
    vm.thread = coroutine;
    boolean hasFailed = true;
    try {
      vm.interpreter.resume(coroutine, argumentCount, isError);
      hasFailed = false;
    } catch (LuaError | HeapExhausted | OutOfMemoryError | StackOverflowError thrown) {
      // This sets the error's value. The frames stay, for a traceback.
      vm.errors.toLuaError(thrown);
    } finally {
      if (hasFailed) {
        Checkpoint.restore(vm, coroutine, checkpoint, pinMark);
        Errors.coverRegisters(heap, coroutine);
      }
      if (hasFailed || coroutine.isRunning()) {
        coroutine.setStatus(LuaThread.Status.DEAD);
      }
      coroutine.nesting = vm.nesting - coroutine.nesting;
      // The main thread never dies, and leaving it there spares the next resume a fence.
      if (resumer.resumer != null) {
        coroutine.resumer = null;
      }
      resumer.setStatus(LuaThread.Status.RUNNING);
      vm.thread = resumer;
      vm.nesting = outerNesting;
      vm.base = outerBase;
      Threads.stoppedRunning(heap, coroutine);
    }
    return !hasFailed;
  }

  /** Whether the running native function may yield. */
  public boolean canSuspend() {
    return canSuspendForHost() && (yieldsAnywhere || vm.nesting == vm.thread.nesting);
  }

  /** Whether it may wait for the host. No script sees that, so {@code pcall} is no obstacle. */
  public boolean canSuspendForHost() {
    return vm.thread.resumer != null && vm.thread.javaCallDepth == 0;
  }

  /**
   * Yields the top {@code count} values. The native function must return what this returns; its
   * results are the arguments of the next resume.
   */
  public int suspend(int count) {
    if (!canSuspend()) {
      throw vm.runtimeError("attempt to yield across metamethod/C-call boundary");
    }
    return suspendForHost(count);
  }

  /** Is {@link #suspend} for a caller that has asked {@link #canSuspendForHost}. */
  public int suspendForHost(int count) {
    LuaThread thread = vm.thread;
    thread.firstResult = thread.top - count;
    thread.wantedByYield = Vm.ALL_RESULTS;
    thread.setStatus(LuaThread.Status.SUSPENDED);
    return Calls.FRAME_STAYS;
  }
}
