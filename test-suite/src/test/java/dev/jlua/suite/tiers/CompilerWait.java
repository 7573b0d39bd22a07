package dev.jlua.suite.tiers;

import java.io.InputStream;
import java.util.concurrent.locks.LockSupport;

/**
 * An empty standard input whose every read waits until the JVM tier's thread is idle. Without it a
 * short program would end before its compiled code is ready.
 */
final class CompilerWait extends InputStream {
  private static final String THREAD_NAME = "jlua compiler";
  private static final long PAUSE_NANOSECONDS = 200_000;

  @Override
  public int read() {
    Thread[] threads = new Thread[Thread.activeCount() + 1];
    for (int i = Thread.enumerate(threads) - 1; i >= 0; i--) {
      while (threads[i].getName().equals(THREAD_NAME) && isWorking(threads[i].getState())) {
        LockSupport.parkNanos(PAUSE_NANOSECONDS);
      }
    }
    return -1;
  }

  private static boolean isWorking(Thread.State state) {
    return state == Thread.State.RUNNABLE || state == Thread.State.BLOCKED;
  }
}
