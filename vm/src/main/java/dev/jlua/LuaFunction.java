package dev.jlua;

import dev.jlua.vm.interpreter.Vm;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** A function in a Lua state. */
public final class LuaFunction extends LuaHandle {
  LuaFunction(Anchor anchor) {
    super(anchor);
  }

  /**
   * Calls the function with <a href="package-summary.html#values">converted</a> arguments, and
   * returns its results. If a {@link JavaFunction} returns a {@code CompletionStage} meanwhile,
   * this thread waits for it, within the time-out.
   *
   * @throws LuaException if it fails or is stopped
   */
  public LuaValues call(@Nullable Object... arguments) {
    State state = state();
    long mark = state.enter();
    try {
      pushOnto(state);
      return state.callTop(Vm.NOTE_TRACE, arguments);
    } catch (RuntimeException | OutOfMemoryError thrown) {
      throw state.translate(thrown);
    } finally {
      state.leave(mark);
    }
  }

  /**
   * Calls the function as {@code xpcall} does. At an error, {@code handler} runs while the stack is
   * still there, and its result is the {@linkplain LuaException#value value} of the exception.
   */
  public LuaValues callWithHandler(LuaFunction handler, @Nullable Object... arguments) {
    State state = state();
    long mark = state.enter();
    try {
      int handlerSlot = state.vm.top();
      handler.pushOnto(state);
      pushOnto(state);
      return state.callTop(handlerSlot, arguments);
    } catch (RuntimeException | OutOfMemoryError thrown) {
      throw state.translate(thrown);
    } finally {
      state.leave(mark);
    }
  }

  /**
   * Calls the function on an executor, in a coroutine. When a {@link JavaFunction} returns a {@code
   * CompletionStage}, the script is suspended and holds no thread. It goes on, on the executor,
   * with the stage's result or with its failure as a Lua error. It can wait inside {@code pcall}
   * and metamethods, but not inside a coroutine of its own or a callback such as {@code
   * table.sort}'s.
   *
   * <p>The turns of a state's asynchronous calls never overlap. Other use of the state must not
   * overlap with them either: make it on the same single-threaded executor, or after they complete.
   * All turns of a call share one step budget and one time-out; time spent suspended is not
   * counted.
   *
   * <p>Cancelling the future, or completing it in any other way, stops the script, whether it is
   * running or suspended. {@link Lua#interrupt} and {@link Lua#close} do that too, and the future
   * then fails with the kind {@link LuaException.Kind#INTERRUPTED}. The stage that the script was
   * waiting for is left alone.
   *
   * @return the results, or a {@link LuaException}
   */
  public CompletableFuture<LuaValues> callAsync(Executor executor, @Nullable Object... arguments) {
    return Task.start(this, Objects.requireNonNull(executor), LuaValues.of(arguments));
  }

  /**
   * Returns an instance of an interface with one abstract method, which calls this function.
   *
   * @throws IllegalArgumentException if the type is no such interface
   */
  public <T> T as(Class<T> functionalInterface) {
    return functionalInterface.cast(Callback.create(this, functionalInterface));
  }
}
