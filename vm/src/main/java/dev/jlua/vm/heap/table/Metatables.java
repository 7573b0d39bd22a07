package dev.jlua.vm.heap.table;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.Userdata;
import dev.jlua.vm.heap.value.LuaType;
import dev.jlua.vm.heap.value.Values;

/** Finds metatables and metamethods. */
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

  private Metatables() {}

  /** Makes the names, as a state's first allocations. */
  public static void initialize(Heap heap) {
    heap.eventNames = new long[NAMES.length];
    heap.eventHashes = new int[NAMES.length];
    for (int event = 0; event < NAMES.length; event++) {
      heap.eventNames[event] = Strings.create(heap, NAMES[event]);
      heap.eventHashes[event] = Strings.hash(heap, heap.eventNames[event]);
    }
    heap.indexName = heap.eventNames[INDEX];
    heap.indexHash = heap.eventHashes[INDEX];
  }

  /** Returns an event's name as a Lua string. */
  public static long name(Heap heap, int event) {
    return heap.eventNames[event];
  }

  /** Returns the metatable of any value, or nil. */
  public static long of(Heap heap, long value) {
    if (Values.isTable(value)) {
      return Tables.metatable(heap, value);
    }
    return Values.isUserdata(value)
        ? Userdata.metatable(heap, value)
        : heap.typeMetatables[Values.type(value).ordinal()];
  }

  /** Sets the metatable, a table or nil, of a table, a userdata, or a value's whole type. */
  public static void set(Heap heap, long value, long metatable) {
    if (Values.isTable(value)) {
      Tables.setMetatable(heap, value, metatable);
    } else if (Values.isUserdata(value)) {
      Userdata.setMetatable(heap, value, metatable);
    } else {
      heap.typeMetatables[Values.type(value).ordinal()] = metatable;
      heap.stringMeta =
          MetaWord.withMetatable(MetaWord.EMPTY, heap.typeMetatables[LuaType.STRING.ordinal()]);
    }
  }

  /** Returns a value's metamethod, or nil. */
  public static long handler(Heap heap, long value, int event) {
    return find(heap, of(heap, value), event);
  }

  /** Returns a metamethod from a metatable, which may be nil. The table remembers absences. */
  public static long find(Heap heap, long metatable, int event) {
    if (metatable == NIL) {
      return NIL;
    }
    long[] words = heap.words(metatable);
    int at = Values.offset(metatable);
    long absent = (1L << (Tables.ABSENT_SHIFT + event)) & Tables.ABSENT_MASK;
    if ((words[at] & absent) != 0) {
      return NIL;
    }
    long handler =
        Tables.getField(heap, metatable, heap.eventNames[event], heap.eventHashes[event]);
    // A guarded table may hide a value now that a finalizer's object brings back later.
    if (handler == NIL && words[at + Tables.NODES] >= 0) {
      words[at] |= absent;
    }
    return handler;
  }
}
