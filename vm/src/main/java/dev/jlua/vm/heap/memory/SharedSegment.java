package dev.jlua.vm.heap.memory;

/**
 * An array that is cut into standard pages. After a {@linkplain SegmentPool#merge merge} it has
 * several segment numbers: each page that has moved in keeps its own, since references hold that.
 */
final class SharedSegment extends Copyable {
  /** The number that new pages get. */
  final int number;

  long[] words;

  /** They are made with the array and reused, so the JVM sees no garbage. */
  Page[] pages;

  int used;

  /** No page below this index is free. */
  private int firstFree;

  /** A bit for each page in use, of the first 64 and of the others. */
  private long lowInUse;

  private long highInUse;

  SharedSegment(int number, long[] words) {
    this.number = number;
    this.words = words;
    this.pages = new Page[words.length / SegmentPool.PAGE_WORDS];
    for (int index = 0; index < pages.length; index++) {
      pages[index] = new Page(words, number, index * SegmentPool.PAGE_WORDS);
    }
  }

  boolean isFull() {
    return used == pages.length;
  }

  /** Returns the lowest free page, which the caller must give to a space. */
  Page take() {
    while (pages[firstFree].cellCount != 0) {
      firstFree++;
    }
    flip(firstFree, 1);
    return pages[firstFree];
  }

  void giveBack(Page page) {
    int index = page.start / SegmentPool.PAGE_WORDS;
    page.segment = number;
    if (page.start % 2 != 0) {
      page.start--;
      page.cellWords = 0;
    }
    firstFree = Math.min(firstFree, index);
    flip(index, -1);
  }

  /** Whether a page in use has this segment number. */
  boolean hasPageOf(int segment) {
    for (Page page : pages) {
      if (page.cellCount != 0 && page.segment == segment) {
        return true;
      }
    }
    return false;
  }

  /** Whether each page that another uses is free here. */
  boolean hasRoomFor(SharedSegment other) {
    int end =
        other.highInUse != 0
            ? 2 * Long.SIZE - Long.numberOfLeadingZeros(other.highInUse)
            : Long.SIZE - Long.numberOfLeadingZeros(other.lowInUse);
    return end <= pages.length
        && ((lowInUse & other.lowInUse) | (highInUse & other.highInUse)) == 0;
  }

  /** Copies a page of another array to the same offset in this one. */
  void adopt(Page page) {
    int start = page.start & -SegmentPool.PAGE_WORDS;
    System.arraycopy(page.words, start, words, start, SegmentPool.PAGE_WORDS);
    page.words = words;
    pages[page.start / SegmentPool.PAGE_WORDS] = page;
    flip(page.start / SegmentPool.PAGE_WORDS, 1);
  }

  private void flip(int index, int change) {
    used += change;
    if (index < Long.SIZE) {
      lowInUse ^= 1L << index;
    } else {
      highInUse ^= 1L << index;
    }
  }
}
