package dev.jlua.vm.host;

import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.host.convert.Mismatch;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/**
 * The arguments of a running {@link HostFunction}: a view of the Lua stack, counted from 1. It is
 * good only on the function's thread, until that returns.
 */
public record HostCall(HostState state, LuaThread thread, int base, int count) {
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
    return state.perform(() -> state.toJava.array(thread, base, count));
  }

  /** Returns an argument as a type, or throws {@link Mismatch}. */
  public @Nullable Object convert(int position, Type type) {
    long value = raw(position);
    return state.perform(() -> state.toJava.convert(value, type));
  }

  private long raw(int position) {
    return position <= count ? thread.stack[base + position - 1] : Values.NIL;
  }
}
