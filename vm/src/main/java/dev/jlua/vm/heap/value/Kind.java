package dev.jlua.vm.heap.value;

/**
 * What a cell holds. The sweep takes the kinds in this order: a dead thread closes its upvalues, so
 * it must go before they do.
 */
public enum Kind {
  STRING(Values.STRING_TAG),
  THREAD(Values.THREAD_TAG),
  TABLE(Values.TABLE_TAG),
  CLOSURE(Values.CLOSURE_TAG),
  NATIVE(Values.NATIVE_TAG),
  UPVALUE(Values.INTERNAL_TAG),
  PROTO(Values.INTERNAL_TAG),
  USERDATA(Values.USERDATA_TAG),
  /** A table's array or nodes. It has no header and is freed by its table, not by the sweep. */
  PART(0);

  public static final Kind[] ALL = values();

  public final long tag;

  Kind(long tag) {
    this.tag = tag;
  }
}
