package dev.jlua.vm.interpreter.operation;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.RawEquality;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.table.HashedFieldAccess;
import dev.jlua.vm.heap.table.Metatables;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;

/** Indexing and comparing, as far as they go without allocating, calling or raising an error. */
public final class Lookups {
  /** The operation needs the general path. */
  public static final long FAILED = Values.FIRST_SIGNAL;

  /** How many tables one access may go through. */
  public static final int MAX_CHAIN = 100;

  private Lookups() {}

  /** Returns {@code object[key]}, following {@code __index} tables, or {@link #FAILED}. */
  public static long get(Heap heap, long object, long key) {
    if (Values.isString(key) && !Values.isLongString(key)) {
      return field(heap, object, key, Strings.hash(heap, key));
    }
    return getUnlessName(heap, object, key);
  }

  /** The same for a key that is unlikely to be a short string. HotSpot does not inline its work. */
  public static long getUnlessName(Heap heap, long object, long key) {
    return LookupSlowPaths.follow(heap, object, key);
  }

  /** The same for a constant string, given with its hash. */
  public static long field(Heap heap, long object, long key, int hash) {
    long value = HashedFieldAccess.inherited(heap, object, key, hash);
    return value != HashedFieldAccess.UNKNOWN ? value : LookupSlowPaths.follow(heap, object, key);
  }

  /** The same for a key that is most likely a method. */
  public static long method(Heap heap, long object, long key, int hash) {
    long value = HashedFieldAccess.knownMethod(heap, object, key, hash);
    return value != NIL ? value : LookupSlowPaths.field(heap, object, key, hash);
  }

  /** The same for a table that lacks the key, given its metatable. */
  public static long inherited(Heap heap, long metatable, long key, int hash) {
    long value = HashedFieldAccess.supplied(heap, metatable, key, hash);
    if (value != HashedFieldAccess.UNKNOWN || !Values.isTable(metatable)) {
      return value;
    }
    long handler = Metatables.find(heap, metatable, Metatables.INDEX);
    return handler == NIL
        ? NIL
        : Values.isTable(handler) ? LookupSlowPaths.follow(heap, handler, key) : FAILED;
  }

  static long follow(Heap heap, long object, long key) {
    long holder = object;
    for (int hops = 0; hops < MAX_CHAIN; hops++) {
      if (Values.isTable(holder)) {
        long value = Tables.get(heap, holder, key);
        if (value != NIL || !Tables.hasMetatable(heap, holder)) {
          return value;
        }
      }
      holder = parent(heap, holder);
      if (!Values.isTable(holder)) {
        return holder;
      }
    }
    return FAILED;
  }

  /** Returns the {@code __index} table; nil for a table that has none; else {@link #FAILED}. */
  private static long parent(Heap heap, long object) {
    long handler = Metatables.handler(heap, object, Metatables.INDEX);
    return Values.isTable(handler) || (handler == NIL && Values.isTable(object)) ? handler : FAILED;
  }

  /** Whether {@code object[key] = value} is a plain raw store. */
  public static boolean isRawStore(Heap heap, long object, long key) {
    return Values.isTable(object)
        && Tables.isValidKey(key)
        && (Metatables.find(heap, Tables.metatable(heap, object), Metatables.NEWINDEX) == NIL
            || Tables.get(heap, object, key) != NIL);
  }

  /** Is {@link HashedFieldAccess#storeInWider} for any key; only a short string can succeed. */
  public static boolean storeInWider(Heap heap, long object, long key, long value) {
    return Values.isString(key)
        && !Values.isLongString(key)
        && HashedFieldAccess.storeInWider(heap, object, key, Strings.hash(heap, key), value);
  }

  /** Returns {@code left == right} as a Lua boolean, or {@link #FAILED} if {@code __eq} applies. */
  public static long equal(Heap heap, long left, long right) {
    if (RawEquality.holds(heap, left, right)) {
      return Values.TRUE;
    }
    boolean mayHaveHandler =
        Values.isTable(left)
            ? Values.isTable(right)
            : Values.isUserdata(left) && Values.isUserdata(right);
    return mayHaveHandler && Metatables.handler(heap, left, Metatables.EQ) != NIL
        ? FAILED
        : Values.FALSE;
  }

  /** Returns {@code <} or {@code <=} of two numbers or two strings; else {@link #FAILED}. */
  public static long less(Heap heap, long left, long right, boolean orEqual) {
    if (Values.isNumber(left) && Values.isNumber(right)) {
      double first = Values.toDouble(left);
      double second = Values.toDouble(right);
      return Values.bool(orEqual ? first <= second : first < second);
    }
    if (Values.isString(left) && Values.isString(right)) {
      return Values.bool(Strings.compare(heap, left, right) < (orEqual ? 1 : 0));
    }
    return FAILED;
  }

  /** Returns the length of a table or a string, else -1. */
  public static int length(Heap heap, long value) {
    if (Values.isTable(value)) {
      return Tables.length(heap, value);
    }
    return Values.isString(value) ? Strings.length(heap, value) : -1;
  }
}
