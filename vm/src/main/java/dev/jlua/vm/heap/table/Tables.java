package dev.jlua.vm.heap.table;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Headers;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.hint.Inlined;

/**
 * A table, and raw access to it. Metamethods are the interpreter's business.
 *
 * <pre>
 * word 0   | fill (32) | three flags | metamethods known to be absent (13) | header (16) |
 * word 1   metatable, and more; see MetaWord
 * word 2   array; its count is the size
 * word 3   nodes; its count is the size less one
 * then     the first array and nodes of a small constructor, which so needs one allocation
 * </pre>
 *
 * <p>See {@link PartWord} for words 2 and 3 and {@link HashPart} for the hash part. While the array
 * is a run of values followed by nils, <em>fill</em> is the length of that run, and {@code #} needs
 * no search. A hole makes it {@link #HAS_HOLES} until the next resize.
 *
 * <p>{@link SlotAccess}, {@link TableResizer}, {@link TableTraversal} and {@link TableTracing}
 * share this layout.
 */
public final class Tables {
  /** The most entries that the array or the hash part can have. */
  public static final int MAX_SIZE = 1 << 26;

  /** A constructor's array of up to this size may have one slot that it turns out not to need. */
  public static final int MAX_GUESSED_ITEMS = 8;

  public static final int META = 1;
  public static final int ARRAY = 2;
  public static final int NODES = 3;
  public static final int WORDS = 4;

  public static final int OWNS_ARRAY = Headers.OWNS_FIRST;
  public static final int OWNS_NODES = Headers.OWNS_SECOND;
  static final int WEAK_VALUES = 1 << 12;
  static final int HAS_BURIED_KEYS = 1 << 13;
  static final int ABSENT_SHIFT = 16;
  static final long ABSENT_MASK = 0x1FFFL << ABSENT_SHIFT;

  /** See {@link ConstantFields}. */
  static final int IS_WATCHED = 1 << 29;

  /** Unless this is set, no node has a number as its key, and none need be searched for one. */
  static final long HAS_NUMBER_KEYS = 1L << 30;

  static final long IS_INHERITED = 1L << 31;
  public static final int HAS_HOLES = -1;

  private static final int MAX_INLINE_WORDS = 60;

  private Tables() {}

  public static long create(Heap heap) {
    return create(heap, 0, 0);
  }

  /** Makes a table with room for so many list items and other entries. */
  public static long create(Heap heap, int arraySize, int entryCount) {
    int nodeCount = nodeCountFor(entryCount);
    if (fitsOneCell(arraySize, nodeCount)) {
      long address = heap.allocate(Headers.TABLE, WORDS + arraySize + nodeCount * HashPart.SIZE);
      return initialize(heap, address, arraySize, nodeCount);
    }
    long table = create(heap);
    TableResizer.resize(heap, table, arraySize, entryCount);
    return table;
  }

  /** Makes a table that {@link #fitsOneCell} if no collection is needed; else returns nil. */
  public static long tryCreate(Heap heap, int arraySize, int nodeCount) {
    long address = heap.tryAllocate(Headers.TABLE, WORDS + arraySize + nodeCount * HashPart.SIZE);
    return address == Heap.NO_ADDRESS ? NIL : initialize(heap, address, arraySize, nodeCount);
  }

  /**
   * The same, but the table is left without parts. It is garbage unless {@link
   * ConstructorLayout#finish} follows.
   */
  public static long tryReserve(Heap heap, int arraySize, int nodeCount) {
    long address = heap.tryAllocate(Headers.TABLE, WORDS + arraySize + nodeCount * HashPart.SIZE);
    if (address == Heap.NO_ADDRESS) {
      return NIL;
    }
    long[] words = heap.words(address);
    int at = Values.offset(address);
    words[at + NODES] = 0;
    words[at + ARRAY] = 0;
    words[at + META] = MetaWord.EMPTY;
    words[at] = Headers.TABLE | heap.white;
    return Values.TABLE_TAG | address;
  }

