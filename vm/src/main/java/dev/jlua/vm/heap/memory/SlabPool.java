package dev.jlua.vm.heap.memory;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The large arrays, or <em>slabs</em>, that the pages of a heap with many strings share for their
 * bytes. With a small array for each page, G1 stopped a growing program for 200 ms to copy them.
 */
final class SlabPool extends Copyable {
  static final int BLOCK_BYTES = 16 << 10;

  /** Just under 4 MB, as a full segment is. */
  private static final int BLOCKS = 255;

  static final int SLAB_BYTES = BLOCKS * BLOCK_BYTES;

  /** One array, and which of its blocks are in use. */
  static final class Slab extends Copyable {
    byte[] bytes;
    private BitSet taken = new BitSet(BLOCKS);
    private int used;

    private Slab(byte[] bytes) {
      this.bytes = bytes;
    }

    boolean isSparse() {
      return used <= BLOCKS / 4;
    }

    /** Returns the first of so many free blocks in a row, or -1. */
    private int findRun(int count) {
      for (int first = taken.nextClearBit(0); first + count <= BLOCKS; ) {
        int end = taken.nextSetBit(first);
        if (end < 0 || end - first >= count) {
          return first;
        }
        first = taken.nextClearBit(end);
      }
      return -1;
    }
  }

  private JvmArrays jvm;
  private SegmentSupply supply;

  /** The oldest first. */
  private @Nullable Slab[] slabs = {};

  private int slabCount;
  private int freeBlocks;

  SlabPool(JvmArrays jvm, SegmentSupply supply) {
    this.jvm = jvm;
    this.supply = supply;
  }

  /** Returns the oldest slab with room for so many bytes, so that new ones can drain. */
  Slab withRoomFor(int byteCount) {
    int count = blocksFor(byteCount);
    if (freeBlocks < BLOCKS) {
      supply.prepare(byte.class, SLAB_BYTES);
    }
    for (int block = 0; block < count && freeBlocks < BLOCKS * 3 / 4; block += 2) {
      supply.waitALittle(byte.class);
    }
    for (int index = 0; index < slabCount; index++) {
      Slab slab = requireNonNull(slabs[index]);
      if (slab.used + count <= BLOCKS && slab.findRun(count) >= 0) {
        return slab;
      }
    }
    jvm.requireRoom(JvmArrays.footprint(SLAB_BYTES));
    slabs = slabCount < slabs.length ? slabs : Arrays.copyOf(slabs, 2 * slabCount + 4);
    Slab added = new Slab((byte[]) supply.take(byte.class, SLAB_BYTES));
    slabs[slabCount++] = added;
    freeBlocks += BLOCKS;
    jvm.countHeld(JvmArrays.footprint(SLAB_BYTES));
    return added;
  }

  /** Gives a page its place in a slab that has room for it. This needs no memory. */
  void place(Page page, Slab slab) {
    int count = blocksFor(page.byteCount());
    int first = slab.findRun(count);
    slab.taken.set(first, first + count);
    slab.used += count;
    freeBlocks -= count;
    page.slab = slab;
    page.bytesEnd = first * BLOCK_BYTES + page.byteCount();
  }

  /** Frees a page's place, if it has one. */
  void vacate(Page page) {
    Slab slab = page.slab;
    if (slab != null) {
      int count = blocksFor(page.byteCount());
      int first = (page.bytesEnd - page.byteCount()) / BLOCK_BYTES;
      slab.taken.clear(first, first + count);
      slab.used -= count;
      freeBlocks += count;
      page.slab = null;
    }
  }

  private static int blocksFor(int byteCount) {
    return (byteCount + BLOCK_BYTES - 1) / BLOCK_BYTES;
  }

  /** Gives empty slabs back to the JVM, but keeps room for {@code spareBytes}. */
  void trim(long spareBytes) {
    for (int index = slabCount - 1; index >= 0; index--) {
      if (requireNonNull(slabs[index]).used == 0
          && (long) (freeBlocks - BLOCKS) * BLOCK_BYTES >= spareBytes) {
        System.arraycopy(slabs, index + 1, slabs, index, --slabCount - index);
        slabs[slabCount] = null;
        freeBlocks -= BLOCKS;
        jvm.countHeld(-JvmArrays.footprint(SLAB_BYTES));
        supply.cancel(byte.class);
      }
    }
  }

  long heldBytes() {
    return slabCount * JvmArrays.footprint(SLAB_BYTES);
  }
}
