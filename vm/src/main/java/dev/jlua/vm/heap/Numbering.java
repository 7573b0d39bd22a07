package dev.jlua.vm.heap;

import java.util.BitSet;

/** Hands out the lowest free number, so that tables by number can shrink again. */
final class Numbering {
  private static final int MIN_LENGTH = 16;

  private final BitSet taken = new BitSet();

  /** No number below this is free. */
  private int lowestFree;

  /** Returns what {@link #take} will, and makes sure that it needs no memory. */
  int reserve() {
    lowestFree = taken.nextClearBit(lowestFree);
    if (lowestFree >= taken.size()) {
      taken.set(lowestFree);
      taken.clear(lowestFree);
    }
    return lowestFree;
  }

  int take() {
    int number = taken.nextClearBit(lowestFree);
    taken.set(number);
    lowestFree = number + 1;
    return number;
  }

  void giveBack(int number) {
    taken.clear(number);
    lowestFree = Math.min(lowestFree, number);
  }

  /** Returns the length to cut a table by number to; one more number always fits. */
  int fittingLength(int length) {
    int wanted = Math.max(MIN_LENGTH, 2 * taken.length());
    return wanted < length / 4 ? wanted : length;
  }
}
