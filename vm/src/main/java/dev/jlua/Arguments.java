package dev.jlua;

import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.host.HostCall;
import dev.jlua.vm.host.HostFunction;
import dev.jlua.vm.host.HostState;
import dev.jlua.vm.host.error.Failure;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/**
 * What a script passed to a {@link JavaFunction}. An argument of the wrong type raises an error in
 * Lua's own wording, such as {@code bad argument #1 to 'greet' (string expected, got nil)}.
 *
 * <p>This is a view of the Lua stack, good on the calling thread until the function returns. The
 * values and handles that it gives may be kept.
 */
public final class Arguments extends LuaValues {
  private final Lua lua;

  // A call's parts, not the call: JDK 17 would have to allocate one that another object refers to.
  private final HostState state;
  private final LuaThread thread;
  private final int base;
  private final int count;

  /** Null once the function has returned. */
  private @Nullable Thread caller = Thread.currentThread();

  Arguments(Lua lua, HostCall call) {
    this.lua = lua;
    state = call.state();
    thread = call.thread();
    base = call.base();
    count = call.count();
  }

  /** Returns the state that made the call. */
  public Lua lua() {
    return lua;
  }

  /** Returns an exception to throw, which Lua sees as {@code bad argument #n to 'f' (problem)}. */
  public LuaException error(int position, String problem) {
    return ApiBridge.INSTANCE.exception(Failure.ofArgument(checked(position), problem));
  }

  /**
   * Returns what a function returns in order to yield these values, as {@code coroutine.yield}
   * does. To the script, the function's results are the arguments of the next resume.
   */
  @SuppressWarnings("NamedLikeContextualKeyword") // Lua's word; callers always qualify it.
  public Object yield(@Nullable Object... values) {
    return new HostFunction.Several(LuaValues.of(values).toArray(), true);
  }

  @Override
  public int size() {
    return count;
  }

  @Override
  public @Nullable Object get(int position) {
    return call().get(checked(position));
  }

  @Override
  public double number(int position) {
    double number = call().numberOrNan(checked(position));
    return Double.isNaN(number) ? super.number(position) : number;
  }

  @Override
  public boolean isTrue(int position) {
    return call().isTrue(checked(position));
  }

  /** Returns the values, or says that the call is over. */
  @Override
  public String toString() {
    return isReadable() ? super.toString() : "(the arguments of a call that is over)";
  }

  @Override
  boolean isNumber(int position) {
    return call().isNumber(checked(position));
  }

  @Override
  @Nullable Object[] toArray() {
    return call().toArray();
  }

  @Override
  @Nullable Object convert(int position, Type type) {
    return call().convert(checked(position), type);
  }

  @Override
  LuaException mismatch(int position, String problem) {
    return error(position, problem);
  }

  void expire() {
    caller = null;
  }

  private boolean isReadable() {
    return caller == Thread.currentThread();
  }

  private HostCall call() {
    if (!isReadable()) {
      throw new IllegalStateException(
          "arguments can be read only by their own function, on its thread, before it returns");
    }
    return new HostCall(state, thread, base, count);
  }
}
