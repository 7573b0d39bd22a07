package dev.jlua.vm.heap;

import java.util.Arrays;

/** Hands out small numbers and reuses those given back. Giving back never needs memory. */
final class Numbering {
  private int[] returned = new int[4];
  private int returnedCount;
  private int issued;

  /** Returns what {@link #take} will. */
  int peek() {
    return returnedCount > 0 ? returned[returnedCount - 1] : issued;
  }

  /** Must come before each {@link #take}. */
  void reserve() {
    if (returnedCount == 0 && issued == returned.length) {
      returned = Arrays.copyOf(returned, 2 * issued);
    }
  }

  int take() {
    return returnedCount > 0 ? returned[--returnedCount] : issued++;
  }

  void giveBack(int number) {
    returned[returnedCount++] = number;
  }
}
