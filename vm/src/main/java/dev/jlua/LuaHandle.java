package dev.jlua;

import dev.jlua.vm.heap.Values;
import java.lang.ref.Reference;
import org.jspecify.annotations.Nullable;

/**
 * Java's hold on an object in a Lua heap. The object lives at least until the handle is closed, or
 * until the JVM finds that the handle has been dropped. Closing is optional, but prompt.
 *
 * <p>Use of a closed handle throws {@code IllegalStateException}; passing one to another state
 * throws {@code IllegalArgumentException}.
 */
public abstract sealed class LuaHandle implements AutoCloseable
    permits LuaTable, LuaFunction, LuaCoroutine, LuaUserdata {
  private final long value;
  private final Handles.Slot slot;

  @SuppressWarnings("this-escape") // The slot only refers to this, weakly.
  LuaHandle(State state, long value) {
    this.value = value;
    this.slot = state.handles.add(this, value);
  }

  /** Lets the object go. Any thread may call this, at any time and more than once. */
  @Override
  public final void close() {
    slot.close();
  }

  /** Two open handles are equal if they stand for the same Lua object. */
  @Override
  public final boolean equals(@Nullable Object other) {
    return other == this
        || (other instanceof LuaHandle handle
            && handle.value == value
            && slot.state != null
            && handle.slot.state == slot.state);
  }

  @Override
  public final int hashCode() {
    return Long.hashCode(value * 0x9E37_79B9_7F4A_7C15L);
  }

  /** Returns the object's type and a number that equal handles share. It runs no Lua code. */
  @Override
  public final String toString() {
    return typeName() + ": " + Integer.toHexString(hashCode());
  }

  final String typeName() {
    return Values.type(value).luaName();
  }

  final boolean belongsTo(State state) {
    return slot.state == state;
  }

  final State state() {
    State state = slot.state;
    if (state == null) {
      throw new IllegalStateException(
          slot.isStateClosed
              ? "the Lua state of this " + typeName() + " is closed"
              : "this " + typeName() + " handle is closed");
    }
    return state;
  }

  /** Puts the object on the stack of a state that this thread has entered, and returns it. */
  final long pushOnto(State entered) {
    if (state() != entered) {
      throw new IllegalArgumentException("this " + typeName() + " belongs to another Lua state");
    }
    try {
      entered.vm.push(value);
      return value;
    } finally {
      Reference.reachabilityFence(this);
    }
  }
}
