package dev.jlua.vm.gc;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Headers;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.table.Metatables;
import dev.jlua.vm.heap.value.HeapExhausted;
import dev.jlua.vm.heap.value.Tracer;
import dev.jlua.vm.heap.value.Values;

/**
 * The objects that may have a {@code __gc}, oldest first, and the queue of those whose {@code __gc}
 * is due. In Lua 5.1 a userdata can get its finalizer at any time, so all of them are watched.
 *
 * <pre>
 * queue   | finalized ... [head  may run ... [ready  this cycle's, newest last ... |
 * </pre>
 */
final class Finalizers {
  private final Heap heap;
  private final LongList watched = new LongList();
  private final LongList queue = new LongList();
  private int head;
  private int ready;

  /** The queue is a root, and is marked in slices: this far. */
  private int marked;

  /** How many at the start of {@link #watched} are old; a minor cycle passes over them. */
  private int oldCount;

  private int read;
  private int written;

  Finalizers(Heap heap) {
    this.heap = heap;
  }

  void watch(long object) {
    if ((Headers.flags(heap, object) & (Headers.WATCHED | Headers.FINALIZED)) == 0) {
      if (!watched.offer(object)) {
        heap.jvmRanOut();
        throw new HeapExhausted();
      }
      Headers.change(heap, object, 0, Headers.WATCHED);
    }
  }

  /** Watches what a model does, in a copy of its heap. */
  void copyFrom(Finalizers model) {
    for (int index = 0; index < model.watched.size(); index++) {
      if (!watched.offer(model.watched.get(index))) {
        throw new HeapExhausted();
      }
    }
  }

  void startMarking(boolean isMinor) {
    oldCount = isMinor ? oldCount : 0;
    if (head > ready / 2) {
      for (int index = head; index < ready; index++) {
        queue.set(index - head, queue.get(index));
      }
      ready -= head;
      head = 0;
    }
    queue.truncate(ready);
    marked = head;
  }

  boolean isQueueMarked() {
    return Math.max(marked, head) == queue.size();
  }

  /** Marks up to {@code count} more objects of the queue. */
  void markQueue(Tracer marker, int count) {
    marked = Math.max(marked, head);
    for (int left = count; left > 0 && marked < queue.size(); left--) {
      // This cycle's are put in order on the way: the newest object is finalized first.
      int mirror = ready + queue.size() - 1 - marked;
      long object = queue.get(marked);
      if (marked >= ready && marked < mirror) {
        queue.set(marked, queue.get(mirror));
        queue.set(mirror, object);
      }
      marker.visit(queue.get(marked++));
    }
  }

  void startSeparating() {
    read = oldCount;
    written = oldCount;
  }

  /**
   * Moves some objects of the dead colour off the list, and says whether that was the last. One
   * that the queue has no room for stays, as all do if the cycle {@code hidesDeaths}, and {@code
   * marker} keeps it for a later cycle.
   */
  boolean separate(int deadWhite, int count, Tracer marker, boolean hidesDeaths) {
    int end = (int) Math.min(watched.size(), (long) read + count);
    while (read < end) {
      long object = watched.get(read++);
      int flags = Headers.flags(heap, object);
      if ((flags & deadWhite) != 0) {
        if (!hidesDeaths && retire(object)) {
          continue;
        }
        marker.visit(object);
      }
      oldCount += oldCount == written && (flags & Headers.BLACK) != 0 ? 1 : 0;
      watched.set(written++, object);
    }
    if (read < watched.size()) {
      return false;
    }
    watched.truncate(written);
    return true;
  }

  private boolean retire(long object) {
    if (Metatables.handler(heap, object, Metatables.GC) != NIL && !queue.offer(object)) {
      return false;
    }
    Headers.change(heap, object, Headers.WATCHED, Headers.FINALIZED);
    return true;
  }

  /** Lets this cycle's finalizers run: what they need is marked, and weak tables are cleared. */
  void release() {
    ready = queue.size();
  }

  /** Makes every finalizer due, because the state is closing. */
  void retireAll() {
    while (!watched.isEmpty()) {
      retire(watched.pop());
    }
    oldCount = 0;
    release();
  }

  int dueCount() {
    return ready - head;
  }

  long takeDue() {
    long object = queue.get(head++);
    if (Values.isTable(object)) {
      // Giving a table its metatable again asks for another finalization.
      Headers.change(heap, object, Headers.FINALIZED, 0);
    }
    return object;
  }

  void traceDue(Tracer tracer) {
    for (int index = head; index < ready; index++) {
      tracer.visit(queue.get(index));
    }
  }

  void starve() {
    queue.starve();
  }
}
