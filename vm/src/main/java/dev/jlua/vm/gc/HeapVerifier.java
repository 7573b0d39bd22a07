package dev.jlua.vm.gc;

import dev.jlua.vm.heap.Cells;
import dev.jlua.vm.heap.Headers;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Kind;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.TableTracing;
import dev.jlua.vm.heap.Threads;
import dev.jlua.vm.heap.Tracer;
import dev.jlua.vm.heap.Upvalues;
import dev.jlua.vm.heap.Values;

/** Walks the heap and checks that no live object refers to a freed one, and the invariant. */
final class HeapVerifier {
  private final Heap heap;
  private final Collector collector;
  private final int deadWhite;
  private final Tracer edges = this::checkEdge;
  private long holder = Values.NIL;
  private boolean mayHoldWhite = true;
  private boolean mayHoldDead;

  HeapVerifier(Heap heap, Collector collector, int deadWhite) {
    this.heap = heap;
    this.collector = collector;
    this.deadWhite = deadWhite;
  }

  void verify() {
    mayHoldDead = collector.mayResurrect();
    collector.traceRoots(edges);
    Cells.forEachObject(heap, this::checkObject);
  }

  private void checkObject(long object) {
    int flags = Headers.flags(heap, object);
    if ((flags & deadWhite) != 0) {
      return;
    }
    holder = object;
    boolean isWeak = Values.isTable(object) && TableTracing.isGuarded(heap, object);
    mayHoldDead = isWeak || collector.mayResurrect();
    mayHoldWhite =
        (flags & Headers.BLACK) == 0
            || !collector.keepsInvariant()
            || mayHoldDead
            || collector.isBeingSliced(object)
            || isWrittenWithoutBarriers(object);
    Cells.trace(heap, object, edges);
  }

  private boolean isWrittenWithoutBarriers(long object) {
    if (Values.isThread(object)) {
      LuaThread.Status status = Threads.of(heap, object).status;
      return status == LuaThread.Status.RUNNING || status == LuaThread.Status.NORMAL;
    }
    return Headers.kind(heap, object) == Kind.UPVALUE
        && Upvalues.isOpen(heap, object)
        && isWrittenWithoutBarriers(Upvalues.thread(heap, object).reference());
  }

  private void checkEdge(long value) {
    if (value > Values.NIL) {
      fail("holds a word that is no value");
    }
    if (!Values.isReference(value)) {
      return;
    }
    if (!Cells.isAllocated(heap, value)) {
      fail("refers to freed memory");
    }
    int flags = Headers.flags(heap, value);
    if ((flags & deadWhite) != 0 && !mayHoldDead) {
      fail("refers to a dead " + Headers.kind(heap, value));
    }
    if ((flags & Headers.WHITES) != 0 && !mayHoldWhite) {
      fail("is black and refers to a white " + Headers.kind(heap, value));
    }
  }

  private void fail(String fault) {
    String who = holder == Values.NIL ? "a root" : "a " + Headers.kind(heap, holder);
    throw new IllegalStateException(
        "heap fault in " + collector.phase() + ": " + who + " " + fault);
  }
}
