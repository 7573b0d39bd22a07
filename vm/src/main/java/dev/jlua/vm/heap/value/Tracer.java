package dev.jlua.vm.heap.value;

/** Is shown the values that an object holds. */
public interface Tracer {
  /** Takes any value; one that is no reference may be shown too. */
  void visit(long value);
}
