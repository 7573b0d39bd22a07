package dev.jlua.vm.gc;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Headers;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.function.Protos;
import dev.jlua.vm.heap.function.Threads;
import dev.jlua.vm.heap.table.Metatables;
import dev.jlua.vm.heap.table.PlainTableMarker;
import dev.jlua.vm.heap.table.TableTracing;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Kind;
import dev.jlua.vm.heap.value.Tracer;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.heap.walk.ObjectWalker;

/**
 * Turns gray objects black. Work is counted in words read.
 *
 * <p>A large table or Proto is traced in slices, one such object at a time. It is black from its
 * first slice, so stores to it take the forward barrier.
 */
final class Marker implements Tracer, TableTracing.EntryTracer {
  /** An object with more slots than this is large. */
  static final int SLICE = 256;

  private static final int WEAK_KEYS = 1;
  private static final int WEAK_VALUES = 2;

  /** What touching an object costs, in words, before its contents. */
  private static final int OBJECT_WORK = 4;

  private final Heap heap;
  private final WeakTables weakTables;
  private final Cycle cycle;
  private final PlainTableMarker plainTables;
  private final StackTracer stacks;
  private final Ephemerons ephemerons = new Ephemerons();
  private final LongList gray = new LongList();
  private final LongList large = new LongList();
  private final Tracer graySearch = new GraySearch();
  private long sliced = NIL;
  private int cursor;
  private int slicedWeakness;
  private int weakness;
  private boolean hasEphemerons;

  /** Whether some gray object is in no list, for want of memory. */
  private boolean hasLostGray;

  /** The colour of the dead while they are marked for finalizers; else 0. */
  private int deadWhite;

  private long revivedBytes;
  private long tracedWords;

  Marker(Heap heap, WeakTables weakTables, Cycle cycle) {
    this.heap = heap;
    this.weakTables = weakTables;
    this.cycle = cycle;
    this.stacks = new StackTracer(heap, this);
    this.plainTables = new PlainTableMarker(heap, this);
  }

  void setEphemerons(boolean on) {
    hasEphemerons = on;
  }

  boolean hasEphemerons() {
    return hasEphemerons;
  }

  /** Marks a value. */
  @Override
  public void visit(long value) {
    if (!Values.isReference(value)) {
      return;
    }
    if (deadWhite != 0) {
      revive(value);
    } else if (Headers.shade(heap, value, Headers.WHITES)) {
      add(value);
    }
  }

  private void revive(long object) {
    if ((Headers.flags(heap, object) & deadWhite) == 0) {
      cycle.remember(object);
      return;
    }
    revivedBytes += ObjectWalker.size(heap, object);
    if (Headers.shade(heap, object, deadWhite)) {
      Headers.change(heap, object, 0, Headers.REVIVED);
      add(object);
    }
  }

  /** Takes an object that is gray already. */
  void add(long object) {
    if (!gray.offer(object)) {
      hasLostGray = true;
    }
  }

  /** Traces a table again from its start, if it has been traced. */
  void retrace(long table) {
    if (table == sliced) {
      sliced = NIL;
    }
    if ((Headers.flags(heap, table) & Headers.BLACK) != 0) {
      Headers.change(heap, table, Headers.BLACK, 0);
      add(table);
    }
  }

  /** From now on, marks only what is dead, and notes that it was. */
  void startReviving(int dead) {
    deadWhite = dead;
    revivedBytes = 0;
  }

  long revivedBytes() {
    return revivedBytes;
  }

  boolean isDone() {
    return gray.isEmpty() && sliced == NIL && large.isEmpty() && !hasLostGray;
  }

  boolean isBeingSliced(long object) {
    return object == sliced;
  }

  /** Returns how many slots of the object that is being sliced have been traced. */
  int slicedSlots() {
    return cursor;
  }

  long queuedCount() {
    return hasLostGray ? Integer.MAX_VALUE : (long) gray.size() + large.size();
  }

  /** Forgets all work, because marking is over or given up. */
  void reset() {
    gray.truncate(0);
    large.truncate(0);
    ephemerons.clear();
    sliced = NIL;
    hasLostGray = false;
    deadWhite = 0;
  }

  void starve() {
    gray.starve();
    large.starve();
    ephemerons.starve();
  }

  void tableRearranged(long table, int firstMoved) {
    if (table == sliced) {
      cursor = Math.min(cursor, firstMoved);
    }
  }

  /** Traces until {@code budget} is spent or nothing is gray, and returns the work done. */
  long propagate(long budget) {
    long work = 0;
    while (work < budget) {
      if (!gray.isEmpty()) {
        long object = gray.pop();
        boolean mayBePlain = deadWhite == 0 && Values.isTable(object);
        long done = mayBePlain ? plainTables.blackenFrom(object, budget - work) : 0;
        work += done > 0 ? done : trace(object);
      } else if (sliced != NIL) {
        work += traceSlice();
      } else if (!large.isEmpty() && Values.isThread(large.get(large.size() - 1))) {
        work += traceThread(Threads.of(heap, large.pop()));
      } else if (!large.isEmpty()) {
        sliced = large.pop();
        cursor = 0;
        blacken(sliced);
        slicedWeakness = Values.isTable(sliced) ? enterTable(sliced) : 0;
      } else if (hasLostGray) {
        searchForGray();
      } else {
        break;
      }
    }
    tracedWords += work;
    return work;
  }

