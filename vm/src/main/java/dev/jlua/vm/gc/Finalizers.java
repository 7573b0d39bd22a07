package dev.jlua.vm.gc;

import static dev.jlua.vm.heap.Values.NIL;

import dev.jlua.vm.heap.Headers;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Metatables;
import dev.jlua.vm.heap.Tracer;

/**
 * The objects that may have a {@code __gc}, oldest first, and those whose {@code __gc} is due. In
 * Lua 5.1 a userdata can get its finalizer at any time, so all of them are watched.
 */
final class Finalizers {
  private final Heap heap;
  private final LongList watched = new LongList();

  /** Run from the end, so the newest object goes first. */
  private final LongList due = new LongList();

  /** How many at the start of {@link #watched} are old; a minor cycle passes over them. */
  private int oldCount;

  private int read;
  private int written;
  private int marked;

  Finalizers(Heap heap) {
    this.heap = heap;
  }

  void watch(long object) {
    if ((Headers.flags(heap, object) & Headers.WATCHED) == 0) {
      watched.push(object);
      Headers.change(heap, object, Headers.FINALIZED, Headers.WATCHED);
    }
  }

  /** No object is old any more. */
  void forgetAges() {
    oldCount = 0;
  }

  void startSeparating() {
    read = oldCount;
    written = oldCount;
    marked = due.size();
  }

  /** Moves some objects of the dead colour off the list, and says whether that was the last. */
  boolean separate(int deadWhite, int count) {
    int end = (int) Math.min(watched.size(), (long) read + count);
    while (read < end) {
      long object = watched.get(read++);
      int flags = Headers.flags(heap, object);
      if ((flags & deadWhite) != 0) {
        retire(object);
      } else {
        oldCount += oldCount == written && (flags & Headers.BLACK) != 0 ? 1 : 0;
        watched.set(written++, object);
      }
    }
    if (read < watched.size()) {
      return false;
    }
    watched.truncate(written);
    return true;
  }

  private void retire(long object) {
    boolean hasFinalizer = heap.metatables().handler(object, Metatables.GC) != NIL;
    Headers.change(heap, object, Headers.WATCHED, Headers.FINALIZED);
    if (hasFinalizer) {
      due.push(object);
    }
  }

  /** Marks some of the objects that have just come due, and says whether that was the last. */
  boolean resurrect(Tracer marker, int count) {
    int end = (int) Math.min(due.size(), (long) marked + count);
    while (marked < end) {
      marker.visit(due.get(marked++));
    }
    return marked == due.size();
  }

  /** Makes every finalizer due, because the state is closing. */
  void retireAll() {
    for (int index = 0; index < watched.size(); index++) {
      retire(watched.get(index));
    }
    watched.truncate(0);
    oldCount = 0;
  }

  int dueCount() {
    return due.size();
  }

  long takeDue() {
    long object = due.pop();
    if (due.isEmpty()) {
      due.truncate(0);
    }
    return object;
  }

  void traceDue(Tracer tracer) {
    for (int index = 0; index < due.size(); index++) {
      tracer.visit(due.get(index));
    }
  }
}
