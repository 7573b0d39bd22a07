package dev.jlua.vm.gc;

import dev.jlua.vm.heap.Headers;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.function.Threads;
import dev.jlua.vm.heap.function.Upvalues;
import dev.jlua.vm.heap.table.TableTracing;
import dev.jlua.vm.heap.value.Kind;
import dev.jlua.vm.heap.value.Tracer;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.heap.walk.ObjectWalker;

/**
 * Walks the heap and checks the collector's rules: no live object refers to a freed or condemned
 * one, the invariant holds, and no gray object has been forgotten.
 */
final class HeapVerifier {
  private final Heap heap;
  private final Cycle cycle;
  private final int condemning;
  private final Tracer edges = this::checkEdge;
  private long holder = Values.NIL;
  private boolean mayHoldWhite = true;
  private boolean mayHoldDead;
  private long grayCount;

  HeapVerifier(Heap heap, Cycle cycle) {
    this.heap = heap;
    this.cycle = cycle;
    this.condemning = cycle.condemningFlags();
  }

  void verify() {
    cycle.traceRoots(edges);
    ObjectWalker.forEachObject(heap, this::checkObject);
    if (cycle.phase() != Phase.WHITEN && grayCount > cycle.queuedGrayCount()) {
      throw new IllegalStateException(
          "heap fault in " + cycle.phase() + ": a gray object is in no list");
    }
  }

  private void checkObject(long object) {
    int flags = Headers.flags(heap, object);
    grayCount += (flags & (Headers.WHITES | Headers.BLACK)) == 0 ? 1 : 0;
    if ((flags & condemning) != 0) {
      return;
    }
    holder = object;
    mayHoldDead = Values.isTable(object) && TableTracing.isGuarded(heap, object);
    if (cycle.phase() == Phase.PAUSE && (mayHoldDead || (flags & Headers.REVIVED) != 0)) {
      fail("still bears a mark of the last cycle");
    }
    mayHoldWhite =
        (flags & Headers.BLACK) == 0
            || !cycle.keepsInvariant()
            || mayHoldDead
            || cycle.marker.isBeingSliced(object)
            || isWrittenWithoutBarriers(object);
    ObjectWalker.trace(heap, object, edges);
    if (cycle.marker.isBeingSliced(object) && Values.isTable(object) && !mayHoldDead) {
      mayHoldWhite = false;
      int traced = Math.min(cycle.marker.slicedSlots(), TableTracing.slotCount(heap, object));
      TableTracing.traceEntries(heap, object, 0, traced, this::checkEntry);
    }
  }

  private boolean isWrittenWithoutBarriers(long object) {
    if (Values.isThread(object)) {
      LuaThread.Status status = Threads.of(heap, object).status();
      return status == LuaThread.Status.RUNNING || status == LuaThread.Status.NORMAL;
    }
    if (Headers.kind(heap, object) != Kind.UPVALUE || !Upvalues.isOpen(heap, object)) {
      return false;
    }
    long thread = Upvalues.thread(heap, object).reference();
    boolean isGray = (Headers.flags(heap, thread) & (Headers.WHITES | Headers.BLACK)) == 0;
    return isWrittenWithoutBarriers(thread)
        || (isGray && Threads.of(heap, thread).openCount > Threads.FEW_UPVALUES);
  }

  private void checkEntry(long key, long value) {
    checkEdge(key);
    checkEdge(value);
  }

  private void checkEdge(long value) {
    if (value > Values.NIL) {
      fail("holds a word that is no value");
    }
    if (!Values.isReference(value)) {
      return;
    }
    if (!ObjectWalker.isAllocated(heap, value)) {
      fail("refers to freed memory");
    }
    int flags = Headers.flags(heap, value);
    if ((flags & condemning) != 0 && !mayHoldDead) {
      fail("refers to a dead " + Headers.kind(heap, value));
    }
    if ((flags & Headers.WHITES) != 0 && !mayHoldWhite) {
      fail("is black and refers to a white " + Headers.kind(heap, value));
    }
  }

  private void fail(String fault) {
    String who = holder == Values.NIL ? "a root" : "a " + Headers.kind(heap, holder);
    throw new IllegalStateException("heap fault in " + cycle.phase() + ": " + who + " " + fault);
  }
}
