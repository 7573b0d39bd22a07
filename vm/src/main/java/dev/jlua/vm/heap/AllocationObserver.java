package dev.jlua.vm.heap;

/** Is told of every cell that the heap hands out. It must not allocate in the heap. */
public interface AllocationObserver {
  /**
   * A new object, not yet initialised; {@code address} serves as a key of an {@link AddressMap}.
   */
  void objectAllocated(long address, long bytes);

  /** A table has grown. */
  void partAllocated(long bytes);
}
