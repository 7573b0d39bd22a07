package dev.jlua.vm.gc;

import dev.jlua.vm.heap.value.Tracer;

/**
 * The values of ephemeron tables that wait for their keys to be marked. Each is handed over once,
 * when its key is traced, so a chain of any length and order takes linear time.
 *
 * <p>This is a hash table that grows by one bucket for each entry, so it never stalls to rehash.
 * Record {@code n} holds both entry {@code n} and the head of bucket {@code n}.
 */
final class Ephemerons {
  private static final int KEY = 0;
  private static final int VALUE = 1;
  private static final int NEXT = 2;
  private static final int HEAD = 3;
  private static final int RECORD = 4;
  private static final long NONE = -1;

  private final LongList records = new LongList();

  /** Notes that a value waits for a key; false if there is no memory for that. */
  boolean await(long key, long value) {
    int record = records.size();
    if (!(records.offer(key)
        && records.offer(value)
        && records.offer(NONE)
        && records.offer(NONE))) {
      while (records.size() > record) {
        records.pop();
      }
      return false;
    }
    int bucket = record / RECORD;
    if (bucket > 0) {
      split(RECORD * (bucket - Integer.highestOneBit(bucket)));
    }
    link(record);
    return true;
  }

  /** Marks the values that waited for a key. */
  void keyMarked(long key, Tracer marker) {
    long at = records.isEmpty() ? NONE : records.get(bucket(key) + HEAD);
    for (; at != NONE; at = records.get((int) at + NEXT)) {
      if (records.get((int) at + KEY) == key) {
        marker.visit(records.get((int) at + VALUE));
      }
    }
  }

  void clear() {
    records.truncate(0);
  }

  void starve() {
    records.starve();
  }

  private int bucket(long key) {
    int count = records.size() / RECORD;
    int mask = 2 * Integer.highestOneBit(count) - 1;
    int bucket = (int) ((key * 0x9E37_79B9_7F4A_7C15L) >>> 32) & mask;
    return RECORD * (bucket < count ? bucket : bucket & (mask >>> 1));
  }

  private void link(int record) {
    int head = bucket(records.get(record + KEY)) + HEAD;
    records.set(record + NEXT, records.get(head));
    records.set(head, record);
  }

  private void split(int bucket) {
    long at = records.get(bucket + HEAD);
    records.set(bucket + HEAD, NONE);
    while (at != NONE) {
      int record = (int) at;
      at = records.get(record + NEXT);
      link(record);
    }
  }
}
