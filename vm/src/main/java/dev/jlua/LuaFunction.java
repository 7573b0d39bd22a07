package dev.jlua;

import dev.jlua.vm.host.Anchor;
import dev.jlua.vm.host.convert.InterfaceProxy;
import java.lang.reflect.Type;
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
    Anchor own = anchor();
    return own.state().calls.call(own, arguments, ApiBridge.INSTANCE);
  }

  /**
   * Calls the function as {@code xpcall} does. At an error, {@code handler} runs while the stack is
   * still there, and its result is the {@linkplain LuaException#value value} of the exception.
   */
  public LuaValues callWithHandler(LuaFunction handler, @Nullable Object... arguments) {
    Anchor own = anchor();
    return own.state().calls.callWithHandler(own, handler.anchor(), arguments, ApiBridge.INSTANCE);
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
    Objects.requireNonNull(executor);
    @Nullable Object[] values = LuaValues.of(arguments).toArray();
    return anchor().state().calls.callAsync(this, executor, values, ApiBridge.INSTANCE);
  }

  /**
   * Returns an instance of an interface with one abstract method, which calls this function.
   *
   * @throws IllegalArgumentException if the type is no such interface
   */
  public <T> T as(Class<T> functionalInterface) {
    return functionalInterface.cast(implement(functionalInterface));
  }

  Object implement(Type functionalInterface) {
    return InterfaceProxy.implementFunctional(
        functionalInterface, (method, arguments, wanted) -> call(arguments).resultAs(wanted));
  }
}
