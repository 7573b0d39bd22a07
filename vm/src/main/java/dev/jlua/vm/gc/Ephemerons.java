package dev.jlua.vm.gc;

import dev.jlua.vm.heap.Tracer;
import java.util.HashMap;
import java.util.Map;

/**
 * The values of ephemeron tables that wait for their keys to be marked. Each is handed over once,
 * when its key is traced, so a chain of any length and order takes linear time.
 */
final class Ephemerons {
  private static final int NONE = -1;

  private Map<Long, Integer> latestByKey = new HashMap<>();

  /** Pairs: a value, and where the one before it for the same key is. */
  private final LongList waiting = new LongList();

  void await(long key, long value) {
    Integer earlier = latestByKey.put(key, waiting.size());
    waiting.push(value);
    waiting.push(earlier == null ? NONE : earlier);
  }

  void keyMarked(long key, Tracer marker) {
    Integer latest = latestByKey.remove(key);
    for (int at = latest == null ? NONE : latest; at != NONE; at = (int) waiting.get(at + 1)) {
      marker.visit(waiting.get(at));
    }
  }

  void clear() {
    if (!waiting.isEmpty()) {
      latestByKey = new HashMap<>();
      waiting.truncate(0);
    }
  }
}
