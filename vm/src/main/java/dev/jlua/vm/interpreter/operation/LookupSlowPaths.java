package dev.jlua.vm.interpreter.operation;

import dev.jlua.vm.heap.Heap;

/**
 * The lookups that HotSpot must not inline. {@link dev.jlua.vm.heap.HeapSlowPaths} says how and
 * why.
 */
@SuppressWarnings({"serial", "ExtendsThrowable"}) // Never made, let alone thrown.
final class LookupSlowPaths extends Throwable {
  private LookupSlowPaths() {}

  static long follow(Heap heap, long object, long key) {
    return followApart(heap, object, key);
  }

  private static long followApart(Heap heap, long object, long key) {
    return Lookups.follow(heap, object, key);
  }

  static long field(Heap heap, long object, long key, int hash) {
    return fieldApart(heap, object, key, hash);
  }

  private static long fieldApart(Heap heap, long object, long key, int hash) {
    return Lookups.field(heap, object, key, hash);
  }
}
