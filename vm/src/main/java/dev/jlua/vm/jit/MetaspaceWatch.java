package dev.jlua.vm.jit;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryUsage;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Ends compiling, for all states and for good, before our classes fill a JVM whose metaspace has a
 * limit. A JVM that has once run out collects in full at every new class, refuses the host's own
 * classes, and stops optimizing.
 */
final class MetaspaceWatch {
  /** Loading the management beans takes 20 ms, which a script with few hot functions is spared. */
  private static final int UNWATCHED_CLASSES = 128;

  private static final int CLASSES_PER_LOOK = 8;
  private static final long MAX_HEADROOM = 16 << 20;

  static final MetaspaceWatch SHARED = new MetaspaceWatch();

  private volatile boolean isFull;
  private int classes;
  private @Nullable List<MemoryPoolMXBean> limitedPools;

  private MetaspaceWatch() {}

  boolean isFull() {
    return isFull;
  }

  /** Says whether one more class may be defined. */
  synchronized boolean admitsClass() {
    classes++;
    if (!isFull && classes > UNWATCHED_CLASSES && classes % CLASSES_PER_LOOK == 0 && lacksRoom(2)) {
      // Only a collection unloads the classes of dead functions. It must free enough to be rare.
      System.gc();
      isFull = lacksRoom(3);
    }
    return !isFull;
  }

  /** Takes note of why the JVM refused a class. */
  void refused(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      String message = cause instanceof OutOfMemoryError ? cause.getMessage() : null;
      if (message != null && (message.contains("Metaspace") || message.contains("class space"))) {
        isFull = true;
      }
    }
  }

  /** Whether some pool has less free than so many halves of its headroom. */
  private boolean lacksRoom(int halves) {
    for (MemoryPoolMXBean pool : limitedPools()) {
      MemoryUsage usage = pool.getUsage();
      long headroom = Math.min(MAX_HEADROOM, usage.getMax() * 3 / 10);
      if (usage.getMax() - usage.getUsed() < headroom * halves / 2) {
        return true;
      }
    }
    return false;
  }

  private List<MemoryPoolMXBean> limitedPools() {
    if (limitedPools == null) {
      limitedPools = new ArrayList<>();
      for (MemoryPoolMXBean pool : ManagementFactory.getMemoryPoolMXBeans()) {
        String name = pool.getName();
        boolean holdsClasses = name.equals("Metaspace") || name.equals("Compressed Class Space");
        if (holdsClasses && pool.getUsage().getMax() > 0) {
          limitedPools.add(pool);
        }
      }
    }
    return limitedPools;
  }
}
