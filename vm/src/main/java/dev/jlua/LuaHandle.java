package dev.jlua;

import dev.jlua.vm.heap.value.LuaType;
import dev.jlua.vm.host.Anchor;
import dev.jlua.vm.host.HostState;
import org.jspecify.annotations.Nullable;

/**
 * Java's hold on an object in a Lua heap. The object lives at least until the handle is closed, or
 * until the JVM finds that the handle has been dropped. You need not close a handle, but closing it
 * lets the collector free the object sooner.
 *
 * <p>Use of a closed handle throws {@code IllegalStateException}; passing one to another state
 * throws {@code IllegalArgumentException}.
 */
public abstract sealed class LuaHandle implements AutoCloseable
    permits LuaTable, LuaFunction, LuaCoroutine, LuaUserdata {
  private final LuaType type;
  private final int firstHash;

  /** Null once this is closed. */
  private @Nullable Anchor anchor;

  LuaHandle(Anchor anchor) {
    this.anchor = anchor;
    this.type = anchor.type();
    this.firstHash = anchor.objectHash();
  }

  /** Lets the object go. Any thread may call this, at any time and more than once. */
  @Override
  public final void close() {
    Anchor held = anchor;
    if (held != null && !held.isStateClosed()) {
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
    return other == this || (own != null && theirs != null && own.holdsSameAs(theirs));
  }

  @Override
  public final int hashCode() {
    Anchor held = anchor;
    return held == null ? firstHash : held.objectHash();
  }

  /** Returns the object's type and a number that equal handles share. It runs no Lua code. */
  @Override
  public final String toString() {
    return type.luaName() + ": " + Integer.toHexString(hashCode());
  }

  final boolean belongsTo(HostState state) {
    Anchor held = anchor;
    return held != null && held.isIn(state);
  }

  final Anchor anchor() {
    Anchor held = anchor;
    if (held == null) {
      throw Anchor.closedHandle(type);
    }
    return held;
  }
}
