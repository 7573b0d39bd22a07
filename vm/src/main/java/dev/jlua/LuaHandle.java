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
  private final long firstValue;

  /** Null once this is closed. */
  private @Nullable Anchor anchor;

  LuaHandle(Anchor anchor) {
    this.anchor = anchor;
    this.firstValue = anchor.value;
  }

  static LuaHandle of(Anchor anchor) {
    if (Values.isTable(anchor.value)) {
      return new LuaTable(anchor);
    } else if (Values.isFunction(anchor.value)) {
      return new LuaFunction(anchor);
    }
    return Values.isThread(anchor.value) ? new LuaCoroutine(anchor) : new LuaUserdata(anchor);
  }

  /** Lets the object go. Any thread may call this, at any time and more than once. */
  @Override
  public final void close() {
    Anchor held = anchor;
    if (held != null && held.state != null) {
      synchronized (held) {
        if (anchor != null) {
          anchor = null;
          held.letGo();
        }
      }
    }
  }

  /** Two open handles are equal if they stand for the same Lua object. */
  @Override
  public final boolean equals(@Nullable Object other) {
    Anchor own = anchor;
    Anchor theirs = other instanceof LuaHandle handle ? handle.anchor : null;
    return other == this
        || (own != null
            && theirs != null
            && own.value == theirs.value
            && own.state != null
            && own.state == theirs.state);
  }

  @Override
  public final int hashCode() {
    Anchor held = anchor;
    return Long.hashCode((held == null ? firstValue : held.value) * 0x9E37_79B9_7F4A_7C15L);
  }

  /** Returns the object's type and a number that equal handles share. It runs no Lua code. */
  @Override
  public final String toString() {
    return typeName() + ": " + Integer.toHexString(hashCode());
  }

  final String typeName() {
    return Values.type(firstValue).luaName();
  }

  final boolean belongsTo(State state) {
    Anchor held = anchor;
    return held != null && held.state == state;
  }

  private Anchor anchor() {
    Anchor held = anchor;
    if (held == null) {
      throw new IllegalStateException("this " + typeName() + " handle is closed");
    }
    return held;
  }

  final State state() {
    State state = anchor().state;
    if (state == null) {
      throw new IllegalStateException("the Lua state of this " + typeName() + " is closed");
    }
    return state;
  }

  /** Puts the object on the stack of a state that this thread has entered, and returns it. */
  final long pushOnto(State entered) {
    if (state() != entered) {
      throw new IllegalArgumentException("this " + typeName() + " belongs to another Lua state");
    }
    try {
      long value = anchor().value;
      entered.vm.push(value);
      return value;
    } finally {
      Reference.reachabilityFence(this);
    }
  }
}