  /** Returns the work that {@link #propagate} has done in this cycle. */
  long tracedWords() {
    return tracedWords;
  }

  /** Walks the whole heap for gray objects. This is the way on when the JVM has no memory. */
  void searchForGray() {
    hasLostGray = false;
    ObjectWalker.forEachObject(heap, graySearch);
  }

  private final class GraySearch implements Tracer {
    @Override
    public void visit(long object) {
      int flags = Headers.flags(heap, object) & (Headers.WHITES | Headers.BLACK | Headers.REVIVED);
      if (flags == (deadWhite == 0 ? 0 : Headers.REVIVED)) {
        trace(object);
        while (!gray.isEmpty()) {
          trace(gray.pop());
        }
      }
    }
  }

  private int trace(long object) {
    if (Values.isTable(object)) {
      int slots = TableTracing.slotCount(heap, object);
      if (slots > SLICE && large.offer(object)) {
        return OBJECT_WORK;
      }
      blacken(object);
      traceTable(object, 0, slots, enterTable(object));
      return OBJECT_WORK + slots;
    }
    if (Values.isThread(object)) {
      return traceThread(Threads.of(heap, object));
    }
    if (Headers.kind(heap, object) == Kind.PROTO
        && Protos.slotCount(heap, object) > SLICE
        && large.offer(object)) {
      return OBJECT_WORK;
    }
    blacken(object);
    return ObjectWalker.trace(heap, object, this);
  }

  /** Traces a thread, whatever its colour. One that is too deep for that stays gray. */
  int traceThread(LuaThread thread) {
    if (thread.status() == LuaThread.Status.SUSPENDED || thread.status() == LuaThread.Status.DEAD) {
      Threads.shrink(heap, thread);
    }
    int work = stacks.trace(thread);
    while (!stacks.isComplete()) {
      if (large.offer(thread.reference())) {
        Headers.change(heap, thread.reference(), Headers.COLOR, 0);
        return work;
      }
      work += stacks.trace(thread);
    }
    blacken(thread.reference());
    return work;
  }

  /** Forgets which parts of stacks have been traced. */
  void start() {
    stacks.restart();
    tracedWords = 0;
  }

  private int traceSlice() {
    boolean isTable = Values.isTable(sliced);
    int slots = isTable ? TableTracing.slotCount(heap, sliced) : Protos.slotCount(heap, sliced);
    int end = Math.min(slots, cursor + SLICE);
    if (isTable) {
      traceTable(sliced, cursor, end, slicedWeakness);
    } else {
      Protos.trace(heap, sliced, cursor, end, this);
    }
    cursor = end;
    if (end == slots) {
      sliced = NIL;
    }
    return SLICE;
  }

  private void blacken(long object) {
    boolean isAwaited = (Headers.flags(heap, object) & Headers.AWAITED) != 0;
    Headers.change(heap, object, Headers.WHITES | Headers.AWAITED, Headers.BLACK);
    if (isAwaited) {
      ephemerons.keyMarked(object, this);
    }
  }

  /** Marks the metatable, lists the table if it is weak, and returns its weakness. */
  private int enterTable(long table) {
    long metatable = Tables.metatable(heap, table);
    if (metatable == NIL) {
      return 0;
    }
    visit(metatable);
    long mode = Metatables.find(heap, metatable, Metatables.MODE);
    int found = Values.isString(mode) && !cycle.hidesDeaths() ? parseMode(mode) : 0;
    // A table that cannot be listed counts as strong for this cycle.
    return found != 0 && weakTables.add(table, (found & WEAK_VALUES) != 0) ? found : 0;
  }

  private int parseMode(long mode) {
    byte[] bytes = Strings.bytes(heap, mode);
    int start = Strings.offset(heap, mode);
    int found = 0;
    for (int at = start; at < start + Strings.length(heap, mode) && bytes[at] != 0; at++) {
      found |= bytes[at] == 'k' ? WEAK_KEYS : bytes[at] == 'v' ? WEAK_VALUES : 0;
    }
    return found;
  }

  private void traceTable(long table, int from, int to, int tableWeakness) {
    if (tableWeakness == 0) {
      TableTracing.trace(heap, table, from, to, this);
    } else {
      weakness = tableWeakness;
      TableTracing.traceEntries(heap, table, from, to, this);
    }
  }

  /** Marks the strong half of a weak table's entry. Strings are values, so they are never weak. */
  @Override
  public void visitEntry(long key, long value) {
    if ((weakness & WEAK_KEYS) == 0 || Values.isString(key)) {
      visit(key);
    }
    if (Values.isString(value)) {
      visit(value);
    } else if ((weakness & WEAK_VALUES) == 0 && Values.isReference(value)) {
      if (hasEphemerons
          && Values.isReference(key)
          && (Headers.flags(heap, key) & Headers.WHITES) != 0
          && ephemerons.await(key, value)) {
        Headers.change(heap, key, 0, Headers.AWAITED);
      } else {
        visit(value);
      }
    }
  }
}
