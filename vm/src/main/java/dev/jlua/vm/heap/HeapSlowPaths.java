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
final class HeapSlowPaths extends Throwable {
  private HeapSlowPaths() {}

  static long allocate(Heap heap, int kindBits, int words) {
    return allocateApart(heap, kindBits, words);
  }

  private static long allocateApart(Heap heap, int kindBits, int words) {
    return heap.allocateSlowly(kindBits, words);
  }

  static void forwardBarrier(Heap heap, long value) {
    forwardBarrierApart(heap, value);
  }

  private static void forwardBarrierApart(Heap heap, long value) {
    heap.reclaimer().forwardBarrier(value);
  }

  static int hash(StringTable table, byte[] bytes, int offset, int length) {
    return hashApart(table, bytes, offset, length);
  }

  private static int hashApart(StringTable table, byte[] bytes, int offset, int length) {
    return table.computeHash(bytes, offset, length);
  }

  static long createString(Heap heap, byte[] bytes, int offset, int length, long key) {
    return createStringApart(heap, bytes, offset, length, key);
  }

  private static long createStringApart(Heap heap, byte[] bytes, int offset, int length, long key) {
    return Strings.findOrCopy(heap, bytes, offset, length, key);
  }
}
