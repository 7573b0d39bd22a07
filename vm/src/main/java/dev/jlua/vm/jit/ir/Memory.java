package dev.jlua.vm.jit.ir;

/** The parts of the heap that a node may read or write, as bits. */
public final class Memory {
  public static final long NOTHING = 0;
  public static final long EVERYTHING = -1;

  /** Where tables have their arrays and nodes, and which keys are in which nodes. */
  public static final long PARTS = 1;

  public static final long ITEMS = 1 << 1;
  public static final long METATABLES = 1 << 2;
  public static final long UPVALUES = 1 << 3;

  /** What only Lua code or a library can change, such as a function's environment. */
  public static final long FUNCTIONS = 1 << 4;

  /** Stands for the one bit of the field that the node names. */
  public static final long NAMED_FIELD = 1 << 5;

  private static final int FIRST_FIELD = 8;

  /** The values under all keys that are strings. */
  public static final long FIELDS = -1L << FIRST_FIELD;

  /** All that indexing a value with the node's name can read. */
  public static final long LOOKUP = PARTS | METATABLES | NAMED_FIELD;

  /** All that indexing a value with any key can read. */
  public static final long ANY_LOOKUP = PARTS | METATABLES | ITEMS | FIELDS;

  private Memory() {}

  /** Replaces {@link #NAMED_FIELD}. Names may share a bit, which only makes a load stay. */
  static long withField(long bits, int hash) {
    return (bits & ~NAMED_FIELD)
        | 1L << FIRST_FIELD + Integer.remainderUnsigned(hash, Long.SIZE - FIRST_FIELD);
  }
}
