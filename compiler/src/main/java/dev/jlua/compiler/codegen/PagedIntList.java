package dev.jlua.compiler.codegen;

import java.util.Arrays;

/**
 * A growing list of ints. A long one lives in pages, because a data file can make 25 million
 * instructions, and doubling one array would then need twice the memory of the result.
 */
final class PagedIntList {
  private static final int PAGE_BITS = 15;
  private static final int PAGE_SIZE = 1 << PAGE_BITS;
  private static final int FIRST_CAPACITY = 32;

  private final MemoryBudget budget;
  private int[][] pages = {new int[FIRST_CAPACITY]};
  private int capacity = FIRST_CAPACITY;

  PagedIntList(MemoryBudget budget) {
    this.budget = budget;
    budget.charge(4L * capacity);
  }

  int get(int index) {
    return pages[index >>> PAGE_BITS][index & (PAGE_SIZE - 1)];
  }

  /** Sets an element that exists, or the next one. */
  void set(int index, int value) {
    if (index == capacity) {
      grow();
    }
    pages[index >>> PAGE_BITS][index & (PAGE_SIZE - 1)] = value;
  }

  /** Returns the first {@code size} elements, and lets go of the pages. */
  int[] finish(int size) {
    budget.charge(4L * size);
    int[] result = new int[size];
    for (int from = 0; from < size; from += PAGE_SIZE) {
      System.arraycopy(
          pages[from >>> PAGE_BITS], 0, result, from, Math.min(PAGE_SIZE, size - from));
    }
    budget.refund(4L * capacity);
    pages = new int[0][];
    return result;
  }

  private void grow() {
    int added = Math.min(capacity, PAGE_SIZE);
    budget.charge(4L * added);
    if (capacity < PAGE_SIZE) {
      pages[0] = Arrays.copyOf(pages[0], capacity + added);
    } else {
      int page = capacity >>> PAGE_BITS;
      if (page == pages.length) {
        pages = Arrays.copyOf(pages, page * 2);
      }
      pages[page] = new int[PAGE_SIZE];
    }
    capacity += added;
  }
}
