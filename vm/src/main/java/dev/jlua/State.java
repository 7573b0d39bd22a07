package dev.jlua;

import dev.jlua.vm.interop.AllowList;
import dev.jlua.vm.api.Settings;
import dev.jlua.chunk.Prototype;
import dev.jlua.vm.api.Machine;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.HeapExhausted;
import dev.jlua.vm.heap.Threads;
import dev.jlua.vm.interpreter.LuaError;
import dev.jlua.vm.interpreter.Stop;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.system.ExitException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The door into a state. Every use of the heap lies between {@link #enter} and {@link #leave},
 * which admit one thread, start the limits, and cut the Lua stack back. Work in between keeps its
 * values alive by pushing them.
 */
final class State implements BooleanSupplier {
  private static final int FREE = 0;
  private static final int ENTERED = 1;
  private static final int INTERRUPTED = 2;
  private static final int CLOSED = 3;
  private static final String CLOSING = "interrupted: the Lua state was closed";

  final Lua lua;
  final Machine machine;
  final Vm vm;
  final Heap heap;
  final Handles handles;
  final HostFunctions functions;
  final JavaObjects objects;
  final ToLua toLua;
  final ToJava toJava;
  final Failures failures;
  final AsyncScheduler scheduler = new AsyncScheduler();

  /** The asynchronous call whose turn it is. */
  @Nullable Task task;

  private final boolean isSandboxed;
  private final AtomicInteger door = new AtomicInteger(FREE);

  /** Needs no fence: a thread finds itself here only if it wrote that itself. */
  private @Nullable Thread owner;

  private int depth;

  @SuppressWarnings("NullAway") // The parts only keep the reference to this until they run.
  State(Lua lua, Settings settings, @Nullable AllowList allowList) {
    this.lua = lua;
    isSandboxed = settings.isSandboxed;
    machine = new Machine(settings);
    vm = machine.vm;
    heap = vm.heap;
    handles = new Handles(this, heap);
    functions = new HostFunctions(this);
    objects = new JavaObjects(this, allowList);
    toLua = new ToLua(this);
    toJava = new ToJava(this);
    failures = new Failures(this);
    vm.safepoints.setInterruption(this);
  }

  /** Makes a state in which no code will run, for data that is to outlive this one. */
  State newRefuge() {
    Settings settings = new Settings();
    // The keys that an untrusted script chose still need a seeded hash.
    settings.isSandboxed = isSandboxed;
    settings.tier = null;
    return new State(lua, settings, null);
  }

  static IllegalStateException closed() {
    return new IllegalStateException("this Lua state is closed");
  }

  boolean isEnteredByThisThread() {
    return owner == Thread.currentThread();
  }

  long globals() {
    return Threads.globals(heap, vm.mainThread());
  }

  boolean isOutermost() {
    return depth == 1;
  }

  /** Returns a mark of the stack's top and the heap's pins, for {@link #leave}. */
  long enter() {
    Thread current = Thread.currentThread();
    if (owner != current) {
      if (!door.compareAndSet(FREE, ENTERED)) {
        knockAgain();
      }
      owner = current;
      machine.startLimits();
    }
    depth++;
    handles.releaseQueued();
    return (long) heap.pinMark() << 32 | vm.top();
  }

  void leave(long mark) {
    heap.unpinTo((int) (mark >> 32));
    vm.thread().top = (int) mark;
    if (--depth == 0) {
      try {
        failures.forget();
        machine.flushOutput();
      } catch (OutOfMemoryError inHostsStream) {
        throw Failures.noMemory(null);
      } finally {
        owner = null;
        door.lazySet(FREE);
      }
    }
  }

  private void knockAgain() {
    scheduler.awaitAbandonedTurn();
    if (!door.compareAndSet(FREE, ENTERED)) {
      throw refusal();
    }
  }

  private IllegalStateException refusal() {
    Thread other = owner;
    return door.get() == CLOSED
        ? closed()
        : new IllegalStateException(
            "this Lua state is in use by "
                + (other == null ? "another thread" : "the thread '" + other.getName() + "'")
                + "; a state admits one thread at a time");
  }

  /** Turns the VM's exceptions, and the JVM's lack of memory, into the API's. It must come before {@link #leave}. */
  RuntimeException translate(Throwable thrown) {
    if (thrown instanceof OutOfMemoryError) {
      return failures.ofFullJvm();
    }
    boolean isOfVm =
        thrown instanceof LuaError
            || thrown instanceof HeapExhausted
            || thrown instanceof Stop
            || thrown instanceof ExitException;
    return isOfVm ? failures.of((RuntimeException) thrown) : (RuntimeException) thrown;
  }

  /**
   * Does work inside the state. Calls, and all that the jlua command needs before its script runs,
   * have this written out: a JVM's first lambda costs several milliseconds.
   */
  <T extends @Nullable Object> T perform(Supplier<T> work) {
    long mark = enter();
    try {
      return work.get();
    } catch (RuntimeException | OutOfMemoryError thrown) {
      throw translate(thrown);
    } finally {
      leave(mark);
    }
  }

  /** Calls the function on top of the stack, under a message handler in a slot or a constant. */
  LuaValues callTop(int handlerSlot, @Nullable Object @Nullable [] arguments) {
    int slot = vm.top() - 1;
    toLua.pushAll(arguments);
    callProtected(slot, Vm.ALL_RESULTS, handlerSlot);
    return toJava.values(slot);
  }

  /** Runs one of {@link HostFunctions}' operations, which may run Lua code; returns its result. */
  long operate(int operation, long... operands) {
    int slot = vm.top();
    vm.push(vm.newNative(functions, operation, 0));
    for (long operand : operands) {
      vm.push(operand);
    }
    callProtected(slot, 1, Vm.NOTE_TRACE);
    return vm.get(slot);
  }

  private void callProtected(int slot, int wanted, int handlerSlot) {
    LuaError error = vm.protectedCall(slot, wanted, handlerSlot);
    // On the way to a stop, the heap refuses to collect; that is no lack of memory.
    if (heap.watch.isStopping()) {
      vm.safepoints.checkStops();
    }
    if (error != null) {
      throw failures.of(error.kind(), vm.get(slot), vm.takeTrace());
    }
  }

  LuaFunction instantiate(Prototype main) {
    return new LuaFunction(handles.share(vm.loader.instantiate(main)));
  }

  LuaValues run(Prototype main, @Nullable Object... arguments) {
    vm.push(vm.loader.instantiate(main));
    return callTop(Vm.NOTE_TRACE, arguments);
  }

  /** The request is a state of the door, so it ends with the call that it was meant for. */
  boolean interrupt() {
    boolean wasInside = door.compareAndSet(ENTERED, INTERRUPTED) || door.get() == INTERRUPTED;
    return scheduler.stopAll("interrupted") || wasInside;
  }

  /** Says whether the running call is to be stopped. */
  @Override
  public boolean getAsBoolean() {
    return door.get() == INTERRUPTED
        || Thread.currentThread().isInterrupted()
        || (task != null && task.isAbandoned());
  }

  void close() {
    if (isEnteredByThisThread()) {
      throw new IllegalStateException("a Lua state cannot be closed from inside a call into it");
    }
    if (door.get() == CLOSED) {
      return;
    }
    if (!scheduler.holdTurns(CLOSING)) {
      throw refusal();
    }
    try {
      enter();
      closeEntered();
    } finally {
      scheduler.releaseTurns();
      if (door.get() == CLOSED) {
        scheduler.stopAll(CLOSING);
      }
    }
  }

  private void closeEntered() {
    try {
      machine.close();
    } catch (HeapExhausted | OutOfMemoryError full) {
      throw Failures.noMemory(null);
    } finally {
      handles.closeAll();
      owner = null;
      door.set(CLOSED);
    }
  }
}
