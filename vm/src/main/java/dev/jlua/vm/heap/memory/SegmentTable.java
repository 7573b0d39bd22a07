package dev.jlua.vm.heap.memory;

import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.hint.Inlined;
import java.util.Arrays;

/**
 * The arrays that hold a heap's objects, by segment number. The heap extends this, rather than
 * holding one, because every access to an object starts here.
 */
public abstract class SegmentTable extends Copyable {
  private static final long[] NO_BITS = {};

  /** Segment 0 is the one empty node that all tables without a hash part share. */
  public long[][] segments = {{Values.NIL, Values.NIL, 0}};

  /** The bytes of strings, beside the segments that hold their cells. */
  public byte[][] byteSegments = {{}};

  /** Whether freed memory is made unreadable as values, so that a stale reference fails soon. */
  public boolean poisoning;

  /**
   * How often marking has ended. While this stays the same, no address is given to a new object
   * whose earlier owner a program could reach.
   */
  public long markings;

  /**
   * Two words for each segment, with a bit for each standard page: whether it may hold an object
   * that is marked or owns something. Without that, the sweep need not look at its cells.
   */
  private long[] keptPages = NO_BITS;

  /**
   * By segment number: where the page starts, for strings that have a number to themselves in a
   * shared array; else 0. A small heap has none.
   */
  private int[] pageStarts = {};

  /** Returns an offset that no object of this segment lies below. */
  @Inlined
  public final int lowestOffset(int segment) {
    int[] starts = pageStarts;
    return segment < starts.length ? starts[segment] : 0;
  }

  /** Makes sure that {@link #setLowestOffset} needs no memory for any segment. */
  final void trackLowestOffsets() {
    if (pageStarts.length < segments.length) {
      pageStarts = Arrays.copyOf(pageStarts, segments.length);
    }
  }

  final void setLowestOffset(int segment, int offset) {
    pageStarts[segment] = offset;
  }

  /** Returns the array that holds an object. */
  public final long[] words(long reference) {
    return segments[Values.segment(reference)];
  }

  /** Returns the bytes on the books. */
  public abstract long bytesInUse();

  /** Returns how much more of the JVM's memory the heap may hold. */
  public abstract long roomToHold();

  /** Returns how much more it may hold that it does not need now. */
  public abstract long roomToKeep();

  /** Has the sweep look at the cells of an object's page. */
  @Inlined
  public final void keepPageOf(long object) {
    long[] bits = keptPages;
    int word = wordOfPage(object);
    if (word < bits.length) {
      bits[word] |= 1L << (Values.offset(object) >>> SegmentPool.PAGE_BITS);
    }
  }

  /** Says whether the sweep must look at a shared page's cells, and forgets that. */
  public final boolean takeKept(Page page) {
    int word = wordOfPage(page.address(page.start));
    long bit = 1L << (page.start >>> SegmentPool.PAGE_BITS);
    boolean isKept = (keptPages[word] & bit) != 0;
    keptPages[word] &= ~bit;
    return isKept;
  }

  private static int wordOfPage(long object) {
    return 2 * Values.segment(object) + (Values.offset(object) >>> SegmentPool.PAGE_BITS + 6);
  }

  /** Readies the bits of a shared segment. A small heap has none. */
  final void trackPagesOf(int segment) {
    if (2 * segment >= keptPages.length) {
      keptPages = Arrays.copyOf(keptPages, 2 * segments.length);
    }
  }

  final void growTables(int length) {
    byte[][] moreBytes = Arrays.copyOf(byteSegments, length);
    segments = Arrays.copyOf(segments, length);
    byteSegments = moreBytes;
  }
}
