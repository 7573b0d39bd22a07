package dev.jlua.vm.library.system;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import org.jspecify.annotations.Nullable;

/**
 * The processor time of the running thread. The whole process's would count the JVM's compilers and
 * collectors and every other state, and Java gives it only in hundredths of a second.
 */
public final class CpuClock {
  private static final @Nullable ThreadMXBean THREADS = threads();
  private static final long ORIGIN = System.nanoTime();

  private CpuClock() {}

  /** The time in seconds. Where the JVM cannot tell, as on a virtual thread, it is elapsed time. */
  public static double seconds() {
    long nanoseconds = THREADS == null ? -1 : THREADS.getCurrentThreadCpuTime();
    return (double) (nanoseconds < 0 ? System.nanoTime() - ORIGIN : nanoseconds) / 1e9;
  }

  /** The time of another thread. It is negative if that has ended, or the JVM cannot tell. */
  static double secondsOf(long thread) {
    return THREADS != null && THREADS.isThreadCpuTimeSupported()
        ? (double) THREADS.getThreadCpuTime(thread) / 1e9
        : -1;
  }

  private static @Nullable ThreadMXBean threads() {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    return threads.isCurrentThreadCpuTimeSupported() ? threads : null;
  }
}
