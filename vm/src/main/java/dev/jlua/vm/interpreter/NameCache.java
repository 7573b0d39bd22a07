package dev.jlua.vm.interpreter;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Strings;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the Lua strings of the Java constants that libraries use as field names. It keeps none
 * alive: a string that has been found since marking last ended is not freed before it next ends.
 */
final class NameCache {
  private static final int SIZE = 32;

  private final @Nullable String[] texts = new String[SIZE];
  private final long[] strings = new long[SIZE];
  private final long[] markings = new long[SIZE];

  @SuppressWarnings({
    "ReferenceEquality",
    "StringEquality"
  }) // A constant is always the same object.
  long find(Heap heap, String text) {
    int place = text.hashCode() * 0x9E37_79B9 >>> Integer.numberOfLeadingZeros(SIZE - 1);
    if (texts[place] == text && markings[place] == heap.markings) {
      return strings[place];
    }
    long string = Strings.create(heap, text);
    if (text.length() <= Strings.MAX_SHORT_LENGTH) {
      texts[place] = text;
      strings[place] = string;
      markings[place] = heap.markings;
    }
    return string;
  }
}
