package dev.jlua.vm.host;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.function.Threads;
import dev.jlua.vm.heap.value.HeapExhausted;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.host.admission.AsyncScheduler;
import dev.jlua.vm.host.admission.Door;
import dev.jlua.vm.host.binding.AllowList;
import dev.jlua.vm.host.error.Failure;
import dev.jlua.vm.host.setup.Machine;
import dev.jlua.vm.host.setup.Settings;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.snapshot.Snapshotter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A state as the host uses it: a VM, and the parts that work at its border. Every use of the heap
 * lies between {@link #enter} and {@link #leave}, which admit one thread, start the limits, and cut
 * the Lua stack back. Work in between keeps its values alive by pushing them.
 */
public final class HostState implements BooleanSupplier {
  private static final String CLOSING = "interrupted: the Lua state was closed";

  public final Machine machine;
  public final ObjectFactory factory;
  public final CallRunner calls;
  public final TableAccess tables;

  final ApiTypes api;
  final HostFunction.Adapter adapter;
  final Vm vm;
  final Heap heap;
  final AnchorTable anchors;
  final HostLibrary library;
  final ObjectWrapper objects;
  final ToLua toLua;
  final ToJava toJava;
  final ErrorTranslator errors;
  final AsyncScheduler<AsyncCall<?>> scheduler = new AsyncScheduler<>();

  /** The asynchronous call whose turn it is. */
  @Nullable AsyncCall<?> asyncCall;

  private final Door door = new Door();
  private final boolean isSandboxed;
  private int depth;

  @SuppressWarnings("NullAway") // The parts only keep the reference to this until they run.
  private HostState(
      ApiTypes api, HostFunction.Adapter adapter, Settings settings, @Nullable AllowList allowed) {
    this.api = api;
    this.adapter = adapter;
    isSandboxed = settings.isSandboxed;
    machine = new Machine(settings);
    vm = machine.vm;
    heap = vm.heap;
    anchors = new AnchorTable(this, heap);
    library = new HostLibrary(this);
    objects = new ObjectWrapper(this, allowed);
    toLua = new ToLua(this);
    toJava = new ToJava(this);
    errors = new ErrorTranslator(this);
    factory = new ObjectFactory(this);
    calls = new CallRunner(this);
    tables = new TableAccess(this);
    vm.safepoints.setInterruption(this);
  }

  /** Makes a state, or throws the API's exception if there is too little memory for one. */
  public static HostState open(
      ApiTypes api, HostFunction.Adapter adapter, Settings settings, @Nullable AllowList allowed) {
    try {
      return new HostState(api, adapter, settings, allowed);
    } catch (HeapExhausted | OutOfMemoryError tooSmall) {
      throw api.noMemory(null);
    }
  }

  /** Makes a state in which no code will run, for data that is to outlive this one. */
  HostState newRefuge() {
    Settings settings = new Settings();
    // The keys that an untrusted script chose still need a seeded hash.
    settings.isSandboxed = isSandboxed;
    settings.tier = null;
    return new HostState(api, adapter, settings, null);
  }

  public boolean isClosed() {
    return door.isClosed();
  }

  boolean isEnteredByThisThread() {
    return door.isEnteredByThisThread();
  }

  long globals() {
    return Threads.globals(heap, vm.mainThread());
  }

  boolean isOutermost() {
    return depth == 1;
  }

  /** Returns a mark of the stack's top and the heap's pins, for {@link #leave}. */
  long enter() {
    if (!door.isEnteredByThisThread()) {
      if (!door.tryEnter()) {
        knockAgain();
      }
      machine.startLimits();
    }
    depth++;
    anchors.releaseQueued();
    return (long) heap.pinMark() << 32 | vm.top();
  }

  private void knockAgain() {
    scheduler.awaitAbandonedTurn();
    if (!door.tryEnter()) {
      throw door.refusal();
    }
  }

  void leave(long mark) {
    heap.unpinTo((int) (mark >> 32));
    vm.thread().top = (int) mark;
    if (--depth == 0) {
      try {
        errors.forget();
        machine.flushOutput();
        machine.rest();
      } catch (OutOfMemoryError inHostsStream) {
        throw api.noMemory(null);
      } finally {
        door.leave();
      }
    }
  }

  /** Returns what the host is to see of an exception. It must come before {@link #leave}. */
  RuntimeException translate(Throwable thrown) {
    return errors.intoJava(thrown);
  }

  /**
   * Does work inside the state. Calls, and all that the jlua command needs before its script runs,
   * have this written out: a JVM's first lambda costs several milliseconds.
   */
  public <T extends @Nullable Object> T perform(Supplier<T> work) {
    long mark = enter();
    try {
      return work.get();
    } catch (RuntimeException | OutOfMemoryError thrown) {
      throw translate(thrown);
    } finally {
      leave(mark);
    }
  }

  /** Runs a full collection, and the finalizers that it makes due. */
  public void collectGarbage() {
    perform(() -> calls.operate(HostLibrary.COLLECT));
  }

  /** Collects for about so long, and returns whether a cycle has ended. */
  public boolean collectFor(long nanoseconds) {
    return perform(
        () ->
            calls.operate(HostLibrary.COLLECT_FOR, Values.number((double) nanoseconds))
                == Values.TRUE);
  }

  public void writeHeapSnapshot(Path file) throws IOException {
    long mark = enter();
    try {
      Snapshotter.of(vm).writeSnapshot(file);
    } catch (RuntimeException | OutOfMemoryError thrown) {
      throw translate(thrown);
    } finally {
      leave(mark);
    }
  }

  /** Stops the running call and all asynchronous ones, and says whether there was any. */
  public boolean interrupt() {
    boolean wasInside = door.interrupt();
    return scheduler.stopAll("interrupted") || wasInside;
  }

  /** Says whether the running call is to be stopped. */
  @Override
  public boolean getAsBoolean() {
    return door.isInterrupted()
        || Thread.currentThread().isInterrupted()
        || (asyncCall != null && asyncCall.isAbandoned());
  }

  public void close() {
    if (isEnteredByThisThread()) {
      throw new IllegalStateException("a Lua state cannot be closed from inside a call into it");
    }
    if (isClosed()) {
      return;
    }
    if (!scheduler.holdTurns(CLOSING)) {
      throw door.refusal();
    }
    try {
      enter();
      closeEntered();
    } finally {
      scheduler.releaseTurns();
      if (isClosed()) {
        scheduler.stopAll(CLOSING);
      }
    }
  }

  private void closeEntered() {
    try {
      machine.close();
    } catch (HeapExhausted | OutOfMemoryError full) {
      throw api.noMemory(null);
    } finally {
      anchors.closeAll();
      door.close();
    }
  }

  /**
   * Throws the stop or {@code os.exit} that came from a finalizer during {@link #close}, if any.
   */
  public void checkEndOfClosing() {
    RuntimeException ending = machine.endOfClosing;
    if (ending != null) {
      throw api.exception(Failure.ofEnding(ending, vm));
    }
  }
}
