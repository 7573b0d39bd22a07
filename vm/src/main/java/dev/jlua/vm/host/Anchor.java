package dev.jlua.vm.host;

import dev.jlua.vm.heap.value.LuaType;
import dev.jlua.vm.heap.value.Values;
import java.lang.ref.Reference;
import org.jspecify.annotations.Nullable;

/**
 * Java's hold on one object of a Lua heap. The handles of an object often share one, so a script
 * that passes the same table to Java a million times costs a single entry of the state's {@link
 * AnchorTable}. The object is let go when the last of them is closed, or the JVM finds all dropped.
 */
public final class Anchor {
  long value;

  /** Null once the state or the last handle is closed, so that nothing here keeps the heap. */
  @Nullable HostState state;

  /** Whether the object is an error's value, which is copied out when its state closes. */
  boolean outlivesState;

  AnchorTable.@Nullable Entry entry;

  private long openHandles = 1;

  Anchor(HostState state, long value) {
    this.state = state;
    this.value = value;
  }

  /** Returns the object's state, or throws if that or the last handle is closed. */
  public HostState state() {
    HostState open = state;
    if (open == null) {
      throw closed();
    }
    return open;
  }

  private synchronized IllegalStateException closed() {
    return openHandles == 0
        ? closedHandle(type())
        : new IllegalStateException("the Lua state of this " + type().luaName() + " is closed");
  }

  public static IllegalStateException closedHandle(LuaType type) {
    return new IllegalStateException("this " + type.luaName() + " handle is closed");
  }

  public boolean isStateClosed() {
    return state == null;
  }

  public boolean isIn(HostState other) {
    return state == other;
  }

  public LuaType type() {
    return Values.type(value);
  }

  /** Whether both hold one object of an open state. */
  public boolean holdsSameAs(Anchor other) {
    return value == other.value && state != null && state == other.state;
  }

  /** Returns a number that the anchors of one object share. */
  public int objectHash() {
    return Long.hashCode(value * 0x9E37_79B9_7F4A_7C15L);
  }

  /** Returns what the host has put into this userdata, or null. It is for a new handle. */
  public @Nullable Object payload() {
    return state().objects.payloadOf(value);
  }

  /** Puts the object on the stack of a state that this thread has entered, and returns it. */
  long pushOnto(HostState entered) {
    if (state() != entered) {
      throw new IllegalArgumentException(
          "this " + type().luaName() + " belongs to another Lua state");
    }
    try {
      entered.vm.push(value);
      return value;
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  /** Counts one more handle, unless the last one has been closed. */
  synchronized boolean share() {
    if (openHandles == 0) {
      return false;
    }
    openHandles++;
    return true;
  }

  /** Says that a handle has been closed. Any thread may call it, once for each handle. */
  public synchronized void letGo() {
    HostState owner = state;
    AnchorTable.Entry own = entry;
    openHandles--;
    if (owner == null || own == null) {
      return;
    }
    if (openHandles > 0) {
      owner.anchors.noteSharing();
      return;
    }
    state = null;
    if (owner.isEnteredByThisThread()) {
      owner.anchors.release(own);
    } else {
      own.enqueue();
    }
  }
}
