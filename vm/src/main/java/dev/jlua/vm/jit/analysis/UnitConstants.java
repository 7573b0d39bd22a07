package dev.jlua.vm.jit.analysis;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.value.Values;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;

/**
 * Describes the constants of the functions in one unit, so that equal strings are one {@link
 * KnownValue}. The unit's own function comes first, and its stand-ins have its constants' numbers.
 */
final class UnitConstants {
  /** Stand-ins from this number on are of inlined functions, and the unit's instance lacks them. */
  private static final int FIRST_FOREIGN = 1 << 24;

  private static final int MAX_TEXT = 24;

  final boolean isShared;

  private final Heap heap;
  private final Map<Long, KnownValue> strings = new HashMap<>();
  private boolean hasOwnFunction;

  UnitConstants(Heap heap, boolean isShared) {
    this.heap = heap;
    this.isShared = isShared;
  }

  static boolean isForeign(long standIn) {
    return Values.numberOfStandIn(standIn) >= FIRST_FOREIGN;
  }

  KnownValue[] describe(Proto proto) {
    KnownValue[] constants = new KnownValue[proto.constants.length];
    for (int index = 0; index < constants.length; index++) {
      long value = proto.constants[index];
      constants[index] =
          Values.isString(value)
              ? describeString(value, hasOwnFunction ? FIRST_FOREIGN + strings.size() : index)
              : new KnownValue(value, Closures.NOT_NATIVE, 0);
    }
    hasOwnFunction = true;
    return constants;
  }

  private KnownValue describeString(long string, int number) {
    KnownValue known = strings.get(string);
    if (known == null) {
      int length = Math.min(Strings.length(heap, string), MAX_TEXT);
      String text =
          new String(
              Strings.bytes(heap, string),
              Strings.offset(heap, string),
              length,
              StandardCharsets.ISO_8859_1);
      known =
          new KnownValue(
              isShared ? Values.standIn(string, number) : string, Strings.hash(heap, string), text);
      strings.put(string, known);
    }
    return known;
  }
}
