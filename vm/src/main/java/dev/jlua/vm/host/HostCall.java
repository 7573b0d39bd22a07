package dev.jlua.vm.host;

import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.host.convert.Mismatch;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/** The arguments of a running {@link HostFunction}: a view of the Lua stack, counted from 1. */
public final class HostCall {
  private final HostState state;
  private final LuaThread thread;
  private final int base;
  private final int count;

  /** Null once the function has returned. */
  private @Nullable Thread caller = Thread.currentThread();

  HostCall(HostState state) {
    this.state = state;
    this.thread = state.vm.thread();
    this.base = state.vm.base();
    this.count = thread.top - base;
  }

  public int size() {
    return count;
  }

  /** Returns an argument in its natural form. */
  public @Nullable Object get(int position) {
    long value = raw(position);
    try {
      return state.toJava.value(value);
    } catch (RuntimeException | OutOfMemoryError thrown) {
      throw state.translate(thrown);
    }
  }

  public boolean isNumber(int position) {
    return Values.isNumber(raw(position));
  }

  /** Returns an argument that is a number, or NaN for any other. */
  public double numberOrNan(int position) {
    long value = raw(position);
    return Values.isNumber(value) ? Values.toDouble(value) : Double.NaN;
  }

  public boolean isTrue(int position) {
    return Values.isTruthy(raw(position));
  }

  public @Nullable Object[] toArray() {
    raw(1);
    return state.perform(() -> state.toJava.array(thread, base, count));
  }

  /** Returns an argument as a type, or throws {@link Mismatch}. */
  public @Nullable Object convert(int position, Type type) {
    long value = raw(position);
    return state.perform(() -> state.toJava.convert(value, type));
  }

  /** Whether the function is still running, and on this thread. */
  public boolean isReadable() {
    return caller == Thread.currentThread();
  }

  void expire() {
    caller = null;
  }

  private long raw(int position) {
    if (!isReadable()) {
      throw new IllegalStateException(
          "arguments can be read only by their own function, on its thread, before it returns");
    }
    return position <= count ? thread.stack[base + position - 1] : Values.NIL;
  }
}
