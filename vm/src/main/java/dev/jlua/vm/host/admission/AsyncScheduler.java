package dev.jlua.vm.host.admission;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Knows a state's unfinished asynchronous calls, and lets them take their turns one at a time. */
public final class AsyncScheduler<C extends TurnTaker> {
  /** A stopped script leaves within microseconds, unless a Java function of its own is blocked. */
  private static final long PATIENCE_NANOSECONDS = TimeUnit.SECONDS.toNanos(10);

  private static final long POLL_NANOSECONDS = 100_000;

  private final ReentrantLock turn = new ReentrantLock();
  private final Set<C> unfinished = new LinkedHashSet<>();

  /** The innermost call that is taking a turn. */
  private volatile @Nullable C running;

  public synchronized void add(C call) {
    unfinished.add(call);
  }

  public synchronized void remove(C call) {
    unfinished.remove(call);
  }

  private synchronized List<C> list() {
    return new ArrayList<>(unfinished);
  }

  /** Ends every unfinished call with a message, and says whether there was one. */
  public boolean stopAll(String message) {
    List<C> calls = list();
    // All are marked before any ends, since the host's code that then runs may wake another.
    for (C call : calls) {
      call.requestStop(message);
    }
    for (C call : calls) {
      call.endIfIdle();
    }
    return !calls.isEmpty();
  }

  /** Waits for the turns of other threads, and returns the call that this one runs inside. */
  public @Nullable C beginTurn(C call) {
    turn.lock();
    C outer = running;
    running = call;
    return outer;
  }

  public void endTurn(@Nullable C outer) {
    running = outer;
    turn.unlock();
  }

  /** Keeps further turns from starting, if none is running or it ends soon after a stop. */
  public boolean holdTurns(String message) {
    if (turn.tryLock()) {
      return true;
    }
    stopAll(message);
    long start = System.nanoTime();
    while (!turn.tryLock()) {
      if (!waitALittle(start)) {
        return false;
      }
    }
    return true;
  }

  public void releaseTurns() {
    turn.unlock();
  }

  /**
   * Waits for a script that has been told to stop. A cancelled future is done at once, and its
   * owner may rightly think that the state is free.
   */
  public void awaitAbandonedTurn() {
    long start = System.nanoTime();
    boolean mayWait = !turn.isHeldByCurrentThread();
    while (mayWait && isTurnAbandoned()) {
      mayWait = waitALittle(start);
    }
  }

  private boolean isTurnAbandoned() {
    C call = running;
    return call != null && call.isAbandoned();
  }

  private static boolean waitALittle(long start) {
    LockSupport.parkNanos(POLL_NANOSECONDS);
    return System.nanoTime() - start < PATIENCE_NANOSECONDS;
  }
}
