package dev.jlua.vm.library.system;

/**
 * The processor time of the threads that run one state. It never goes back.
 *
 * <p>Nobody notes when a state changes thread. So between readings on two threads the clock
 * advances by all that both may have used, but by no more than the time that has passed.
 */
public final class StateClock {
  private static final long NO_THREAD = -1;

  private double total;

  /** The latest reading: its thread, that thread's processor time, and the wall clock. */
  private long thread = NO_THREAD;

  private double threadSeconds;
  private long wallNanoseconds;

  /** The time in seconds. */
  public double seconds() {
    long current = Thread.currentThread().getId();
    double seconds = CpuClock.seconds();
    long now = System.nanoTime();
    if (thread == current || thread == NO_THREAD) {
      total += seconds - threadSeconds;
    } else {
      double passed = (double) (now - wallNanoseconds) / 1e9;
      double earlier = CpuClock.secondsOf(thread);
      total += earlier < 0 ? passed : Math.min(passed, earlier - threadSeconds + seconds);
    }
    thread = current;
    threadSeconds = seconds;
    wallNanoseconds = now;
    return total;
  }
}
