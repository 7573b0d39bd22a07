package dev.jlua.vm.heap.walk;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.memory.Page;
import dev.jlua.vm.heap.memory.SegmentPool;
import dev.jlua.vm.heap.value.Kind;

/**
 * Gives the JVM the memory that a few scattered survivors would otherwise hold. No object changes
 * its address. The bytes of a sparse page of strings are packed into a short array, the last pages
 * of a sparse slab move out, and a sparse shared segment moves into the array of another.
 *
 * <p>Java code and compiled code keep such arrays in local variables. So this runs only where the
 * stack may move too, and compiled frames hand over afterwards.
 */
public final class Compactor {
  /** The bytes that one slice may copy, which takes about a quarter of a millisecond. */
  private static final long SLICE_BYTES = 1 << 20;

  /** What looking at a segment counts as. */
  private static final int LOOK_BYTES = 512;

  /** Less unused memory than this is not worth the work. */
  private static final long MIN_SLACK = 1 << 20;

  private final Heap heap;

  /** The next segment to look at, counting down; 0 if there is no work. */
  private int next;

  private long spareBytes;

  public Compactor(Heap heap) {
    this.heap = heap;
  }

  /** Starts a pass if the heap holds far more than it uses and will soon fill. */
  public void plan(long soonFilled, boolean isEager) {
    spareBytes = isEager ? 0 : soonFilled;
    next = isEager || hasSlack() ? heap.arrays.segmentCount() - 1 : 0;
  }

  private boolean hasSlack() {
    return heap.heldBytes() - heap.bytesInUse() > spareBytes + MIN_SLACK;
  }

  public boolean isPending() {
    return next > 0;
  }

  /** Does a slice of the pass, and says whether anything has moved. */
  public boolean step() {
    boolean hasMoved = false;
    for (long left = SLICE_BYTES; left > 0 && next > 0; next--) {
      Page page = heap.arrays.find(next, 0);
      long copied =
          page != null && !heap.arrays.isShared(page)
              ? packIfSparse(page)
              : 8L * SegmentPool.PAGE_WORDS * heap.arrays.merge(next, spareBytes);
      hasMoved |= copied > 0;
      left -= LOOK_BYTES + copied;
    }
    next = spareBytes == 0 || hasSlack() ? next : 0;
    return hasMoved;
  }

  private long packIfSparse(Page page) {
    if (page.kind() != Kind.STRING) {
      return 0;
    }
    int room = page.isInSlab() ? page.byteCount() : heap.byteSegments[page.segment].length;
    boolean isSparse =
        page.used > 0
            && page.cellCount > 1
            && !heap.pages.isCurrent(page)
            && 4L * page.used * page.bytesBesideCell() <= room;
    try {
      long moved =
          isSparse
              ? Strings.pack(heap, page)
              : page.isInSparseSlab() ? Strings.leaveSlab(heap, page) : 0;
      return moved == 0 ? 0 : moved + 8L * page.cellWords * page.cellCount;
    } catch (OutOfMemoryError jvmIsFull) {
      return 0;
    }
  }
}
