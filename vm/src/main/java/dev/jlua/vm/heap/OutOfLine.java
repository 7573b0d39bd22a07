package dev.jlua.vm.heap;

/**
 * The way from a fast path to a slow one that HotSpot must not inline.
 *
 * <p>HotSpot inlines any call that has run a hundred times, and stops inlining after 8,000 bytes in
 * all. Slow paths took over half of that in compiled Lua, and made their fast paths too big to
 * inline. Libraries have no annotation against it, but HotSpot does not inline the methods of a
 * {@code Throwable} from the second level down. Hence the superclass, and the two levels.
 */
@SuppressWarnings({"serial", "ExtendsThrowable"}) // Never made, let alone thrown.
final class OutOfLine extends Throwable {
  private OutOfLine() {}

  static long learn(Heap heap, long place, long key, int hash) {
    return learnApart(heap, place, key, hash);
  }

  private static long learnApart(Heap heap, long place, long key, int hash) {
    return Inheritance.learn(heap, place, key, hash);
  }

  static int claimNode(Heap heap, long table, long key, int hash) {
    return claimNodeApart(heap, table, key, hash);
  }

  private static int claimNodeApart(Heap heap, long table, long key, int hash) {
    return Tables.claimNode(heap, table, key, hash);
  }

  static int findBorder(Heap heap, long table) {
    return findBorderApart(heap, table);
  }

  private static int findBorderApart(Heap heap, long table) {
    return TableTraversal.findBorder(heap, table);
  }

  static long allocate(Heap heap, int kindBits, int words) {
    return allocateApart(heap, kindBits, words);
  }

  private static long allocateApart(Heap heap, int kindBits, int words) {
    return heap.allocateSlowly(kindBits, words);
  }

  static void tableBarrier(Heap heap, long table, long value) {
    tableBarrierApart(heap, table, value);
  }

  private static void tableBarrierApart(Heap heap, long table, long value) {
    heap.reclaimer().tableBarrier(table, value);
  }

  static void forwardBarrier(Heap heap, long value) {
    forwardBarrierApart(heap, value);
  }

  private static void forwardBarrierApart(Heap heap, long value) {
    heap.reclaimer().forwardBarrier(value);
  }

  static int search(long[] words, int node, long key) {
    return searchApart(words, node, key);
  }

  private static int searchApart(long[] words, int node, long key) {
    return Nodes.search(words, node, key);
  }

  static boolean extend(Heap heap, long table, int index) {
    return extendApart(heap, table, index);
  }

  private static boolean extendApart(Heap heap, long table, int index) {
    return heap.resizer.extend(table, index);
  }

  static long getHashed(Heap heap, long table, long key) {
    return getHashedApart(heap, table, key);
  }

  private static long getHashedApart(Heap heap, long table, long key) {
    return Tables.getHashed(heap, table, key);
  }

  static void setHashed(Heap heap, long table, long key, long value) {
    setHashedApart(heap, table, key, value);
  }

  private static void setHashedApart(Heap heap, long table, long key, long value) {
    Tables.setHashed(heap, table, key, value);
  }

  static void entryBarrier(Heap heap, long table, long key, long value) {
    entryBarrierApart(heap, table, key, value);
  }

  private static void entryBarrierApart(Heap heap, long table, long key, long value) {
    Tables.barrier(heap, Tables.word(heap, table, 0), table, key);
    Tables.barrier(heap, Tables.word(heap, table, 0), table, value);
  }
}
