package dev.jlua.vm.heap;

/** What the heap asks of its collector. No method here runs Lua code or moves a stack. */
public interface Reclaimer {
  /**
   * The allowance is spent: does some work and calls {@link Heap#allow} again.
   *
   * @param makesObject whether a new object is being made. The reference collects nowhere else, so
   *     programs count on seeing no death while a table or a stack merely grows.
   */
  void allowanceSpent(long requestedBytes, boolean makesObject);

  /** Frees what it can without a death that a finalizer or a weak table would show. */
  void collectUnseen();

  /** Frees all that it can, because an allocation is about to fail. */
  void collectInEmergency();

  /** A host's object, whose size nobody knows, is about to be put in the heap. */
  void beforeForeignObject();

  /** A page is about to be replaced, which is what paces the {@code Compactor}. */
  void pageFilled();

  /** Whether no Lua code is running, so that an allocation is the host's own. */
  boolean isHostAllocating();

  /** So many objects have been made that the finalizers' turn should not wait any longer. */
  void finalizersOverdue();

  /** A white value was stored in a black table. */
  void tableBarrier(long table, long value);

  /** A white value was stored in a black object of another kind. */
  void forwardBarrier(long value);

  /** A black thread stops running; its stack has changed without barriers. */
  void threadBarrier(long thread);

  /** A black or guarded table has moved its entries from a position on to other slots. */
  void tableRearranged(long table, int firstMoved);

  /** A guarded table has a new metatable, so it may no longer be weak. */
  void weaknessChanged(long table);

  /** The object may have a {@code __gc} by the time it dies. */
  void watchForFinalization(long object);

  /** Returns the header flags that put an object out of the program's reach; 0 while marking. */
  int condemningFlags();

  /** Whether a condemned key may yet be resurrected for a finalizer, so its entry has to stay. */
  boolean mayResurrect();
}
