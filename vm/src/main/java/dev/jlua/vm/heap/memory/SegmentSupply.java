package dev.jlua.vm.heap.memory;

import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Deals with the JVM's own heap, for a state that has grown large. Nothing here can be seen from
 * Lua but in timing.
 *
 * <p>A full segment takes the JVM from 1 ms to fault in and zero, and 15 ms on some virtual
 * machines, so a short-lived thread makes the next one ahead of need. A program that allocates
 * faster than that waits a little for each page, not long for the segment. And a state that fills a
 * good part of the JVM holds a reserve, which it lets go when the JVM runs out, so that there is
 * room to raise the error.
 */
public final class SegmentSupply extends Copyable {
  private static final long JVM_BYTES = Runtime.getRuntime().maxMemory();
  private static final long RESERVE_FROM_BYTES = JVM_BYTES / 8;

  /** G1 frees whole regions only, and sizes them at a 2048th of its heap, from 1 to 32 MB. */
  static final int REGION_BYTES =
      (int) Math.min(32 << 20, Math.max(1 << 20, Long.highestOneBit(JVM_BYTES / 2048 - 1) << 1));

  private static final int RESERVE_BYTES = REGION_BYTES - 64;

  private static final long WAIT_NANOS = 150_000;

  /** One array being made. */
  private static final class Order implements Runnable {
    final Class<?> element;
    final int length;
    volatile @Nullable Object array;
    volatile boolean isDone;

    Order(Class<?> element, int length) {
      this.element = element;
      this.length = length;
    }

    @Override
    public void run() {
      try {
        array = Array.newInstance(element, length);
      } catch (OutOfMemoryError jvmIsFull) {
        // The state finds that out for itself, if it comes to need the array.
      }
      isDone = true;
    }
  }

  /** At most one for each type of element: segments, slabs and the buckets of strings. */
  private @Nullable Order[] orders = new Order[3];

  private byte @Nullable [] reserve;
  private boolean mayStartThreads = true;

  private static int slotOf(Class<?> element) {
    return element == long.class ? 0 : element == byte.class ? 1 : 2;
  }

  /** Starts making an array, unless one is on its way or the JVM may be getting full. */
  public void prepare(Class<?> element, int length) {
    if (orders[slotOf(element)] != null || !mayStartThreads) {
      return;
    }
    Runtime runtime = Runtime.getRuntime();
    if (runtime.totalMemory() - runtime.freeMemory() > JVM_BYTES / 4 * 3) {
      return;
    }
    try {
      Order order = new Order(element, length);
      Thread maker = new Thread(null, order, "jlua-segment", 0, false);
      maker.setDaemon(true);
      maker.start();
      orders[slotOf(element)] = order;
    } catch (OutOfMemoryError | SecurityException refused) {
      mayStartThreads = false;
    }
  }

  /** Gives an array that is on its way a moment to arrive. */
  void waitALittle(Class<?> element) {
    Order order = orders[slotOf(element)];
    if (order != null && !order.isDone) {
      LockSupport.parkNanos(WAIT_NANOS);
    }
  }

  /** Returns a new array: the prepared one if it is ready. This never waits for another thread. */
  public Object take(Class<?> element, int length) {
    Order order = orders[slotOf(element)];
    Object array = order == null || order.length != length ? null : order.array;
    if (order != null && (array != null || order.isDone || order.length != length)) {
      cancel(element);
    }
    return array != null ? array : Array.newInstance(element, length);
  }

  void cancel(Class<?> element) {
    orders[slotOf(element)] = null;
  }

  void cancelAll() {
    Arrays.fill(orders, null);
  }

  void keepReserve(long bytesInUse) {
    if (reserve == null && bytesInUse > RESERVE_FROM_BYTES) {
      reserve = new byte[RESERVE_BYTES];
    }
  }

  void dropNeedlessReserve(long bytesInUse) {
    if (bytesInUse < RESERVE_FROM_BYTES / 4) {
      reserve = null;
    }
  }

  public void releaseReserve() {
    reserve = null;
    cancelAll();
  }
}
