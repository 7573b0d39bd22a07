package dev.jlua.vm.heap.table;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Headers;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.value.Tracer;
import dev.jlua.vm.heap.value.Values;

/**
 * The collector's inner loop: marks tables that are small and not weak, which most objects are. It
 * goes depth first and takes each from white to black in one visit. The general path, through gray
 * and {@link TableTracing}, measures twice as slow on a tree.
 */
public final class PlainTableMarker {
  private static final long NEVER_WEAK = 1L << (Tables.ABSENT_SHIFT + Metatables.MODE);
  private static final int PENDING_SIZE = 128;

  private final Heap heap;
  private final Tracer marker;

  /** Objects that were white when a reference to them was read. It is empty between calls. */
  private long[] pending = {};

  /** Makes a loop that leaves to {@code marker} all that it cannot do. */
  public PlainTableMarker(Heap heap, Tracer marker) {
    this.heap = heap;
    this.marker = marker;
  }

  /**
   * Blackens a gray table and goes on with what it holds, until about {@code budget} words are
   * read.
   *
   * @return the words read; 0 if the table is not plain, and nothing was done
   */
  public long blackenFrom(long first, long budget) {
    long[][] segments = heap.segments;
    if (pending.length == 0 && !start()) {
      return 0;
    }
    long[] stack = pending;
    stack[0] = first;
    int top = 1;
    long work = 0;
    while (top > 0 && work < budget) {
      long object = stack[--top];
      long[] cell = segments[Values.segment(object)];
      int at = Values.offset(object);
      long header = cell[at];
      if ((header & Headers.WHITES) == 0 && work > 0) {
        continue;
      }
      if (!Values.isTable(object)) {
        marker.visit(object);
        continue;
      }
      long nodes = cell[at + Tables.NODES];
      long array = cell[at + Tables.ARRAY];
      long meta = cell[at + Tables.META];
      int slots = PartWord.count(array) + PartWord.count(nodes);
      if (2 * slots + 3 > PENDING_SIZE - top
          || (header & Headers.AWAITED) != 0
          || nodes < 0
          || mayBeWeak(meta)) {
        marker.visit(object);
        continue;
      }
      cell[at] = (header & ~Headers.WHITES) | Headers.BLACK;
      heap.keepPageOf(object);
      work += Tables.WORDS + slots;
      if (!PartWord.isEmpty(meta)) {
        top = push(Tables.metatable(heap, object), top);
      }
      if (nodes != 0) {
        top = pushNodes(object, nodes, top);
      }
      if (PartWord.count(array) != 0) {
        top = pushElements(array, top);
      }
    }
    for (int index = 0; index < top; index++) {
      marker.visit(stack[index]);
    }
    return work;
  }

  /** Many a short-lived state never marks, and is spared the array. */
  private boolean start() {
    try {
      pending = new long[PENDING_SIZE];
      return true;
    } catch (OutOfMemoryError jvmIsFull) {
      return false;
    }
  }

  private boolean mayBeWeak(long meta) {
    return !PartWord.isEmpty(meta)
        && (heap.segments[PartWord.segment(meta)][PartWord.offset(meta)] & NEVER_WEAK) == 0;
  }

  /** Pushes the last element first, since objects tend to lie in the order of their making. */
  private int pushElements(long array, int height) {
    long[] words = heap.segments[PartWord.segment(array)];
    int top = height;
    int element = PartWord.offset(array) + PartWord.count(array);
    do {
      top = push(words[--element], top);
    } while (element != PartWord.offset(array));
    return top;
  }

  private int pushNodes(long table, long nodes, int height) {
    long[] words = heap.segments[PartWord.segment(nodes)];
    int top = height;
    int node = PartWord.offset(nodes) + (PartWord.count(nodes) + 1) * HashPart.SIZE;
    do {
      node -= HashPart.SIZE;
      long value = words[node + HashPart.VALUE];
      if (value != NIL) {
        top = push(words[node], push(value, top));
      } else if (words[node] != NIL) {
        TableTracing.bury(heap, table, words, node);
      }
    } while (node != PartWord.offset(nodes));
    return top;
  }

  /** Looking at the object now, not when it is popped, lets its siblings' cache misses overlap. */
  private int push(long value, int top) {
    if (!heap.isWhite(value)) {
      return top;
    }
    pending[top] = value;
    return top + 1;
  }
}
