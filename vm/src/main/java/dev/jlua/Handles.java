package dev.jlua;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.HeapExhausted;
import dev.jlua.vm.heap.Tables;
import dev.jlua.vm.heap.Values;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the objects of a state's handles alive, in a Lua table that no script can reach. So they
 * are on the heap's books, and many of them are marked in slices like any big table. A free entry
 * holds the index of the next free one.
 */
final class Handles implements Runnable {
  /** A JVM collection that we ask for is followed by a rest this many times as long. */
  private static final int REST_FACTOR = 4;

  private final State state;
  private final Heap heap;
  private final long table;
  private final ReferenceQueue<LuaHandle> dropped = new ReferenceQueue<>();
  private @Nullable Slot[] slots = new Slot[8];
  private int size;
  private int firstFree;

  /** How many handles there are, besides those of the globals, which stay alive anyway. */
  private int liveCount;

  private boolean isGrowing;

  /** Whether a handle has been made since the JVM was last asked to collect. */
  private boolean mayHaveDropped;

  private long restUntil = System.nanoTime();

  /** What is left of a handle that Java has dropped. */
  static final class Slot extends WeakReference<LuaHandle> {
    /** Null once the handle or the state is closed. */
    @Nullable State state;

    boolean isStateClosed;
    private final int index;
    private final boolean isCounted;

    Slot(LuaHandle handle, Handles handles, int index, boolean isCounted) {
      super(handle, handles.dropped);
      this.state = handles.state;
      this.index = index;
      this.isCounted = isCounted;
    }

    void close() {
      State owner = state;
      if (owner == null) {
        return;
      }
      state = null;
      if (owner.isEnteredByThisThread()) {
        owner.handles.release(this);
      } else {
        enqueue();
      }
    }
  }

  Handles(State state, Heap heap) {
    this.state = state;
    this.heap = heap;
    table = Tables.create(heap);
    heap.pin(table);
    state.vm.handleTable = table;
    heap.setLastResort(this);
  }

  Slot add(LuaHandle handle, long value) {
    releaseQueued();
    if (firstFree == 0) {
      makeRoom(value);
    }
    int index = firstFree;
    Slot slot = new Slot(handle, this, index, value != state.globals());
    firstFree = (int) Values.toDouble(Tables.getIndex(heap, table, index));
    Tables.setIndex(heap, table, index, value);
    slots[index] = slot;
    if (slot.isCounted) {
      liveCount++;
      mayHaveDropped = true;
    }
    return slot;
  }

  private void makeRoom(long keptAlive) {
    if (size + 1 == slots.length) {
      slots = Arrays.copyOf(slots, 2 * slots.length);
    }
    int mark = heap.pin(keptAlive);
    isGrowing = true;
    try {
      Tables.setIndex(heap, table, size + 1, Values.number(0));
      firstFree = ++size;
    } catch (HeapExhausted full) {
      isGrowing = false;
      run();
      if (firstFree == 0) {
        throw full;
      }
    } finally {
      isGrowing = false;
      heap.unpinTo(mark);
    }
  }

  /** Releases the handles that are known to be closed or dropped. */
  void releaseQueued() {
    for (Object slot = dropped.poll(); slot != null; slot = dropped.poll()) {
      release((Slot) slot);
    }
  }

  private void release(Slot slot) {
    if (slots[slot.index] == slot) {
      slots[slot.index] = null;
      slot.state = null;
      slot.clear();
      Tables.setIndex(heap, table, slot.index, Values.number(firstFree));
      firstFree = slot.index;
      liveCount -= slot.isCounted ? 1 : 0;
    }
  }

  /**
   * The last resort at the memory limit: finds the handles that Java has dropped. A small handle
   * can hold a large object, so the JVM may see no need to collect for a long time; as the JDK does
   * for direct buffers, we ask it to. The rest in between keeps a script from making the JVM do
   * nothing else.
   */
  @Override
  public void run() {
    if (isGrowing) {
      return;
    }
    int before = liveCount;
    releaseCleared();
    if (liveCount == before && liveCount > 0 && mayHaveDropped && rest()) {
      mayHaveDropped = false;
      long start = System.nanoTime();
      System.gc();
      long end = System.nanoTime();
      restUntil = end + REST_FACTOR * (end - start);
      releaseCleared();
    }
  }

  /** Waits for the end of the rest; false if the script is to be stopped meanwhile. */
  private boolean rest() {
    while (System.nanoTime() - restUntil < 0) {
      if (state.vm.safepoints.isStopDue()) {
        return false;
      }
      LockSupport.parkNanos(1_000_000);
    }
    return true;
  }

  private void releaseCleared() {
    for (int index = 1; index <= size; index++) {
      Slot slot = slots[index];
      if (slot != null && slot.refersTo(null)) {
        release(slot);
      }
    }
  }

  void closeAll() {
    for (Slot slot : slots) {
      if (slot != null) {
        slot.isStateClosed = true;
        slot.state = null;
      }
    }
  }
}
