package dev.jlua.vm.heap.memory;

import java.util.BitSet;

/** Hands out the lowest free number, so that tables by number can shrink again. */
public final class NumberPool extends Copyable {
  private static final int MIN_LENGTH = 16;

  private BitSet taken = new BitSet();

  /** No number below this is free. */
  private int lowestFree;

  /** Returns what {@link #take} will, and makes sure that it needs no memory. */
  public int reserve() {
    lowestFree = taken.nextClearBit(lowestFree);
    if (lowestFree >= taken.size()) {
      taken.set(lowestFree);
      taken.clear(lowestFree);
    }
    return lowestFree;
  }

  public int take() {
    int number = taken.nextClearBit(lowestFree);
    taken.set(number);
    lowestFree = number + 1;
    return number;
  }

  public void giveBack(int number) {
    taken.clear(number);
    lowestFree = Math.min(lowestFree, number);
  }

  /** Returns the length to cut a table by number to; one more number always fits. */
  public int fittingLength(int length) {
    int wanted = Math.max(MIN_LENGTH, 2 * taken.length());
    return wanted < length / 4 ? wanted : length;
  }
}
