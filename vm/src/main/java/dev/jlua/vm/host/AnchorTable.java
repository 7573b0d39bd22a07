package dev.jlua.vm.host;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.HeapExhausted;
import dev.jlua.vm.heap.value.Values;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the objects of a state's anchors alive, in a Lua table that no script can reach. So they
 * are on the heap's books, and many of them are marked in slices like any big table. A free entry
 * holds the index of the next free one. The Java objects behind an entry are charged too, since a
 * script decides how many handles its Java functions make.
 */
final class AnchorTable implements Runnable {
  /** A JVM collection that we ask for is followed by a rest this many times as long. */
  private static final int REST_FACTOR = 4;

  /** An entry, its anchor and a handle. */
  private static final int ENTRY_BYTES = 128;

  /** So many entries are not charged, so that the host can still reach into a full heap. */
  private static final int FREE_ENTRIES = 32;

  private static final int RECENT_BITS = 5;

  private final HostState state;
  private final Heap heap;
  private final long table;
  private final ReferenceQueue<Anchor> dropped = new ReferenceQueue<>();

  /** The latest entries, by their object's hash, whose anchors a new handle can share. */
  private final @Nullable Entry[] recent = new Entry[1 << RECENT_BITS];

  private @Nullable Entry[] entries = new Entry[8];
  private int size;
  private int firstFree;
  private int entryCount;

  /** How many handles there are, besides those of the globals, which stay alive anyway. */
  private int liveCount;

  private boolean isGrowing;

  /** Whether a handle has been made since the JVM was last asked to collect. */
  private boolean mayHaveDropped;

  private long restUntil = System.nanoTime();

  /** What is left of an anchor that Java has dropped. */
  static final class Entry extends WeakReference<Anchor> {
    private final int index;
    private final int charge;
    private final boolean isCounted;

    Entry(Anchor anchor, ReferenceQueue<Anchor> queue, int index, int charge, boolean isCounted) {
      super(anchor, queue);
      this.index = index;
      this.charge = charge;
      this.isCounted = isCounted;
    }
  }

  AnchorTable(HostState state, Heap heap) {
    this.state = state;
    this.heap = heap;
    table = Tables.create(heap);
    heap.pin(table);
    state.vm.handleTable = table;
    heap.setLastResort(this);
  }

  /** Returns an anchor for one more handle of an object. */
  Anchor share(long value) {
    int place = (int) (value * 0x9E37_79B9_7F4A_7C15L >>> (Long.SIZE - RECENT_BITS));
    Entry known = recent[place];
    Anchor anchor = known == null ? null : known.get();
    if (anchor != null && anchor.value == value && anchor.share()) {
      mayHaveDropped = true;
      return anchor;
    }
    anchor = add(value);
    recent[place] = anchor.entry;
    return anchor;
  }

  /** Returns an anchor that no other handle has. */
  Anchor add(long value) {
    Anchor anchor = new Anchor(state, value);
    adopt(anchor, value);
    return anchor;
  }

  /** Makes an anchor hold an object of this state. The object need not be reachable yet. */
  void adopt(Anchor anchor, long value) {
    releaseQueued();
    int charge = entryCount < FREE_ENTRIES ? 0 : ENTRY_BYTES;
    int mark = heap.pin(value);
    try {
      if (charge > 0) {
        heap.charge(charge);
      }
      try {
        anchor.entry = enter(anchor, value, charge);
      } catch (HeapExhausted | OutOfMemoryError full) {
        heap.refund(charge);
        throw full;
      }
    } finally {
      heap.unpinTo(mark);
    }
    anchor.value = value;
    anchor.state = state;
  }

  private Entry enter(Anchor anchor, long value, int charge) {
    if (firstFree == 0) {
      makeRoom();
    }
    int index = firstFree;
    Entry entry = new Entry(anchor, dropped, index, charge, value != state.globals());
    firstFree = (int) Values.toDouble(Tables.getIndex(heap, table, index));
    Tables.setIndex(heap, table, index, value);
    entries[index] = entry;
    entryCount++;
    if (entry.isCounted) {
      liveCount++;
      mayHaveDropped = true;
    }
    return entry;
  }

  private void makeRoom() {
    if (size + 1 == entries.length) {
      entries = Arrays.copyOf(entries, 2 * entries.length);
    }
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
    }
  }

  /** Says that a closed handle has left its anchor to others, which Java may have dropped. */
  void noteSharing() {
    mayHaveDropped = true;
  }

  /** Releases the handles that are known to be closed or dropped. */
  void releaseQueued() {
    for (Object entry = dropped.poll(); entry != null; entry = dropped.poll()) {
      release((Entry) entry);
    }
  }

  void release(Entry entry) {
    if (entries[entry.index] == entry) {
      entries[entry.index] = null;
      entry.clear();
      Tables.setIndex(heap, table, entry.index, Values.number(firstFree));
      firstFree = entry.index;
      heap.refund(entry.charge);
      entryCount--;
      liveCount -= entry.isCounted ? 1 : 0;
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
      Entry entry = entries[index];
      if (entry != null && entry.refersTo(null)) {
        release(entry);
      }
    }
  }

  /** Cuts all handles off from the state. Those of errors move to copies of their objects. */
  void closeAll() {
    for (Entry entry : entries) {
      Anchor anchor = entry == null ? null : entry.get();
      if (anchor != null) {
        anchor.state = null;
      }
    }
    ErrorRescue rescue = null;
    try {
      for (Entry entry : entries) {
        Anchor anchor = entry == null ? null : entry.get();
        if (anchor != null && anchor.outlivesState) {
          rescue = rescue == null ? new ErrorRescue(state) : rescue;
          rescue.move(anchor);
        }
      }
    } catch (HeapExhausted | OutOfMemoryError jvmIsFull) {
      // The remaining ones stay closed, like any other handle of the state.
    }
  }
}