  public static boolean fitsOneCell(int arraySize, int nodeCount) {
    return arraySize + (long) nodeCount * HashPart.SIZE <= MAX_INLINE_WORDS;
  }

  /** Returns the size of the hash part that holds so many entries. */
  public static int nodeCountFor(int entryCount) {
    return entryCount <= 1
        ? entryCount
        : Integer.highestOneBit(Math.min(entryCount - 1, MAX_SIZE)) << 1;
  }

  @Inlined
  private static long initialize(Heap heap, long address, int arraySize, int nodeCount) {
    long[] words = heap.words(address);
    int at = Values.offset(address);
    words[at] = Headers.TABLE | heap.white;
    words[at + META] = MetaWord.forNodes(0, nodeCount);
    words[at + ARRAY] = arraySize == 0 ? 0 : PartWord.of(arraySize, address + WORDS);
    words[at + NODES] =
        nodeCount == 0 ? 0 : PartWord.of(nodeCount - 1, address + WORDS + arraySize);
    for (int index = 0; index < arraySize; index++) {
      words[at + WORDS + index] = NIL;
    }
    HashPart.clear(words, at + WORDS + arraySize, nodeCount);
    return Values.TABLE_TAG | address;
  }

  /** Returns the metatable, or nil. */
  public static long metatable(Heap heap, long table) {
    long part = word(heap, table, META);
    return PartWord.isEmpty(part)
        ? NIL
        : Values.TABLE_TAG | (long) PartWord.segment(part) << 32 | PartWord.offset(part);
  }

  /**
   * Whether a number that the fast paths miss in the array is surely no key, here or in a
   * metatable.
   */
  public static boolean hasOnlyItsArray(Heap heap, long table) {
    long[] cell = heap.words(table);
    int at = Values.offset(table);
    return ((cell[at] & HAS_NUMBER_KEYS) | MetaWord.place(cell[at + META])) == 0
        && cell[at + ARRAY] >= 0;
  }

  public static boolean hasMetatable(Heap heap, long table) {
    return !PartWord.isEmpty(word(heap, table, META));
  }

  public static void setMetatable(Heap heap, long table, long metatable) {
    long[] words = heap.words(table);
    int at = Values.offset(table);
    words[at + META] = MetaWord.withMetatable(words[at + META], metatable);
    MethodCache.changing(heap, words, at);
    barrier(heap, words[at], table, metatable);
    if (words[at + ARRAY] < 0) {
      heap.reclaimer().weaknessChanged(table);
    }
    if (heap.finalizeTables && Metatables.find(heap, metatable, Metatables.GC) != NIL) {
      heap.reclaimer().watchForFinalization(table);
    }
  }

  public static long get(Heap heap, long table, long key) {
    if (Values.isString(key)) {
      long interned = Values.isLongString(key) ? Strings.findInterned(heap, key) : key;
      return interned == NIL ? NIL : getField(heap, table, interned, Strings.hash(heap, interned));
    }
    double number = Values.toDouble(key);
    int index = (int) number;
    return index == number ? getIndex(heap, table, index) : getHashed(heap, table, key);
  }

  public static long getIndex(Heap heap, long table, int index) {
    long array = word(heap, table, ARRAY);
    if (index <= 0 || index > PartWord.count(array)) {
      return (word(heap, table, 0) & HAS_NUMBER_KEYS) == 0
          ? NIL
          : TableSlowPaths.getHashed(heap, table, Values.number(index));
    }
    long value = heap.segments[PartWord.segment(array)][PartWord.offset(array) + index - 1];
    return array < 0 ? TableTracing.unlessCondemned(heap, table, value, false) : value;
  }

  /** Looks up an interned string, given with its hash. */
  public static long getField(Heap heap, long table, long key, int hash) {
    long nodes = word(heap, table, NODES);
    if (nodes == PartWord.GUARD) {
      return TableSlowPaths.getHashed(heap, table, key);
    }
    long[] words = heap.segments[PartWord.segment(nodes)];
    int main = PartWord.offset(nodes) + (hash & PartWord.count(nodes)) * HashPart.SIZE;
    return valueOf(heap, table, nodes, words, HashPart.search(words, main, key));
  }

