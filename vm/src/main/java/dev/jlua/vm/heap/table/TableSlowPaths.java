package dev.jlua.vm.heap.table;

import dev.jlua.vm.heap.Heap;

/**
 * The work on tables that HotSpot must not inline. {@link dev.jlua.vm.heap.HeapSlowPaths} says how
 * and why.
 */
@SuppressWarnings({"serial", "ExtendsThrowable"}) // Never made, let alone thrown.
final class TableSlowPaths extends Throwable {
  private TableSlowPaths() {}

  static long learn(Heap heap, long place, long key, int hash) {
    return learnApart(heap, place, key, hash);
  }

  private static long learnApart(Heap heap, long place, long key, int hash) {
    return MethodCache.learn(heap, place, key, hash);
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

  static void tableBarrier(Heap heap, long table, long value) {
    tableBarrierApart(heap, table, value);
  }

  private static void tableBarrierApart(Heap heap, long table, long value) {
    heap.reclaimer().tableBarrier(table, value);
  }

  static int search(long[] words, int node, long key) {
    return searchApart(words, node, key);
  }

  private static int searchApart(long[] words, int node, long key) {
    return HashPart.search(words, node, key);
  }

  static boolean extend(Heap heap, long table, int index) {
    return extendApart(heap, table, index);
  }

  private static boolean extendApart(Heap heap, long table, int index) {
    return TableResizer.extend(heap, table, index);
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

  static int makeEntry(Heap heap, long meta, long object, long key, int hash) {
    return makeEntryApart(heap, meta, object, key, hash);
  }

  private static int makeEntryApart(Heap heap, long meta, long object, long key, int hash) {
    return MethodCache.makeEntry(heap, meta, object, key, hash);
  }

  static void replaced(Heap heap, long table, long old, long value) {
    replacedApart(heap, table, old, value);
  }

  private static void replacedApart(Heap heap, long table, long old, long value) {
    SlotAccess.noteReplacement(heap, table, old, value);
  }

  static boolean insert(Heap heap, long table, long key, int hash, long value) {
    return insertApart(heap, table, key, hash, value);
  }

  private static boolean insertApart(Heap heap, long table, long key, int hash, long value) {
    return HashedFieldAccess.insert(heap, table, key, hash, value);
  }

  static void stored(Heap heap, long table, long key, long old, long value) {
    storedApart(heap, table, key, old, value);
  }

  private static void storedApart(Heap heap, long table, long key, long old, long value) {
    HashedFieldAccess.noteStore(heap, table, key, old, value);
  }

  static long largeWord(Heap heap, long table, int slot, int word) {
    return largeWordApart(heap, table, slot, word);
  }

  private static long largeWordApart(Heap heap, long table, int slot, int word) {
    return word == HashPart.VALUE
        ? LargeTables.valueAt(heap, table, slot)
        : LargeTables.keyAt(heap, table, slot);
  }
}
