package dev.jlua.vm.gc;

/**
 * Tells when the JVM is filling up while a host puts its objects in the heap. A userdata of a
 * hundred bytes can hold a buffer of a megabyte, so the books alone would never call for a cycle.
 *
 * <p>The JVM's growth may be anybody's. So a cycle is asked for only when the JVM is a quarter full
 * and has grown by a quarter of the room that is left. Until the JVM is nearly full, it must also
 * have grown by many times our own heap, which keeps the cycles cheap.
 */
final class JvmPressure {
  private static final long JVM_BYTES = Runtime.getRuntime().maxMemory();

  /** Asking the JVM takes a lock, so small objects are let through in batches of up to this. */
  private static final int MAX_INTERVAL = 16;

  private static final int GROWTH_PER_HEAP = 8;

  /** The most work for one object, as bytes allocated, so that no step is long. */
  private static final long MAX_OWED_BYTES = 4 << 20;

  private int interval = 1;
  private int untilLook = 1;
  private long lastUsed = JVM_BYTES;
  private long grown;
  private long lastCycle;

  /** Counts one object, and returns how many bytes' worth of work the collector should do now. */
  long owedBytes(long heapBytes, long cycles) {
    if (--untilLook > 0) {
      return 0;
    }
    Runtime runtime = Runtime.getRuntime();
    long used = runtime.totalMemory() - runtime.freeMemory();
    long growth = Math.max(0, used - lastUsed);
    lastUsed = used;
    interval = growth > JVM_BYTES / 256 ? 1 : Math.min(MAX_INTERVAL, interval + 1);
    untilLook = interval;
    grown = (cycles == lastCycle ? grown : 0) + growth;
    lastCycle = cycles;

    long free = JVM_BYTES - used;
    boolean isWorthIt = grown > GROWTH_PER_HEAP * heapBytes || free < JVM_BYTES / 8;
    boolean isDue = used > JVM_BYTES / 4 && grown > free / 4 && isWorthIt;
    return isDue ? Math.min(MAX_OWED_BYTES, 4 * growth) : 0;
  }
}
