package dev.jlua.vm.heap.memory;

import dev.jlua.vm.heap.value.Values;
import java.util.Arrays;

/**
 * A number for each object, kept beside the heap and off its books. It goes by address, so an
 * object inherits the number of the dead one whose cell it took.
 */
public final class AddressMap {
  private static final int[] EMPTY = {};

  /** By segment, and then by half the offset, since no object is smaller than two words. */
  private int[][] numbers = {};

  private final SegmentTable heap;

  public AddressMap(SegmentTable heap) {
    this.heap = heap;
  }

  /** Returns the number that was last put at this object's address, or 0. */
  public int get(long object) {
    int segment = Values.segment(object);
    int at = (Values.offset(object) - heap.lowestOffset(segment)) >> 1;
    return segment < numbers.length && at < numbers[segment].length ? numbers[segment][at] : 0;
  }

  public void put(long object, int number) {
    int segment = Values.segment(object);
    int at = (Values.offset(object) - heap.lowestOffset(segment)) >> 1;
    if (segment >= numbers.length) {
      int known = numbers.length;
      numbers = Arrays.copyOf(numbers, 2 * segment);
      Arrays.fill(numbers, known, numbers.length, EMPTY);
    }
    if (at >= numbers[segment].length) {
      int words =
          heap.lowestOffset(segment) > 0 ? SegmentPool.PAGE_WORDS : heap.segments[segment].length;
      numbers[segment] = Arrays.copyOf(numbers[segment], (words + 1) >> 1);
    }
    numbers[segment][at] = number;
  }
}
