package dev.jlua.vm.heap.table;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Headers;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.value.Tracer;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.hint.Inlined;
import dev.jlua.vm.hint.LongLoops;

/**
 * What the collector does to a table, over any range of {@linkplain TableTraversal positions}, so
 * that a big table can be done in slices.
 *
 * <p>A weak table is <em>guarded</em> from when it is marked until it has been cleared. Reads of it
 * then take the slow path, where an entry that is condemned counts as absent.
 */
public final class TableTracing {
  /** Is shown the entries of a weak table. */
  public interface EntryTracer {
    void visitEntry(long key, long value);
  }

  private TableTracing() {}

  public static int slotCount(Heap heap, long table) {
    return Tables.arraySize(heap, table) + Tables.nodeCount(heap, table);
  }

  /** Shows the keys and values in a range, and buries the keys of removed entries. */
  @LongLoops
  public static void trace(Heap heap, long table, int from, int to, Tracer tracer) {
    long[] cell = heap.words(table);
    int at = Values.offset(table);
    long array = cell[at + Tables.ARRAY];
    int arraySize = PartWord.count(array);
    if (from < arraySize) {
      long[] words = heap.segments[PartWord.segment(array)];
      int fill = (int) (cell[at] >> 32);
      int end = PartWord.offset(array) + Math.min(to, fill == Tables.HAS_HOLES ? arraySize : fill);
      for (int element = PartWord.offset(array) + from; element < end; element++) {
        tracer.visit(words[element]);
      }
    }
    if (LargeTables.isLarge(cell, at)) {
      LargeTables.trace(heap, table, Math.max(0, from - arraySize), to - arraySize, tracer);
    } else if (to > arraySize) {
      long nodes = cell[at + Tables.NODES];
      long[] words = heap.segments[PartWord.segment(nodes)];
      int end = PartWord.offset(nodes) + (to - arraySize) * HashPart.SIZE;
      int node = PartWord.offset(nodes) + Math.max(0, from - arraySize) * HashPart.SIZE;
      for (; node < end; node += HashPart.SIZE) {
        traceNode(heap, table, words, node, tracer);
      }
    }
  }

  @Inlined
  static void traceNode(Heap heap, long table, long[] words, int node, Tracer tracer) {
    if (words[node + HashPart.VALUE] == NIL) {
      bury(heap, table, words, node);
    } else {
      tracer.visit(words[node]);
      tracer.visit(words[node + HashPart.VALUE]);
    }
  }

  /** Shows the entries in a range as pairs, condemned or not. It changes nothing. */
  public static void traceEntries(Heap heap, long table, int from, int to, EntryTracer tracer) {
    for (int position = from; position < to; position++) {
      long value = TableTraversal.valueAt(heap, table, position);
      if (value != NIL) {
        tracer.visitEntry(TableTraversal.keyAt(heap, table, position), value);
      }
    }
  }

  public static boolean isGuarded(Heap heap, long table) {
    return Tables.word(heap, table, Tables.ARRAY) < 0;
  }

  public static void guard(Heap heap, long table, boolean hasWeakValues) {
    ConstantFields.distrust(heap, table);
    long[] words = heap.words(table);
    int at = Values.offset(table);
    words[at] = (words[at] & ~Tables.WEAK_VALUES) | (hasWeakValues ? Tables.WEAK_VALUES : 0);
    words[at + Tables.ARRAY] |= PartWord.GUARD;
    words[at + Tables.NODES] |= PartWord.GUARD;
  }

  public static void unguard(Heap heap, long table) {
    long[] words = heap.words(table);
    int at = Values.offset(table);
    words[at + Tables.ARRAY] &= ~PartWord.GUARD;
    words[at + Tables.NODES] &= LargeTables.isLarge(words, at) ? -1 : ~PartWord.GUARD;
  }

  /** Removes the condemned entries in a range of a guarded table. */
  public static void clearCondemned(Heap heap, long table, int from, int to) {
    long array = Tables.word(heap, table, Tables.ARRAY);
    int arraySize = PartWord.count(array);
    long[] elements = heap.segments[PartWord.segment(array)];
    for (int position = from; position < Math.min(to, arraySize); position++) {
      long value = elements[PartWord.offset(array) + position];
      if (value != NIL && unlessCondemned(heap, table, value, false) == NIL) {
        Tables.setElement(heap, table, position, NIL);
      }
    }
    if (LargeTables.isLarge(heap, table)) {
      LargeTables.clearCondemned(heap, table, Math.max(0, from - arraySize), to - arraySize);
      return;
    }
    long nodes = Tables.word(heap, table, Tables.NODES);
    long[] words = heap.segments[PartWord.segment(nodes)];
    for (int slot = Math.max(0, from - arraySize); slot < to - arraySize; slot++) {
      clearIfCondemned(heap, table, words, PartWord.offset(nodes) + slot * HashPart.SIZE);
    }
  }

  static void clearIfCondemned(Heap heap, long table, long[] words, int node) {
    long value = words[node + HashPart.VALUE];
    if (value == NIL
        || (isCondemnedKey(heap, words[node])
            ? !heap.reclaimer().mayResurrect()
            : unlessCondemned(heap, table, value, true) == NIL)) {
      words[node + HashPart.VALUE] = NIL;
      bury(heap, table, words, node);
    }
  }

  static void bury(Heap heap, long table, long[] words, int node) {
    if (Values.isReference(words[node])) {
      words[node] = HashPart.buried(words[node]);
      Headers.change(heap, table, 0, Tables.HAS_BURIED_KEYS);
    }
  }

  /** A node moved, perhaps from ahead of a slice's cursor to behind it: treats it as new. */
  static void nodeMoved(Heap heap, long table, long[] words, int node) {
    if (isGuarded(heap, table)) {
      clearIfCondemned(heap, table, words, node);
      if (heap.reclaimer().mayResurrect()) {
        return;
      }
    }
    Tables.barrier(heap, Tables.word(heap, table, 0), table, words[node]);
    Tables.barrier(heap, Tables.word(heap, table, 0), table, words[node + HashPart.VALUE]);
  }

  static long unlessCondemned(Heap heap, long table, long value, boolean isInNode) {
    int fatal = heap.reclaimer().condemningFlags();
    if (fatal == 0 || !Values.isReference(value)) {
      return value;
    }
    long header = Tables.word(heap, table, 0);
    boolean isWeak = (header & Tables.WEAK_VALUES) != 0;
    if (heap.finalizeTables) {
      // As in Lua 5.2 and later, what lives on only for a finalizer leaves the living tables.
      fatal |= isWeak && (header & Headers.REVIVED) == 0 ? Headers.REVIVED : 0;
    } else {
      // The reference drops a finalized userdata from any node of a weak table, whatever the mode.
      fatal |= isWeak || isInNode ? Headers.FINALIZED : 0;
    }
    return (Headers.flags(heap, value) & fatal) != 0 ? NIL : value;
  }

  private static boolean isCondemnedKey(Heap heap, long key) {
    return Values.isReference(key)
        && (Headers.flags(heap, key) & heap.reclaimer().condemningFlags()) != 0;
  }

  static boolean isCondemnedAt(Heap heap, long table, int position) {
    int slot = position - Tables.arraySize(heap, table);
    boolean isInNode =
        LargeTables.isLarge(heap, table) ? LargeTables.isRecord(heap, table, slot) : slot >= 0;
    long value = TableTraversal.valueAt(heap, table, position);
    return unlessCondemned(heap, table, value, isInNode) == NIL
        || isCondemnedKey(heap, TableTraversal.keyAt(heap, table, position));
  }
}