  static long getHashed(Heap heap, long table, long key) {
    long nodes = word(heap, table, NODES);
    if (PartWord.isEmpty(nodes)) {
      return LargeTables.isLarge(heap, table) ? LargeTables.get(heap, table, key) : NIL;
    }
    long[] words = heap.segments[PartWord.segment(nodes)];
    return valueOf(
        heap, table, nodes, words, HashPart.find(words, nodes, key, HashPart.hash(heap, key)));
  }

  private static long valueOf(Heap heap, long table, long nodes, long[] words, int node) {
    if (node == HashPart.ABSENT) {
      return NIL;
    }
    long value = words[node + HashPart.VALUE];
    return nodes < 0 ? TableTracing.unlessCondemned(heap, table, value, true) : value;
  }

  /** Whether a value may be stored under this key: it is neither nil nor NaN. */
  public static boolean isValidKey(long key) {
    return Values.isNumber(key) ? !Double.isNaN(Values.toDouble(key)) : key != NIL;
  }

  /** Stores under a valid key. If the table must grow, all three are kept alive meanwhile. */
  public static void set(Heap heap, long table, long key, long value) {
    double number = Values.toDouble(key);
    int index = (int) number;
    if (index == number && index > 0) {
      setIndex(heap, table, index, value);
    } else {
      setHashed(heap, table, Values.isLongString(key) ? Strings.intern(heap, key) : key, value);
    }
  }

  public static void setIndex(Heap heap, long table, int index, long value) {
    if (index > 0
        && (index <= arraySize(heap, table) || TableSlowPaths.extend(heap, table, index))) {
      setElement(heap, table, index - 1, value);
    } else {
      TableSlowPaths.setHashed(heap, table, Values.number(index), value);
    }
  }

  /** Stores a constructor's items, from the key {@code first} up. */
  public static void setList(Heap heap, long table, int first, long[] items, int from, int count) {
    if (LargeTables.isLarge(heap, table)) {
      for (int item = 0; item < count; item++) {
        setIndex(heap, table, first + item, items[from + item]);
      }
      return;
    }
    if (first - 1L + count > arraySize(heap, table)) {
      long nodes = word(heap, table, NODES);
      int size = (int) Math.min(Integer.MAX_VALUE, first - 1L + count);
      if (size > MAX_INLINE_WORDS || !TableResizer.startList(heap, table, size)) {
        TableResizer.resize(
            heap, table, size, PartWord.isEmpty(nodes) ? 0 : PartWord.count(nodes) + 1);
      }
    } else if (first == 1 && count < MAX_GUESSED_ITEMS && count == arraySize(heap, table) - 1) {
      dropLastSlot(heap, table);
    }
    long[] cell = heap.words(table);
    int at = Values.offset(table);
    long[] elements = heap.segments[PartWord.segment(cell[at + ARRAY])];
    int start = PartWord.offset(cell[at + ARRAY]);
    for (int item = 0; item < count; item++) {
      long value = items[from + item];
      cell[at] = refilled(cell[at], first - 1 + item, value);
      elements[start + first - 1 + item] = value;
      barrier(heap, cell[at], table, value);
    }
  }

  /** Gives an empty array the size that it has in the reference, which later growth shows. */
  private static void dropLastSlot(Heap heap, long table) {
    long[] words = heap.words(table);
    int at = Values.offset(table);
    if (words[at] >> 32 == 0) {
      words[at + ARRAY] -= PartWord.of(1, 0);
    }
  }

  /** Stores in the array, at a position from 0 that is within its size. */
  static void setElement(Heap heap, long table, int position, long value) {
    long[] words = heap.words(table);
    int at = Values.offset(table);
    long array = words[at + ARRAY];
    words[at] = refilled(words[at], position, value);
    heap.segments[PartWord.segment(array)][PartWord.offset(array) + position] = value;
    barrier(heap, words[at], table, value);
  }

