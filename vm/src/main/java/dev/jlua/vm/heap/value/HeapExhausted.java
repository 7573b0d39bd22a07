package dev.jlua.vm.heap.value;

/** An allocation failed even after an emergency collection. The heap is as it was before. */
public final class HeapExhausted extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public HeapExhausted() {
    super("not enough memory", null, false, false);
  }
}
