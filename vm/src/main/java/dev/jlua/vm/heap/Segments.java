package dev.jlua.vm.heap;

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
final class Segments {
  static final int PAGE_WORDS = 1 << 12;

  /** A reference has 16 bits for its segment, and the last number would read as a constant. */
  private static final int MAX_SEGMENTS = 0xFFFF;

  /** Just under 4 MB: G1 allocates such an array in place and never copies it. */
  private static final int MAX_PAGES_PER_SEGMENT = 127;

  private static final long[] NO_WORDS = {};
  private static final byte[] NO_BYTES = {};

  /** The pages of one segment; null where a shared segment has room. */
  private static final class Directory {
    final @Nullable Page[] pages;
    final boolean shared;
    int used;

    Directory(int pageCount, boolean shared) {
      this.pages = new Page[pageCount];
      this.shared = shared;
    }
  }

  private final Heap heap;
  private @Nullable Directory[] directories = new Directory[1];
  private final BitSet taken = new BitSet();
  private final BitSet sharedWithRoom = new BitSet();
  private int sharedPages;
  private int sharedPagesUsed;
  private long reservedBytes;

  Segments(Heap heap) {
    this.heap = heap;
    taken.set(0);
  }

  /** Returns the size of all arrays now held. */
  long reservedBytes() {
    return reservedBytes;
  }

  /** Takes a standard page from the lowest segment with room, so that high ones can drain. */
  Page newSharedPage(int space, int cellWords) {
    int segment = sharedWithRoom.nextSetBit(0);
    if (segment < 0) {
      int pageCount = Math.max(4, Math.min(MAX_PAGES_PER_SEGMENT, sharedPages));
      segment = add(new long[pageCount * PAGE_WORDS], NO_BYTES, new Directory(pageCount, true));
      sharedWithRoom.set(segment);
      sharedPages += pageCount;
    }
    Directory directory = directory(segment);
    int index = 0;
    while (directory.pages[index] != null) {
      index++;
    }
    long[] words = heap.segments[segment];
    int cellCount = PAGE_WORDS / cellWords;
    Page page =
        new Page(space, words, segment, index * PAGE_WORDS, cellCount, cellWords, 8L * cellWords);
    directory.pages[index] = page;
    sharedPagesUsed++;
    if (++directory.used == directory.pages.length) {
      sharedWithRoom.clear(segment);
    }
    return page;
  }

  /** Makes a page with a segment to itself, and {@code byteCount} bytes beside each cell. */
  Page newPrivatePage(int space, int start, int cellCount, int cellWords, int byteCount) {
    long[] words = new long[start + cellCount * cellWords];
    byte[] bytes = byteCount == 0 ? NO_BYTES : new byte[cellCount * byteCount];
    Directory directory = new Directory(1, false);
    int segment = add(words, bytes, directory);
    Page page =
        new Page(space, words, segment, start, cellCount, cellWords, 8L * cellWords + byteCount);
    directory.pages[0] = page;
    return page;
  }

  /** Returns the page that holds an offset of a segment, if there is one. */
  @Nullable Page find(int segment, int offset) {
    Directory directory = segment < directories.length ? directories[segment] : null;
    if (directory == null) {
      return null;
    }
    int index = directory.shared ? offset / PAGE_WORDS : 0;
    return index >= 0 && index < directory.pages.length ? directory.pages[index] : null;
  }

  void release(Page page) {
    Directory directory = directory(page.segment);
    if (!directory.shared) {
      remove(page.segment);
      return;
    }
    directory.pages[page.start / PAGE_WORDS] = null;
    directory.used--;
    sharedPagesUsed--;
    sharedWithRoom.set(page.segment);
  }

  /** Gives empty shared segments back to the JVM, but keeps room for {@code spareBytes}. */
  void trim(long spareBytes) {
    long sparePages = spareBytes / (8 * PAGE_WORDS);
    int segment = sharedWithRoom.length() - 1;
    for (; segment >= 0; segment = sharedWithRoom.previousSetBit(segment - 1)) {
      Directory directory = directory(segment);
      int pageCount = directory.pages.length;
      if (directory.used == 0 && sharedPages - sharedPagesUsed - pageCount >= sparePages) {
        sharedPages -= pageCount;
        sharedWithRoom.clear(segment);
        remove(segment);
      }
    }
  }

  private Directory directory(int segment) {
    return Objects.requireNonNull(directories[segment]);
  }

  private int add(long[] words, byte[] bytes, Directory directory) {
    int segment = taken.nextClearBit(0);
    if (segment == directories.length) {
      growTables();
    }
    taken.set(segment);
    heap.segments[segment] = words;
    heap.byteSegments[segment] = bytes;
    directories[segment] = directory;
    reservedBytes += 8L * words.length + bytes.length;
    return segment;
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