  /** Returns the header with the fill as it is after a store in the array. */
  @Inlined
  static long refilled(long header, int position, long value) {
    int fill = (int) (header >> 32);
    if (value == NIL) {
      return position >= fill
          ? header
          : withFill(header, position == fill - 1 ? position : HAS_HOLES);
    }
    return position < fill ? header : withFill(header, position == fill ? fill + 1 : HAS_HOLES);
  }

  static long withFill(long header, int fill) {
    return (long) fill << 32 | (header & 0xFFFF_FFFFL);
  }

  static void setHashed(Heap heap, long table, long key, long value) {
    if (trySetHashed(heap, table, key, HashPart.hash(heap, key), value)) {
      return;
    }
    if (LargeTables.isLarge(heap, table)) {
      LargeTableGrowth.insert(heap, table, key, value);
    } else {
      TableResizer.growFor(heap, table, key, value);
    }
  }

  /** Stores in the hash part, unless the key is new and no node is left. */
  static boolean trySetHashed(Heap heap, long table, long key, int hash, long value) {
    long[] words = heap.words(table);
    int at = Values.offset(table);
    long nodes = words[at + NODES];
    if (PartWord.isEmpty(nodes)) {
      return LargeTables.isLarge(words, at) && LargeTables.trySet(heap, table, key, value);
    }
    long[] nodeWords = heap.segments[PartWord.segment(nodes)];
    int node = HashPart.find(nodeWords, nodes, key, hash);
    if (node == HashPart.ABSENT) {
      node = TableSlowPaths.claimNode(heap, table, key, hash);
      if (node == HashPart.ABSENT) {
        return false;
      }
    }
    ConstantFields.replacing(heap, words[at], nodeWords[node + HashPart.VALUE], value);
    nodeWords[node + HashPart.VALUE] = value;
    words[at] &= ~ABSENT_MASK;
    MethodCache.changing(heap, words, at);
    barrier(heap, words[at], table, key);
    barrier(heap, words[at], table, value);
    return true;
  }

  /** Gives a new key a node, or returns {@link HashPart#ABSENT} if none is left. */
  static int claimNode(Heap heap, long table, long key, int hash) {
    long[] words = heap.words(table);
    int at = Values.offset(table);
    long nodes = words[at + NODES];
    long[] nodeWords = heap.segments[PartWord.segment(nodes)];
    // A key that comes back gets its old node, so the order of pairs does not depend on whether
    // the collector ran in between.
    boolean hasBuried = (words[at] & HAS_BURIED_KEYS) != 0 && Values.isReference(key);
    int node = hasBuried ? HashPart.findBuried(nodeWords, nodes, key, hash, true) : HashPart.ABSENT;
    if (node == HashPart.ABSENT) {
      node = HashPart.mainPosition(nodes, key, hash);
    }
    if (nodeWords[node + HashPart.VALUE] != NIL) {
      int spare = takeSpareNode(words, at, nodeWords, nodes);
      if (spare == HashPart.ABSENT) {
        return HashPart.ABSENT;
      }
      node = HashPart.resolveCollision(nodeWords, nodes, node, spare);
      if (node != spare && (nodes < 0 || (words[at] & Headers.BLACK) != 0)) {
        TableTracing.nodeMoved(heap, table, nodeWords, spare);
      }
    }
    occupy(words, at, nodeWords, node, key, hash);
    return node;
  }

  /** Returns the highest unused node of the table in a cell, or {@link HashPart#ABSENT}. */
  @Inlined
  static int takeSpareNode(long[] cell, int at, long[] words, long nodes) {
    long meta = cell[at + META];
    int cursor = MetaWord.cursor(meta) - 1;
    while (cursor >= 0 && words[PartWord.offset(nodes) + cursor * HashPart.SIZE] != NIL) {
      cursor--;
    }
    cell[at + META] = MetaWord.withCursor(meta, Math.max(cursor, 0));
    return cursor < 0 ? HashPart.ABSENT : PartWord.offset(nodes) + cursor * HashPart.SIZE;
  }

