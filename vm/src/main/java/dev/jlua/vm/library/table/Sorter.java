package dev.jlua.vm.library.table;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.ArgumentCheck;

/**
 * {@code table.sort}: a quicksort on the median of three that makes the reference's comparisons in
 * the reference's order. That decides where equal items end up, which programs come to rely on.
 *
 * <p>A comparison can run any Lua code, so the three items in hand are kept in stack slots.
 */
final class Sorter {
  /** The larger part of each split waits, so this many bounds are enough for any list. */
  private static final int MAX_WAITING = 2 * Integer.SIZE;

  private final Vm vm;
  private final Heap heap;
  private final long list;
  private final long order;
  private final int left;
  private final int right;
  private final int pivot;

  private Sorter(Vm vm, long list, long order) {
    this.vm = vm;
    this.heap = vm.heap;
    this.list = list;
    this.order = order;
    this.left = vm.top();
    this.right = left + 1;
    this.pivot = left + 2;
    vm.setTop(pivot + 1);
  }

  static int sort(Vm vm) {
    long list = ArgumentCheck.table(vm, 1);
    int length = Tables.length(vm.heap, list);
    long order = ArgumentCheck.isAbsent(vm, 2) ? NIL : ArgumentCheck.function(vm, 2);
    if (length > 1 && (order != NIL || !PlainSorter.trySort(vm, list, length))) {
      new Sorter(vm, list, order).sortAll(length);
    }
    return 0;
  }

  private void sortAll(int length) {
    int[] waiting = new int[MAX_WAITING];
    int count = 0;
    int low = 1;
    int high = length;
    while (true) {
      if (low < high && orderEndsAndMiddle(low, high)) {
        int split = partition(low, high);
        boolean lowerIsSmaller = split - low < high - split;
        waiting[count++] = lowerIsSmaller ? split + 1 : low;
        waiting[count++] = lowerIsSmaller ? high : split - 1;
        low = lowerIsSmaller ? low : split + 1;
        high = lowerIsSmaller ? split - 1 : high;
      } else if (count > 0) {
        high = waiting[--count];
        low = waiting[--count];
      } else {
        return;
      }
    }
  }

  /** Orders the first, middle and last items, and returns whether the range has any others. */
  private boolean orderEndsAndMiddle(int low, int high) {
    if (isLess(take(right, high), take(left, low))) {
      putCrosswise(low, high);
    }
    if (high - low == 1) {
      return false;
    }
    int middle = (low + high) >>> 1;
    if (isLess(take(left, middle), take(right, low))) {
      putCrosswise(middle, low);
    } else if (isLess(take(right, high), vm.get(left))) {
      putCrosswise(middle, high);
    }
    return high - low > 2;
  }

  /** Splits a range around its middle item, and returns where that item ends up. */
  private int partition(int low, int high) {
    int middle = (low + high) >>> 1;
    long median = take(pivot, middle);
    exchange(middle, high - 1);
    int up = low;
    int down = high - 1;
    while (true) {
      while (isLess(take(left, ++up), median)) {
        requireInRange(up <= high);
      }
      while (isLess(median, take(right, --down))) {
        requireInRange(down >= low);
      }
      if (down < up) {
        exchange(high - 1, up);
        return up;
      }
      putCrosswise(up, down);
    }
  }

  private void requireInRange(boolean isInRange) {
    if (!isInRange) {
      throw vm.error("invalid order function for sorting");
    }
  }

  private long take(int slot, int index) {
    long item = Tables.getIndex(heap, list, index);
    vm.set(slot, item);
    return item;
  }

  private void exchange(int first, int second) {
    take(left, first);
    take(right, second);
    putCrosswise(first, second);
  }

  /** Stores each item in hand where the other one came from. */
  private void putCrosswise(int leftIndex, int rightIndex) {
    Tables.setIndex(heap, list, leftIndex, vm.get(right));
    Tables.setIndex(heap, list, rightIndex, vm.get(left));
  }

  private boolean isLess(long first, long second) {
    vm.charge(1);
    if (order != NIL) {
      return ask(first, second);
    }
    if (Values.isNumber(first) && Values.isNumber(second)) {
      return Values.toDouble(first) < Values.toDouble(second);
    }
    return vm.operators.lessThan(first, second);
  }

  private boolean ask(long first, long second) {
    vm.push(order);
    vm.push(first);
    vm.push(second);
    vm.call(pivot + 1, 1);
    return Values.isTruthy(vm.pop());
  }
}
