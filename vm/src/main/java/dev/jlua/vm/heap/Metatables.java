package dev.jlua.vm.heap;

import static dev.jlua.vm.heap.Values.NIL;

import java.util.Arrays;

/** Finds metatables and metamethods. It holds the events' names and the metatable of each type. */
public final class Metatables {
  public static final int INDEX = 0;
  public static final int NEWINDEX = 1;
  public static final int GC = 2;
  public static final int MODE = 3;
  public static final int EQ = 4;

  /** The arithmetic events follow in the order of their opcodes, up to {@link #UNM}. */
  public static final int ADD = 5;

  public static final int UNM = 11;
  public static final int LEN = 12;
  public static final int LT = 13;
  public static final int LE = 14;
  public static final int CONCAT = 15;
  public static final int CALL = 16;

  private static final String[] NAMES = {
    "__index",
    "__newindex",
    "__gc",
    "__mode",
    "__eq",
    "__add",
    "__sub",
    "__mul",
    "__div",
    "__mod",
    "__pow",
    "__unm",
    "__len",
    "__lt",
    "__le",
    "__concat",
    "__call"
  };

  private final Heap heap;
  private final long[] names = new long[NAMES.length];
  private final int[] hashes = new int[NAMES.length];
  private final long[] byType = new long[LuaType.values().length];

  Metatables(Heap heap) {
    this.heap = heap;
    Arrays.fill(byType, NIL);
  }

  /** Makes the names, as a state's first allocations. */
  public void initialize() {
    for (int event = 0; event < NAMES.length; event++) {
      names[event] = Strings.create(heap, NAMES[event]);
      hashes[event] = Strings.hash(heap, names[event]);
    }
    heap.indexName = names[INDEX];
    heap.indexHash = hashes[INDEX];
  }

  void copyFrom(Metatables model) {
    System.arraycopy(model.byType, 0, byType, 0, byType.length);
    heap.stringMeta = model.heap.stringMeta;
  }

  /** Returns an event's name as a Lua string. */
  public long name(int event) {
    return names[event];
  }

  /** Returns the metatable of any value, or nil. */
  public long of(long value) {
    if (Values.isTable(value)) {
      return Tables.metatable(heap, value);
    }
    return Values.isUserdata(value)
        ? Userdata.metatable(heap, value)
        : byType[Values.type(value).ordinal()];
  }

  /** Sets the metatable, a table or nil, of a table, a userdata, or a value's whole type. */
  public void set(long value, long metatable) {
    if (Values.isTable(value)) {
      Tables.setMetatable(heap, value, metatable);
    } else if (Values.isUserdata(value)) {
      Userdata.setMetatable(heap, value, metatable);
    } else {
      byType[Values.type(value).ordinal()] = metatable;
      heap.stringMeta = MetaWords.withMetatable(MetaWords.EMPTY, byType[LuaType.STRING.ordinal()]);
    }
  }

  /** Returns a value's metamethod, or nil. */
  public long handler(long value, int event) {
    return find(of(value), event);
  }

  /** Returns a metamethod from a metatable, which may be nil. The table remembers absences. */
  public long find(long metatable, int event) {
    if (metatable == NIL) {
      return NIL;
    }
    long[] words = heap.words(metatable);
    int at = Values.offset(metatable);
    long absent = (1L << (Tables.ABSENT_SHIFT + event)) & Tables.ABSENT_MASK;
    if ((words[at] & absent) != 0) {
      return NIL;
    }
    long handler = Tables.getField(heap, metatable, names[event], hashes[event]);
    // A guarded table may hide a value now that a finalizer's object brings back later.
    if (handler == NIL && words[at + Tables.NODES] >= 0) {
      words[at] |= absent;
    }
    return handler;
  }

  void trace(Tracer tracer) {
    for (long name : names) {
      tracer.visit(name);
    }
    for (long metatable : byType) {
      tracer.visit(metatable);
    }
  }
}
