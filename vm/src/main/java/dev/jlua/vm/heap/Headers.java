package dev.jlua.vm.heap;

import dev.jlua.vm.heap.value.Kind;
import dev.jlua.vm.heap.value.Values;

/**
 * The first word of every object.
 *
 * <pre>
 * bits 0-1    the two whites       gray is neither white nor black
 * bit  2      black                between cycles of the generational mode, black means old
 * bit  3      awaited: an ephemeron's value waits for this key to be marked
 * bit  4      finalized: its __gc has been queued
 * bit  5      watched: it is on the list of objects that may have a __gc
 * bits 6-7    it owns something that the sweep must release; each kind says what
 * bits 8-11   kind, from 1; 0 in a free cell
 * bit  14     revived: it was dead, and this cycle has marked it for a finalizer's sake
 * bit  15     identified: a heap snapshot has given it a lasting number
 * the others  the kind's own; in a free cell, bits 32-63 are the next free offset
 * </pre>
 */
public final class Headers {
  public static final int WHITE_0 = 1;
  public static final int WHITE_1 = 1 << 1;
  public static final int WHITES = WHITE_0 | WHITE_1;
  public static final int BLACK = 1 << 2;
  public static final int AWAITED = 1 << 3;
  public static final int FINALIZED = 1 << 4;
  public static final int WATCHED = 1 << 5;
  public static final int REVIVED = 1 << 14;

  public static final int COLOR = WHITES | BLACK;
  public static final int OWNS_FIRST = 1 << 6;
  public static final int OWNS_SECOND = 1 << 7;
  public static final int KIND_MASK = 15 << 8;

  // Constants, because an enum's ordinal is a load that HotSpot does not fold.
  public static final int STRING = 1 << 8;
  public static final int THREAD = 2 << 8;
  public static final int TABLE = 3 << 8;
  public static final int CLOSURE = 4 << 8;
  public static final int NATIVE = 5 << 8;
  public static final int UPVALUE = 6 << 8;
  public static final int PROTO = 7 << 8;
  public static final int USERDATA = 8 << 8;
  public static final int PART = 9 << 8;

  private static final int FLAGS = 0x3F | REVIVED;
  private static final int IDENTIFIED = 1 << 15;

  private Headers() {}

  /** Returns the object's colour and the other public flags. */
  public static int flags(Heap heap, long object) {
    return (int) heap.words(object)[Values.offset(object)] & FLAGS;
  }

  /** Clears some of the public flags, then sets others. */
  public static void change(Heap heap, long object, int clear, int set) {
    long[] words = heap.words(object);
    int at = Values.offset(object);
    words[at] = (words[at] & ~clear) | set;
  }

  /**
   * Takes an object out of the given white: a string turns black, since it refers to nothing.
   *
   * @return whether the object turned gray and must be traced
   */
  public static boolean shade(Heap heap, long object, int white) {
    long[] words = heap.words(object);
    int at = Values.offset(object);
    long header = words[at];
    if ((header & white) == 0) {
      return false;
    }
    heap.keepPageOf(object);
    boolean isLeaf = Values.isString(object);
    words[at] = (header & ~WHITES) | (isLeaf ? BLACK : 0);
    return !isLeaf;
  }

  /** Whether the object has been {@linkplain #setIdentified identified}; a new one has not. */
  public static boolean isIdentified(Heap heap, long object) {
    return (heap.words(object)[Values.offset(object)] & IDENTIFIED) != 0;
  }

  public static void setIdentified(Heap heap, long object) {
    change(heap, object, 0, IDENTIFIED);
  }

  public static Kind kind(Heap heap, long object) {
    return Kind.ALL[(((int) heap.words(object)[Values.offset(object)] & KIND_MASK) >> 8) - 1];
  }

  /** Returns the upper half, where most kinds keep the number of their Java-side partner. */
  public static int upper(Heap heap, long object) {
    return (int) (heap.words(object)[Values.offset(object)] >>> 32);
  }
}
