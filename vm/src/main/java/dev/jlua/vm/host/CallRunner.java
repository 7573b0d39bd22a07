package dev.jlua.vm.host;

import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.function.Threads;
import dev.jlua.vm.host.convert.ResultMaker;
import dev.jlua.vm.interpreter.Coroutines;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.error.LuaError;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Runs Lua code for the host. An array of arguments is null when its one item was. */
public final class CallRunner {
  private final HostState state;
  private final Vm vm;

  CallRunner(HostState state) {
    this.state = state;
    this.vm = state.vm;
  }

  public <V> V call(
      Anchor function, @Nullable Object @Nullable [] arguments, ResultMaker<V> results) {
    long mark = state.enter();
    try {
      function.pushOnto(state);
      return callTop(Vm.NOTE_TRACE, arguments, results);
    } catch (RuntimeException | OutOfMemoryError thrown) {
      throw state.translate(thrown);
    } finally {
      state.leave(mark);
    }
  }

  /** Calls a function as {@code xpcall} does. */
  public <V> V callWithHandler(
      Anchor function,
      Anchor handler,
      @Nullable Object @Nullable [] arguments,
      ResultMaker<V> results) {
    long mark = state.enter();
    try {
      int handlerSlot = vm.top();
      handler.pushOnto(state);
      function.pushOnto(state);
      return callTop(handlerSlot, arguments, results);
    } catch (RuntimeException | OutOfMemoryError thrown) {
      throw state.translate(thrown);
    } finally {
      state.leave(mark);
    }
  }

  /** Starts an asynchronous call of a function's handle, which must be open at the first turn. */
  public <V> CompletableFuture<V> callAsync(
      Object function, Executor executor, @Nullable Object[] arguments, ResultMaker<V> results) {
    return new AsyncCall<>(state, executor, results).start(function, arguments);
  }

  public <V> V run(
      ParsedScript script, @Nullable Object @Nullable [] arguments, ResultMaker<V> results) {
    long mark = state.enter();
    try {
      vm.push(script.instantiate(state));
      return callTop(Vm.NOTE_TRACE, arguments, results);
    } catch (RuntimeException | OutOfMemoryError thrown) {
      throw state.translate(thrown);
    } finally {
      state.leave(mark);
    }
  }

  /** Compiles source text or reads a chunk, and runs it, all within one budget. */
  public <V> V run(byte[] bytes, @Nullable String name, ResultMaker<V> results) {
    long mark = state.enter();
    try {
      return run(ParsedScript.parse(state.api, vm.loader, bytes, name), new Object[0], results);
    } catch (RuntimeException | OutOfMemoryError thrown) {
      throw state.translate(thrown);
    } finally {
      state.leave(mark);
    }
  }

  /** Returns the name of a coroutine's status, such as {@code SUSPENDED}. */
  public String statusOf(Anchor coroutine) {
    return state.perform(() -> threadOf(coroutine).status().name());
  }

  public <V> V resume(
      Anchor coroutine, @Nullable Object @Nullable [] arguments, ResultMaker<V> results) {
    return state.perform(
        () -> {
          LuaThread thread = threadOf(coroutine);
          if (thread.status() != LuaThread.Status.SUSPENDED) {
            String status = thread.status().name().toLowerCase(Locale.ROOT);
            throw state.errors.ofMessage("cannot resume " + status + " coroutine");
          }
          int top = vm.top();
          state.toLua.pushAll(arguments);
          if (vm.coroutines.resume(thread, vm.top() - top) == Coroutines.FAILED) {
            throw state.errors.ofResume(thread);
          }
          return state.toJava.results(top, results);
        });
  }

  /** Pushes a coroutine, and returns its thread. */
  LuaThread threadOf(Anchor coroutine) {
    return Threads.of(state.heap, coroutine.pushOnto(state));
  }

  /** Calls the function on top of the stack, under a message handler in a slot or a constant. */
  private <V> V callTop(
      int handlerSlot, @Nullable Object @Nullable [] arguments, ResultMaker<V> results) {
    int slot = vm.top() - 1;
    state.toLua.pushAll(arguments);
    callProtected(slot, Vm.ALL_RESULTS, handlerSlot);
    return state.toJava.results(slot, results);
  }

  /** Runs one of {@link HostLibrary}'s operations, which may run Lua code; returns its result. */
  long operate(int operation, long... operands) {
    int slot = vm.top();
    vm.push(vm.newNative(state.library, operation, 0));
    for (long operand : operands) {
      vm.push(operand);
    }
    callProtected(slot, 1, Vm.NOTE_TRACE);
    return vm.get(slot);
  }

  private void callProtected(int slot, int wanted, int handlerSlot) {
    LuaError error = vm.protectedCall(slot, wanted, handlerSlot);
    // On the way to a stop, the heap refuses to collect; that is no lack of memory.
    if (state.heap.watch.isStopping()) {
      vm.safepoints.checkStops();
    }
    if (error != null) {
      throw state.errors.of(error.kind(), vm.get(slot), vm.takeTrace());
    }
  }
}
