package dev.jlua.vm.heap.memory;

import dev.jlua.vm.heap.value.HeapExhausted;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where pages come from: the arrays that the heap takes from the JVM and gives back.
 *
 * <p>A <em>shared</em> segment is cut into standard pages, which any size class may take. A
 * <em>private</em> segment is a single page: one of the tiny pages that keep a new state small, a
 * page of large cells, or a page of strings, whose bytes lie in a {@code byte[]} of the same
 * number.
 */
public final class SegmentPool extends Copyable {
  static final int PAGE_WORDS = 1 << 12;

  /** A reference has 16 bits for its segment, and the last number would read as a constant. */
  private static final int MAX_SEGMENTS = 0xFFFF;

  /** Just under 4 MB: G1 allocates such an array in place and never copies it. */
  private static final int MAX_PAGES_PER_SEGMENT = 127;

  /** From this size on, the next segment is prepared before it is needed. */
  private static final int LARGE_HEAP_PAGES = 64;

  private static final long[] NO_WORDS = {};
  private static final byte[] NO_BYTES = {};

  /** The pages of one segment. They are made with it and reused, so the JVM sees no garbage. */
  private static final class Directory extends Copyable {
    Page[] pages;
    final boolean shared;
    int used;

    /** No page below this index is free. */
    int firstFree;

    Directory(long[] words, int segment, int start, boolean shared) {
      this.pages = new Page[shared ? words.length / PAGE_WORDS : 1];
      this.shared = shared;
      for (int index = 0; index < pages.length; index++) {
        pages[index] = new Page(words, segment, start + index * PAGE_WORDS);
      }
    }
  }

  public SegmentSupply supply = new SegmentSupply();

  private SegmentTable heap;
  private @Nullable Directory[] directories = new Directory[1];
  private BitSet taken = new BitSet();
  private BitSet sharedWithRoom = new BitSet();
  private int sharedPages;
  private int sharedPagesUsed;
  private long reservedBytes;

  public SegmentPool(SegmentTable heap) {
    this.heap = heap;
    taken.set(0);
  }

  /** Returns the size of all arrays now held. */
  public long reservedBytes() {
    return reservedBytes;
  }

  /** Takes a standard page from the lowest segment with room, so that high ones can drain. */
  Page newSharedPage(int space, int cellWords) {
    supply.keepReserve(heap.bytesInUse());
    int segment = sharedWithRoom.nextSetBit(0);
    if (segment < 0) {
      segment = addShared();
    }
    Directory directory = directory(segment);
    while (directory.pages[directory.firstFree].cellCount != 0) {
      directory.firstFree++;
    }
    Page page = directory.pages[directory.firstFree];
    page.assign(space, PAGE_WORDS / cellWords, cellWords, 8L * cellWords);
    sharedPagesUsed++;
    if (++directory.used == directory.pages.length) {
      sharedWithRoom.clear(segment);
    }
    if (sharedPages >= LARGE_HEAP_PAGES) {
      lookAhead();
    }
    return page;
  }

  private void lookAhead() {
    int pagesLeft = sharedPages - sharedPagesUsed;
    int lead = Math.min(MAX_PAGES_PER_SEGMENT, sharedPages / 2);
    if (pagesLeft < lead) {
      supply.prepare(nextPageCount() * PAGE_WORDS);
    }
    if (pagesLeft < lead * 3 / 4) {
      supply.waitALittle();
    }
  }

  private int nextPageCount() {
    return Math.max(4, Math.min(MAX_PAGES_PER_SEGMENT, sharedPages));
  }

  private int addShared() {
    int pageCount = nextPageCount();
    // Growing the set may fail, so that comes first.
    int segment = taken.nextClearBit(0);
    sharedWithRoom.set(segment);
    sharedWithRoom.clear(segment);
    add(supply.take(pageCount * PAGE_WORDS), NO_BYTES, 0, true);
    sharedWithRoom.set(segment);
    sharedPages += pageCount;
    return segment;
  }

  /** Makes a page with a segment to itself, and {@code byteCount} bytes beside each cell. */
  Page newPrivatePage(int space, int start, int cellCount, int cellWords, int byteCount) {
    supply.keepReserve(heap.bytesInUse());
    long[] words = new long[start + cellCount * cellWords];
    byte[] bytes = byteCount == 0 ? NO_BYTES : new byte[cellCount * byteCount];
    Page page = add(words, bytes, start, false).pages[0];
    page.assign(space, cellCount, cellWords, 8L * cellWords + byteCount);
    return page;
  }

  boolean isShared(Page page) {
    return directory(page.segment).shared;
  }

  /** Returns the page that holds an offset of a segment, if there is one. */
  public @Nullable Page find(int segment, int offset) {
    Directory directory = segment < directories.length ? directories[segment] : null;
    if (directory == null) {
      return null;
    }
    int index = directory.shared ? offset / PAGE_WORDS : 0;
    return index >= 0 && index < directory.pages.length ? directory.pages[index] : null;
  }

  void release(Page page) {
    Directory directory = directory(page.segment);
    page.cellCount = 0;
    if (!directory.shared) {
      remove(page.segment);
      return;
    }
    directory.firstFree = Math.min(directory.firstFree, page.start / PAGE_WORDS);
    directory.used--;
    sharedPagesUsed--;
    sharedWithRoom.set(page.segment);
  }

  /** Gives empty shared segments back to the JVM, but keeps room for {@code spareBytes}. */
  public void trim(long spareBytes) {
    long sparePages = spareBytes / (8 * PAGE_WORDS);
    int segment = sharedWithRoom.length() - 1;
    for (; segment >= 0; segment = sharedWithRoom.previousSetBit(segment - 1)) {
      Directory directory = directory(segment);
      int pageCount = directory.pages.length;
      if (directory.used == 0 && sharedPages - sharedPagesUsed - pageCount >= sparePages) {
        sharedPages -= pageCount;
        sharedWithRoom.clear(segment);
        remove(segment);
        supply.cancel();
      }
    }
    if (spareBytes == 0) {
      supply.cancel();
    }
    supply.dropNeedlessReserve(heap.bytesInUse());
  }

  private Directory directory(int segment) {
    return Objects.requireNonNull(directories[segment]);
  }

  private Directory add(long[] words, byte[] bytes, int start, boolean shared) {
    int segment = taken.nextClearBit(0);
    Directory directory = new Directory(words, segment, start, shared);
    if (segment == directories.length) {
      growTables();
    }
    taken.set(segment);
    heap.segments[segment] = words;
    heap.byteSegments[segment] = bytes;
    directories[segment] = directory;
    reservedBytes += 8L * words.length + bytes.length;
    return directory;
  }

  private void growTables() {
    if (directories.length == MAX_SEGMENTS) {
      throw new HeapExhausted();
    }
    int length = Math.min(MAX_SEGMENTS, Math.max(64, 2 * directories.length));
    long[][] segments = Arrays.copyOf(heap.segments, length);
    byte[][] byteSegments = Arrays.copyOf(heap.byteSegments, length);
    directories = Arrays.copyOf(directories, length);
    heap.segments = segments;
    heap.byteSegments = byteSegments;
  }

  private void remove(int segment) {
    reservedBytes -= 8L * heap.segments[segment].length + heap.byteSegments[segment].length;
    heap.segments[segment] = NO_WORDS;
    heap.byteSegments[segment] = NO_BYTES;
    directories[segment] = null;
    taken.clear(segment);
  }
}
