package dev.jlua.vm.library.table;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.table.TableTracing;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.text.Bytes;
import java.util.Arrays;

/**
 * {@code table.sort} for a list of only numbers or only strings, in their own order.
 *
 * <p>No program can tell equal items apart or watch the comparisons, so any method gives the
 * reference's result. This one merges 64-bit keys, which takes a third of the time of {@link
 * Sorter}: a number's key is its bits, and a string's is eight of its bytes.
 */
final class PlainSorter {
  private static final int MIN_LENGTH = 16;
  private static final int INSERTION_LENGTH = 6;
  private static final int BYTES_PER_ITEM = 4 * Long.BYTES;
  private static final long NEGATIVE_ZERO = Long.MIN_VALUE;

  private final Vm vm;
  private final Heap heap;
  private final boolean hasStrings;

  private PlainSorter(Vm vm, boolean hasStrings) {
    this.vm = vm;
    this.heap = vm.heap;
    this.hasStrings = hasStrings;
  }

  /** Sorts a list, or returns false if it is short, has other items, or memory is short. */
  static boolean trySort(Vm vm, long list, int length) {
    Heap heap = vm.heap;
    if (length < MIN_LENGTH
        || length > TableTracing.slotCount(heap, list)
        || (long) length * BYTES_PER_ITEM > heap.limit() - heap.bytesInUse()) {
      return false;
    }
    try {
      // Nothing is allocated in the heap from here on, so the items need no roots.
      return new PlainSorter(vm, Values.isString(Tables.getIndex(heap, list, 1)))
          .sort(list, new long[length], new long[length], new long[length], new long[length]);
    } catch (OutOfMemoryError jvmIsFull) {
      return false;
    }
  }

  private boolean sort(long list, long[] keys, long[] items, long[] spareKeys, long[] spareItems) {
    int length = items.length;
    vm.charge(length);
    for (int index = 0; index < length; index++) {
      items[index] = Tables.getIndex(heap, list, index + 1);
      if (!isPlain(items[index])) {
        return false;
      }
    }
    int shared = hasStrings ? sharedPrefix(items) : 0;
    for (int index = 0; index < length; index++) {
      keys[index] = hasStrings ? stringKey(items[index], shared) : numberKey(items[index]);
    }
    System.arraycopy(keys, 0, spareKeys, 0, length);
    System.arraycopy(items, 0, spareItems, 0, length);
    sortInto(keys, items, spareKeys, spareItems, 0, length);
    for (int index = 0; index < length; index++) {
      Tables.setIndex(heap, list, index + 1, items[index]);
    }
    return true;
  }

  /** NaN has no order, and the two zeros are equal but print differently. */
  private boolean isPlain(long item) {
    return hasStrings
        ? Values.isString(item)
        : !Double.isNaN(Values.toDouble(item)) && item != NEGATIVE_ZERO;
  }

  private static long numberKey(long bits) {
    return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
  }

  /** How many bytes all the strings start with. Paths and names often share many. */
  private int sharedPrefix(long[] strings) {
    byte[] model = Strings.bytes(heap, strings[0]);
    int start = Strings.offset(heap, strings[0]);
    int shared = Strings.length(heap, strings[0]);
    for (int index = 1; index < strings.length && shared > 0; index++) {
      long string = strings[index];
      int at = Strings.offset(heap, string);
      shared = Math.min(shared, Strings.length(heap, string));
      int mismatch =
          Arrays.mismatch(
              model, start, start + shared, Strings.bytes(heap, string), at, at + shared);
      shared = mismatch < 0 ? shared : mismatch;
      vm.charge(shared / Bytes.BYTES_PER_STEP);
    }
    return shared;
  }

  private long stringKey(long string, int skipped) {
    byte[] bytes = Strings.bytes(heap, string);
    int start = Strings.offset(heap, string) + skipped;
    int count = Strings.length(heap, string) - skipped;
    long key = 0;
    for (int index = 0; index < Long.BYTES; index++) {
      key = key << Byte.SIZE | (index < count ? bytes[start + index] & 0xff : 0);
    }
    return key ^ Long.MIN_VALUE;
  }

  /** Sorts a range that both pairs of arrays hold, and leaves the result in the first pair. */
  private void sortInto(
      long[] keys, long[] items, long[] fromKeys, long[] fromItems, int start, int end) {
    if (end - start <= INSERTION_LENGTH) {
      insertEach(keys, items, start, end);
      return;
    }
    int middle = (start + end) >>> 1;
    sortInto(fromKeys, fromItems, keys, items, start, middle);
    sortInto(fromKeys, fromItems, keys, items, middle, end);
    vm.charge(end - start);
    int left = start;
    int right = middle;
    int to = start;
    for (; left < middle && right < end; to++) {
      // Arithmetic in place of a branch, which the processor would mispredict half the time.
      int takesRight = isBefore(fromKeys, fromItems, right, left);
      int from = left + ((right - left) & -takesRight);
      keys[to] = fromKeys[from];
      items[to] = fromItems[from];
      right += takesRight;
      left += 1 - takesRight;
    }
    for (int from = left < middle ? left : right; to < end; to++, from++) {
      keys[to] = fromKeys[from];
      items[to] = fromItems[from];
    }
  }

  private void insertEach(long[] keys, long[] items, int start, int end) {
    for (int next = start + 1; next < end; next++) {
      for (int at = next; at > start && isBefore(keys, items, at, at - 1) == 1; at--) {
        swapWithPrevious(keys, at);
        swapWithPrevious(items, at);
      }
    }
  }

  private static void swapWithPrevious(long[] words, int at) {
    long word = words[at];
    words[at] = words[at - 1];
    words[at - 1] = word;
  }

  /** Returns 1 if the first item goes before the second, and otherwise 0. */
  private int isBefore(long[] keys, long[] items, int first, int second) {
    long x = keys[first];
    long y = keys[second];
    if (hasStrings && x == y && items[first] != items[second]) {
      vm.charge(Strings.length(heap, items[first]) / Bytes.BYTES_PER_STEP);
      return Strings.compare(heap, items[first], items[second]) >>> 31;
    }
    // The sign of the difference, corrected for overflow.
    long difference = x - y;
    return (int) ((difference ^ ((x ^ y) & (difference ^ x))) >>> 63);
  }
}
