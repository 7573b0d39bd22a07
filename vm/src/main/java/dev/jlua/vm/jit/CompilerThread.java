package dev.jlua.vm.jit;

import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * Compiles beside the running Lua code, for all states, so that a script neither waits for the
 * compiler to load nor stalls for it. The thread ends when it has been idle for a moment.
 */
final class CompilerThread implements Runnable {
  private static final int MAX_WAITING = 64;
  private static final long IDLE_MILLISECONDS = 1000;

  static final CompilerThread SHARED = new CompilerThread();

  private final ArrayDeque<Compilation> waiting = new ArrayDeque<>();
  private boolean isRunning;

  private CompilerThread() {}

  synchronized boolean isBusy() {
    return waiting.size() >= MAX_WAITING;
  }

  /** Starts a compilation; where the JVM allows no thread, it is done here and now. */
  void submit(Compilation compilation) {
    if (!enqueue(compilation)) {
      compilation.run();
    }
  }

  private synchronized boolean enqueue(Compilation compilation) {
    if (!isRunning) {
      try {
        Thread thread = new Thread(null, this, "jlua compiler", 0, false);
        thread.setDaemon(true);
        // Else it would hold the class loader of whichever application started it.
        thread.setContextClassLoader(null);
        thread.start();
      } catch (SecurityException | OutOfMemoryError noThread) {
        return false;
      }
      isRunning = true;
    }
    waiting.add(compilation);
    notifyAll();
    return true;
  }

  @Override
  public void run() {
    while (runNext()) {
      // Each compilation is a call of its own, so that an idle thread holds on to no state.
    }
  }

  private boolean runNext() {
    Compilation next = take();
    if (next != null) {
      next.run();
    }
    return next != null;
  }

  @SuppressWarnings("WaitNotInLoop") // Waking early only ends the thread early.
  private synchronized @Nullable Compilation take() {
    if (waiting.isEmpty()) {
      try {
        wait(IDLE_MILLISECONDS);
      } catch (InterruptedException stopWaiting) {
        // What is waiting is still compiled.
      }
    }
    isRunning = !waiting.isEmpty();
    return waiting.poll();
  }
}
