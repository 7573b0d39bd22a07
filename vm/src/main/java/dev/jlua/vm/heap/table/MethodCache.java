package dev.jlua.vm.heap.table;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.hint.Inlined;
import java.util.Arrays;

/**
 * Remembers in which node a metatable's chain of {@code __index} tables has a key, so that a method
 * costs one probe however deep its class is.
 *
 * <pre>
 * word 0   | epoch (28) | the metatable's place (36) |
 * word 1   key
 * word 2   | segment (32) | offset of the node (32) |, or NOWHERE or NOT_A_CHAIN
 * </pre>
 *
 * <p>The value is read from the node each time, so replacing a method needs no notice. The tables
 * of a chain are flagged, and anything else that happens to one starts a new epoch: a new key, a
 * new {@code __index}, a new metatable, a resize. So does the end of marking, after which places
 * are reused and weak values are gone.
 */
public final class MethodCache {

  /** The entries double while they keep pushing each other out, up to 64 KB. */
  private static final int MAX_WORDS = 8192;

  private static final int CONFLICTS_TO_GROW = 256;
  private static final int ENTRY_WORDS = 4;
  private static final long ONE_EPOCH = PartWord.PLACE_MASK + 1;
  private static final int MAX_HOPS = 16;

  /** The shared empty node, whose value is nil. */
  private static final long NOWHERE = 0;

  private static final long NOT_A_CHAIN = -1;

  private MethodCache() {}

  /**
   * Returns what a metatable, given by its place, supplies, or {@link HashedFieldAccess#UNKNOWN}.
   */
  static long find(Heap heap, long place, long key, int hash) {
    long[] entries = heap.inheritance;
    int at = entryFor(entries, place, hash);
    long node = entries[at + 2];
    if (entries[at] == (place | heap.inheritanceEpoch) && entries[at + 1] == key) {
      if (node <= NOWHERE) {
        return node == NOWHERE ? NIL : HashedFieldAccess.UNKNOWN;
      }
      long value = valueAt(heap, node);
      if (value != NIL) {
        return value;
      }
    }
    return TableSlowPaths.learn(heap, place, key, hash);
  }

  /** The same if the answer is remembered and is a value; else nil. */
  @Inlined
  static long remembered(Heap heap, long place, long key, int hash) {
    long[] entries = heap.inheritance;
    int at = entryFor(entries, place, hash);
    long node = entries[at + 2];
    return entries[at] == (place | heap.inheritanceEpoch) && entries[at + 1] == key && node >= 0
        ? valueAt(heap, node)
        : NIL;
  }

  private static int entryFor(long[] entries, long place, int hash) {
    return ((int) place * 0x9E37_79B9 >>> 16 ^ hash << 2) & (entries.length - ENTRY_WORDS);
  }

  private static long valueAt(Heap heap, long node) {
    return heap.segments[(int) (node >>> 32)][(int) node + HashPart.VALUE];
  }

  static long learn(Heap heap, long place, long key, int hash) {
    long node = NOT_A_CHAIN;
    long metatable =
        Values.TABLE_TAG | (long) PartWord.segment(place) << 32 | PartWord.offset(place);
    for (int hops = 0; hops < MAX_HOPS; hops++) {
      if (isGuarded(heap, metatable)) {
        return HashedFieldAccess.UNKNOWN;
      }
      long holder = valueAt(heap, visit(heap, metatable, heap.indexName, heap.indexHash));
      if (!Values.isTable(holder)) {
        node = holder == NIL ? NOWHERE : NOT_A_CHAIN;
        break;
      }
      if (isGuarded(heap, holder)) {
        return HashedFieldAccess.UNKNOWN;
      }
      long found = visit(heap, holder, key, hash);
      metatable = Tables.metatable(heap, holder);
      if (found != NOWHERE || metatable == NIL) {
        node = found;
        break;
      }
    }
    remember(heap, place, key, hash, node);
    return node == NOT_A_CHAIN ? HashedFieldAccess.UNKNOWN : valueAt(heap, node);
  }

  private static void remember(Heap heap, long place, long key, int hash, long node) {
    long[] entries = heap.inheritance;
    int at = entryFor(entries, place, hash);
    boolean isInUse =
        entries[at] != 0 && (entries[at] & ~PartWord.PLACE_MASK) == heap.inheritanceEpoch;
    entries[at] = place | heap.inheritanceEpoch;
    entries[at + 1] = key;
    entries[at + 2] = node;
    if (isInUse && ++heap.inheritanceConflicts >= CONFLICTS_TO_GROW && entries.length < MAX_WORDS) {
      heap.inheritanceConflicts = 0;
      try {
        heap.inheritance = new long[2 * entries.length];
      } catch (OutOfMemoryError jvmIsFull) {
        // A lookup must not fail, and the entries that there are still serve.
      }
    }
  }

  private static boolean isGuarded(Heap heap, long table) {
    return Tables.word(heap, table, Tables.NODES) < 0;
  }

  /** Flags a table as part of a chain, and returns the node in which it has a value for a key. */
  private static long visit(Heap heap, long table, long key, int hash) {
    heap.words(table)[Values.offset(table)] |= Tables.IS_INHERITED;
    long nodes = Tables.word(heap, table, Tables.NODES);
    long[] words = heap.segments[PartWord.segment(nodes)];
    int node = HashPart.find(words, nodes, key, hash);
    return node == HashPart.ABSENT || words[node + HashPart.VALUE] == NIL
        ? NOWHERE
        : (long) PartWord.segment(nodes) << 32 | node;
  }

  /** Takes note that the table whose cell is given is changing. */
  static void changing(Heap heap, long[] cell, int at) {
    if ((cell[at] & Tables.IS_INHERITED) != 0) {
      cell[at] &= ~Tables.IS_INHERITED;
      forgetAll(heap);
    }
  }

  public static void forgetAll(Heap heap) {
    heap.inheritanceEpoch += ONE_EPOCH;
    if (heap.inheritanceEpoch == 0) {
      Arrays.fill(heap.inheritance, 0);
    }
  }
}
