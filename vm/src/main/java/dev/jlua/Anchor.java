package dev.jlua;

import org.jspecify.annotations.Nullable;

/**
 * Java's hold on one object of a Lua heap. The handles of an object often share one, so a script
 * that passes the same table to Java a million times costs a single entry of the state's {@link
 * Handles}. The object is let go when the last of them is closed, or the JVM finds all dropped.
 */
final class Anchor {
  long value;

  /** Null once the state is closed, so that a handle does not keep its heap. */
  @Nullable State state;

  /** Whether the object is an error's value, which is copied out when its state closes. */
  boolean outlivesState;

  Handles.@Nullable Entry entry;

  private long openHandles = 1;

  Anchor(State state, long value) {
    this.state = state;
    this.value = value;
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
  synchronized void letGo() {
    State owner = state;
    Handles.Entry own = entry;
    openHandles--;
    if (owner == null || own == null) {
      return;
    }
    if (openHandles > 0) {
      owner.handles.noteSharing();
    } else if (owner.isEnteredByThisThread()) {
      owner.handles.release(own);
    } else {
      own.enqueue();
    }
  }
}
