package dev.jlua.vm.heap.table;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.hint.Inlined;
import java.util.Arrays;

/**
 * Remembers in which node a metatable's chain of {@code __index} tables has a key, so that a method
 * costs one probe however deep its class is.
 *
 * <pre>
 * word 0   | epoch (28) | the metatable's place (36) |
 * word 1   key                                       or its complement
 * word 2   a function                                   | segment (32) | offset of the node (32) |, or NOWHERE or NOT_A_CHAIN
 * word 3   the function's mark
 * </pre>
 *
 * <p>Any value but a function is read from its node each time, so replacing it needs no notice. The
 * tables of a chain are flagged, and anything else that happens to one starts a new epoch: a new
 * key, a replaced function, a new {@code __index}, a new metatable, a resize. So does the end of
 * marking, after which places are reused and weak values are gone.
 */
public final class MethodCache {
  public static final int FUNCTION = 2;
  public static final int MARK = 3;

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
    if (entries[at] == (place | heap.inheritanceEpoch)
        && (entries[at + 1] == key || (node == NOWHERE && entries[at + 1] == ~key))) {
      return node == NOWHERE ? NIL : node;
    }
    return TableSlowPaths.learn(heap, place, key, hash);
  }

  /** The same if the answer is remembered and is a function; else nil. */
  @Inlined
  static long remembered(Heap heap, long place, long key, int hash) {
    long[] entries = heap.inheritance;
    int at = entryFor(entries, place, hash);
    return entries[at] == (place | heap.inheritanceEpoch) && entries[at + 1] == key
        ? entries[at + FUNCTION]
        : NIL;
  }

  /** Returns what {@link #entryOf} takes for a key's hash. */
  public static long lackingBits(int hash) {
    return MetaWord.lackingBits(hash);
  }

  /** Returns the second word of an empty table with a metatable. */
  public static long metaOf(long metatable) {
    return MetaWord.withMetatable(MetaWord.EMPTY, metatable);
  }

  /**
   * Returns the entry whose function and mark are those of an object's method, until the next
   * lookup; or -1 if that takes the general path.
   *
   * @param meta the second word of the object, or what strings have in its place
   * @param object nil for one that is known to lack the key
   */
  public static int entryOf(
      Heap heap, long meta, long object, long key, int hash, long lackingBits) {
    long[] entries = heap.inheritance;
    int at = entryFor(entries, meta, hash);
    return (meta & lackingBits) == lackingBits
            && entries[at] == (MetaWord.place(meta) | heap.inheritanceEpoch)
            && entries[at + 1] == key
        ? at
        : TableSlowPaths.makeEntry(heap, meta, object, key, hash);
  }

  /** What is not remembered goes to an entry that no lookup finds. */
  static int makeEntry(Heap heap, long meta, long object, long key, int hash) {
    long value =
        object == NIL
            ? HashedFieldAccess.beyond(heap, meta, key, hash)
            : HashedFieldAccess.inherited(heap, object, key, hash);
    if (value == HashedFieldAccess.UNKNOWN) {
      return -1;
    }
    long[] entries = heap.inheritance;
    int at = entryFor(entries, meta, hash);
    if (entries[at] != (MetaWord.place(meta) | heap.inheritanceEpoch)
        || entries[at + 1] != key
        || entries[at + FUNCTION] != value) {
      entries[at] = 0;
      entries[at + FUNCTION] = value;
      entries[at + MARK] = markOf(heap, value);
    }
    return at;
  }

  /** Returns the mark of a Lua function, the complement of a native one's number, or 0. */
  private static long markOf(Heap heap, long value) {
    return Values.isNative(value)
        ? ~Closures.nativeNumberOf(heap, value)
        : Closures.markOf(heap, value);
  }

  private static int entryFor(long[] entries, long place, int hash) {
    return ((int) place * 0x9E37_79B9 >>> 16 ^ hash << 2) & (entries.length - ENTRY_WORDS);
  }

  private static long valueAt(Heap heap, long node) {
    return heap.segments[(int) (node >>> 32)][(int) node + HashPart.VALUE];
  }

  /** Follows a {@link #find} that has found neither a function nor that there is nothing. */
  static long learn(Heap heap, long place, long key, int hash) {
    long[] entries = heap.inheritance;
    int at = entryFor(entries, place, hash);
    if (entries[at] == (place | heap.inheritanceEpoch) && entries[at + 1] == ~key) {
      long value =
          entries[at + 2] == NOT_A_CHAIN
              ? HashedFieldAccess.UNKNOWN
              : valueAt(heap, entries[at + 2]);
      if (value != NIL) {
        return value;
      }
    }
    return search(heap, place, key, hash);
  }

  private static long search(Heap heap, long place, long key, int hash) {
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
    long value = node == NOT_A_CHAIN ? NIL : valueAt(heap, node);
    entries[at + 1] = Values.isFunction(value) ? key : ~key;
    entries[at + 2] = Values.isFunction(value) ? value : node;
    entries[at + MARK] = markOf(heap, value);
    if (isInUse
        && ++heap.inheritanceConflicts >= Math.min(CONFLICTS_TO_GROW, entries.length / Long.BYTES)
        && entries.length < MAX_WORDS) {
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

  /** Takes note that a value in such a table is being replaced. */
  static void replacing(Heap heap, long[] cell, int at, long old) {
    if (Values.isFunction(old)) {
      changing(heap, cell, at);
    }
  }

  public static void forgetAll(Heap heap) {
    heap.inheritanceEpoch += ONE_EPOCH;
    if (heap.inheritanceEpoch == 0) {
      Arrays.fill(heap.inheritance, 0);
    }
  }
}
