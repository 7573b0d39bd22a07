package dev.jlua.vm.host.admission;

import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Admits one thread at a time to a state, and holds a request to stop that thread's call. */
public final class Door {
  private static final int FREE = 0;
  private static final int ENTERED = 1;
  private static final int INTERRUPTED = 2;
  private static final int CLOSED = 3;

  private final AtomicInteger position = new AtomicInteger(FREE);

  /** Needs no fence: a thread finds itself here only if it wrote that itself. */
  private @Nullable Thread owner;

  public boolean isEnteredByThisThread() {
    return owner == Thread.currentThread();
  }

  public boolean tryEnter() {
    if (!position.compareAndSet(FREE, ENTERED)) {
      return false;
    }
    owner = Thread.currentThread();
    return true;
  }

  public void leave() {
    owner = null;
    position.lazySet(FREE);
  }

  /** Leaves, and admits nobody again. */
  public void close() {
    owner = null;
    position.set(CLOSED);
  }

  public boolean isClosed() {
    return position.get() == CLOSED;
  }

  /** The request is a position of the door, so it ends with the call that it was meant for. */
  public boolean interrupt() {
    return position.compareAndSet(ENTERED, INTERRUPTED) || isInterrupted();
  }

  public boolean isInterrupted() {
    return position.get() == INTERRUPTED;
  }

  /** Returns the exception for any use of a state that has been closed. */
  public static IllegalStateException closed() {
    return new IllegalStateException("this Lua state is closed");
  }

  /** Says why a thread was not admitted. */
  public IllegalStateException refusal() {
    Thread other = owner;
    return isClosed()
        ? closed()
        : new IllegalStateException(
            "this Lua state is in use by "
                + (other == null ? "another thread" : "the thread '" + other.getName() + "'")
                + "; a state admits one thread at a time");
  }
}
