package dev.jlua.modules.system;

import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.ArgumentCheck;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * The end of a wait. A script waits in slices, so that a time-out, an interrupt or Ctrl-C reaches
 * it.
 */
public final class Deadline {
  private static final long SLICE_NANOS = 20_000_000;
  private static final double MAX_NANOS = 0x1p62;

  private final Vm vm;
  private final long end;

  /** A negative number of seconds means no end. */
  public Deadline(Vm vm, double seconds) {
    this.vm = vm;
    this.end =
        System.nanoTime() + (long) (seconds < 0 ? MAX_NANOS : Math.min(seconds * 1e9, MAX_NANOS));
  }

  /** Returns how many nanoseconds to wait next; 0 once the time is up. It may stop the script. */
  public long nextSlice() {
    vm.safepoints.checkStops();
    vm.safepoints.raisePending();
    return Math.max(0, Math.min(SLICE_NANOS, end - System.nanoTime()));
  }

  /** Is a Lua function that sleeps for as many seconds as its argument says. */
  public static int sleepForArgument(Vm vm) {
    new Deadline(vm, Math.max(0, ArgumentCheck.number(vm, 1))).sleep();
    return 0;
  }

  public void sleep() {
    for (long slice; (slice = nextSlice()) > 0; ) {
      LockSupport.parkNanos(slice);
    }
  }

  /** Returns the seconds since 1970, to the microsecond. */
  public static double now() {
    Instant now = Instant.now().truncatedTo(ChronoUnit.MICROS);
    return (double) now.getEpochSecond() + now.getNano() / 1e9;
  }
}
