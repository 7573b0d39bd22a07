package dev.jlua.vm.gc;

/** A histogram of how long the program has waited for the collector, accurate to about 6%. */
public final class Pauses {
  private static final int UNIT_BITS = 6;
  private static final int FINE_BITS = 4;
  private static final int FINE = 1 << FINE_BITS;

  /** The last bucket takes everything over about eight seconds. */
  private static final int BUCKETS = 24 * FINE;

  /** Empty until the first pause, which many a short-lived state never has. */
  private long[] counts = {};

  private long count;
  private long totalNanos;
  private long maxNanos;

  Pauses() {}

  void record(long nanoseconds) {
    if (counts.length == 0 && !start()) {
      return;
    }
    long units = nanoseconds >>> UNIT_BITS;
    int shift = Math.max(0, 63 - Long.numberOfLeadingZeros(units) - FINE_BITS);
    counts[Math.min(BUCKETS - 1, shift * FINE + (int) (units >>> shift))]++;
    count++;
    totalNanos += nanoseconds;
    maxNanos = Math.max(maxNanos, nanoseconds);
  }

  private boolean start() {
    try {
      counts = new long[BUCKETS];
      return true;
    } catch (OutOfMemoryError jvmIsFull) {
      return false;
    }
  }

  public long count() {
    return count;
  }

  public long totalNanos() {
    return totalNanos;
  }

  public long maxNanos() {
    return maxNanos;
  }

  /** Returns a time that {@code percent} of the pauses did not exceed; 0 if there were none. */
  public long percentileNanos(double percent) {
    long left = Math.max(1, (long) Math.ceil(count * percent / 100));
    for (int bucket = 0; bucket < counts.length - 1; bucket++) {
      left -= counts[bucket];
      if (left <= 0) {
        int shift = Math.max(0, bucket / FINE - 1);
        return Math.min(maxNanos, (bucket - shift * FINE + 1L) << (shift + UNIT_BITS));
      }
    }
    return maxNanos;
  }
}
