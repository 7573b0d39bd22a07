package dev.jlua.vm.heap.memory;

/**
 * A part of a heap that {@link dev.jlua.vm.heap.HeapImage} copies, field by field. Its reference
 * fields may not be final. A field that a copy must not inherit is marked {@code transient}.
 */
public abstract class Copyable implements Cloneable {
  /** Returns a copy whose fields still refer to the original's parts. */
  public final Object shallowCopy() {
    try {
      return clone();
    } catch (CloneNotSupportedException impossible) {
      throw new IllegalStateException(impossible);
    }
  }
}
