package dev.jlua.vm.heap;

import dev.jlua.vm.heap.value.Values;

/** Lua's {@code rawequal}. */
public final class RawEquality {
  private RawEquality() {}

  public static boolean holds(Heap heap, long left, long right) {
    if (Values.isNumber(left)) {
      return Values.toDouble(left) == Values.toDouble(right);
    }
    return left == right
        || (Values.isLongString(left)
            && Values.isLongString(right)
            && Strings.sameBytes(heap, left, right));
  }
}
