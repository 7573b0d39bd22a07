package dev.jlua;

import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Values;
import org.jspecify.annotations.Nullable;

/**
 * What a script passed to a {@link JavaFunction}. An argument of the wrong type raises an error in
 * Lua's own wording, such as {@code bad argument #1 to 'greet' (string expected, got nil)}.
 *
 * <p>This is a view of the Lua stack, good on the calling thread until the function returns. The
 * values and handles that it gives may be kept.
 */
public final class Arguments extends LuaValues {
  private final State state;
  private final LuaThread thread;
  private final int base;
  private final int count;
  private boolean hasExpired;

  /** The values that a function yields, as its result. */
  record Yield(LuaValues values) {}

  Arguments(State state) {
    this.state = state;
    this.thread = state.vm.thread();
    this.base = state.vm.base();
    this.count = thread.top - base;
  }

  /** Returns the state that made the call. */
  public Lua lua() {
    return state.lua;
  }

  /** Returns an exception to throw, which Lua sees as {@code bad argument #n to 'f' (problem)}. */
  public LuaException error(int position, String problem) {
    return LuaException.badArgument(checked(position), problem);
  }

  /**
   * Returns what a function returns in order to yield these values, as {@code coroutine.yield}
   * does. To the script, the function's results are the arguments of the next resume.
   */
  @SuppressWarnings("NamedLikeContextualKeyword") // Lua's word; callers always qualify it.
  public Object yield(@Nullable Object... values) {
    return new Yield(LuaValues.of(values));
  }

  @Override
  public int size() {
    return count;
  }

  @Override
  public @Nullable Object get(int position) {
    long value = raw(position);
    try {
      return state.toJava.value(value);
    } catch (RuntimeException | OutOfMemoryError thrown) {
      throw state.translate(thrown);
    }
  }

  @Override
  public double number(int position) {
    long value = raw(position);
    return Values.isNumber(value) ? Values.toDouble(value) : super.number(position);
  }

  @Override
  public boolean isTrue(int position) {
    return Values.isTruthy(raw(position));
  }

  /** Returns the values, or says that the call is over. */
  @Override
  public String toString() {
    return isReadable() ? super.toString() : "(the arguments of a call that is over)";
  }

  @Override
  boolean isNumber(int position) {
    return Values.isNumber(raw(position));
  }

  @Override
  @Nullable Object[] toArray() {
    raw(1);
    return state.perform(() -> state.toJava.array(thread, base, count));
  }

  @Override
  @Nullable Object convert(int position, Class<?> type) {
    long value = raw(position);
    return state.perform(() -> state.toJava.convert(value, type));
  }

  @Override
  LuaException mismatch(int position, String problem) {
    return error(position, problem);
  }

  void expire() {
    hasExpired = true;
  }

  private boolean isReadable() {
    return state.isEnteredByThisThread() && !hasExpired;
  }

  private long raw(int position) {
    if (!isReadable()) {
      throw new IllegalStateException(
          "arguments can be read only by their own function, on its thread, before it returns");
    }
    return checked(position) <= count ? thread.stack[base + position - 1] : Values.NIL;
  }
}
