package dev.jlua.vm.heap.memory;

import static java.util.Objects.requireNonNull;

import dev.jlua.vm.heap.value.HeapExhausted;
import org.jspecify.annotations.Nullable;

/**
 * Takes arrays from the JVM for one heap, and counts what is really held. Large arrays that the
 * heap has done with are kept for a while, so that a program which keeps making large strings or
 * lists makes no garbage for the JVM.
 */
public final class JvmArrays extends Copyable {
  /** What the JVM holds for a page besides its cells. */
  static final int PAGE_OVERHEAD = 128;

  private static final int HEADER_BYTES = 16;
  private static final int MAX_SPARES = 64;
  private static final int MIN_SPARE_BYTES = 4096;
  private static final Object[] NO_SPARES = {};

  private SegmentTable heap;

  /** The oldest first. */
  private @Nullable Object[] spares = NO_SPARES;

  private int spareCount;

  /** How many of them were there at the last trim already. */
  private int idleCount;

  private long spareBytes;
  private long maxSpareBytes;
  private long heldBytes;

  JvmArrays(SegmentTable heap) {
    this.heap = heap;
  }

  /** Returns what the JVM holds for the segments and the spare arrays. */
  public long heldBytes() {
    return heldBytes + spareBytes;
  }

  long spareFootprint() {
    return spareBytes;
  }

  /** G1 gives an array of over half a region whole regions to itself. */
  static long footprint(long bytes) {
    long region = SegmentSupply.REGION_BYTES;
    return bytes + HEADER_BYTES < region / 2
        ? bytes
        : (bytes + HEADER_BYTES + region - 1) / region * region;
  }

  static long footprintOf(Object array) {
    return footprint(contentBytes(array));
  }

  private static long contentBytes(Object array) {
    return array instanceof long[] words
        ? 8L * words.length
        : array instanceof int[] numbers ? 4L * numbers.length : ((byte[]) array).length;
  }

  /** Throws {@link HeapExhausted} unless the heap may hold so much more. */
  public void requireRoom(long bytes) {
    if (!makeRoom(bytes)) {
      throw new HeapExhausted();
    }
  }

  /** Says whether the heap may hold so much more, and drops spare arrays if that helps. */
  public boolean makeRoom(long bytes) {
    while (bytes > heap.roomToKeep() && spareCount > 0) {
      remove(0);
    }
    return bytes <= heap.roomToHold();
  }

  void countHeld(long change) {
    heldBytes += change;
  }

  /** Returns an array of this length, with any content. */
  long[] words(int length, boolean isReusable) {
    if (isReusable && takeSpare(long[].class, 8L * length) instanceof long[] spare) {
      return spare;
    }
    requireRoom(footprint(8L * length) + PAGE_OVERHEAD);
    return new long[length];
  }

  /** The same for bytes, but one that can be reused may be longer. */
  byte[] bytes(int length, boolean isReusable) {
    int capacity = isReusable ? capacityFor(length) : length;
    byte[] spare = isReusable ? spareBytes(capacity) : null;
    if (spare != null) {
      return spare;
    }
    requireRoom(footprint(capacity));
    return new byte[capacity];
  }

  /** Returns a spare array of just this length, if there is one. */
  public byte @Nullable [] spareBytes(int length) {
    return takeSpare(byte[].class, length) instanceof byte[] spare ? spare : null;
  }

  /** Returns a spare array of this length, or else a new one. */
  public int[] ints(int length) {
    return takeSpare(int[].class, 4L * length) instanceof int[] spare ? spare : new int[length];
  }

  /**
   * Rounds a count of bytes up, so that a string which keeps growing can use its forerunners'
   * arrays. The header stays within the round size, since that may be a region of G1.
   */
  public static int capacityFor(int length) {
    int step = Integer.highestOneBit(length - 1) >> 3;
    return length < MIN_SPARE_BYTES || length > 1 << 22
        ? length
        : ((length + HEADER_BYTES + step - 1) & -step) - HEADER_BYTES;
  }

  private @Nullable Object takeSpare(Class<?> type, long bytes) {
    for (int index = spareCount - 1; index >= 0; index--) {
      Object spare = spares[index];
      if (type.isInstance(spare) && contentBytes(requireNonNull(spare)) == bytes) {
        remove(index);
        return spare;
      }
    }
    return null;
  }

  /** Takes an array of words, ints or bytes that nothing uses or counts any more. */
  public void recycle(Object array) {
    long bytes = footprintOf(array);
    if (bytes < MIN_SPARE_BYTES || bytes > maxSpareBytes || bytes > heap.roomToKeep()) {
      return;
    }
    while (spareCount == MAX_SPARES || spareBytes + bytes > maxSpareBytes) {
      remove(0);
    }
    try {
      spares = spares.length == 0 ? new Object[MAX_SPARES] : spares;
    } catch (OutOfMemoryError jvmIsFull) {
      return;
    }
    spares[spareCount++] = array;
    spareBytes += bytes;
  }

  /** Drops the spare arrays that a whole cycle has not used, and sets how much may be kept. */
  void trim(long keptBytes) {
    // A cycle frees what was made during it, too.
    maxSpareBytes = 4 * keptBytes;
    while (spareCount > 0 && (idleCount > 0 || spareBytes > maxSpareBytes)) {
      remove(0);
    }
    idleCount = spareCount;
  }

  private void remove(int index) {
    spareBytes -= footprintOf(requireNonNull(spares[index]));
    idleCount -= index < idleCount ? 1 : 0;
    System.arraycopy(spares, index + 1, spares, index, --spareCount - index);
    spares[spareCount] = null;
  }
}