  /** Writes a new key in its node, and notes it in the table's cell. */
  @Inlined
  static void occupy(long[] cell, int at, long[] words, int node, long key, int hash) {
    HashPart.setKey(words, node, key, hash);
    cell[at + META] = MetaWord.withKey(cell[at + META], hash);
    if (Values.isNumber(key)) {
      cell[at] |= HAS_NUMBER_KEYS;
    }
  }

  /**
   * Moves the list items {@code first} to {@code last} by one place, up or down, as {@code
   * table.insert} and {@code table.remove} do. The place that they leave keeps its value.
   */
  public static void shift(Heap heap, long table, int first, int last, boolean up) {
    long header = word(heap, table, 0);
    long array = word(heap, table, ARRAY);
    boolean isPlain = array >= 0 && (header & Headers.BLACK) == 0;
    if (isPlain && first < last && first > (up ? 0 : 1) && last <= (int) (header >> 32)) {
      // The far end goes first and alone, since that store may grow the array or change the fill.
      int end = up ? last : first;
      setIndex(heap, table, up ? end + 1 : end - 1, getIndex(heap, table, end));
      array = word(heap, table, ARRAY);
      if (last <= PartWord.fastCount(array) && (word(heap, table, 0) & Headers.BLACK) == 0) {
        long[] elements = heap.segments[PartWord.segment(array)];
        int from = PartWord.offset(array) + first - (up ? 1 : 0);
        System.arraycopy(elements, from, elements, up ? from + 1 : from - 1, last - first);
        return;
      }
    }
    for (long moved = 0; moved <= (long) last - first; moved++) {
      int index = (int) (up ? last - moved : first + moved);
      setIndex(heap, table, up ? index + 1 : index - 1, getIndex(heap, table, index));
    }
  }

  /** Lua's {@code #}: the same border that the reference finds. */
  public static int length(Heap heap, long table) {
    long[] words = heap.words(table);
    int at = Values.offset(table);
    int fill = (int) (words[at] >> 32);
    int size = PartWord.fastCount(words[at + ARRAY]);
    boolean isKnown =
        fill >= 0 && (fill < size || (fill == size && (words[at] & HAS_NUMBER_KEYS) == 0));
    return isKnown ? fill : TableSlowPaths.findBorder(heap, table);
  }

  /**
   * Returns a table's length if it is known to hold nothing but a list without holes; else a
   * negative number.
   */
  public static int lengthIfOnlyList(Heap heap, long table) {
    return word(heap, table, NODES) == 0 && word(heap, table, ARRAY) >= 0
        ? Headers.upper(heap, table)
        : -1;
  }

  public static int arraySize(Heap heap, long table) {
    return PartWord.count(word(heap, table, ARRAY));
  }

  /** Returns how many slots follow the array. */
  public static int nodeCount(Heap heap, long table) {
    if (LargeTables.isLarge(heap, table)) {
      return LargeTables.partOf(heap, table).slotCount();
    }
    long nodes = word(heap, table, NODES);
    return PartWord.isEmpty(nodes) ? 0 : PartWord.count(nodes) + 1;
  }

  public static long word(Heap heap, long table, int index) {
    return heap.words(table)[Values.offset(table) + index];
  }

  static void barrier(Heap heap, long header, long table, long value) {
    if ((header & Headers.BLACK) != 0 && heap.isWhite(value)) {
      TableSlowPaths.tableBarrier(heap, table, value);
    }
  }

  /** Notes that a table has parts outside its cell, which the sweep must then visit. */
  @Inlined
  static void own(Heap heap, long table, int parts) {
    heap.words(table)[Values.offset(table)] |= parts;
    heap.keepPageOf(table);
  }

  public static void releaseParts(Heap heap, long[] words, int at) {
    if ((words[at] & OWNS_ARRAY) != 0) {
      heap.freePart(PartWord.segment(words[at + ARRAY]), PartWord.offset(words[at + ARRAY]));
    }
    if (LargeTables.isLarge(words, at)) {
      LargeTables.release(heap, words[at + META]);
    } else if ((words[at] & OWNS_NODES) != 0) {
      heap.freePart(PartWord.segment(words[at + NODES]), PartWord.offset(words[at + NODES]));
    }
  }
}
