package dev.jlua.vm.heap.memory;

import static java.util.Objects.requireNonNull;

import dev.jlua.vm.heap.value.HeapExhausted;
import dev.jlua.vm.heap.value.Kind;
import dev.jlua.vm.heap.value.Values;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Where pages come from, and which array each segment number stands for.
 *
 * <p>A <em>shared</em> segment is cut into standard pages, which any size class may take. A
 * <em>private</em> segment is a single page: one of the tiny pages that keep a new state small, a
 * page of large cells, or a page of strings, whose bytes lie in a {@code byte[]} of the same
 * number.
 *
 * <p>In a heap with many strings, that array is a part of a {@linkplain SlabPool slab}, and the
 * cells are <em>hosted</em>: they lie in a standard page of a shared segment, under a number of
 * their own.
 */
public final class SegmentPool extends Copyable {
  public static final int PAGE_BITS = 12;
  public static final int PAGE_WORDS = 1 << PAGE_BITS;

  /** A reference has 16 bits for its segment, and the last number would read as a constant. */
  private static final int MAX_SEGMENTS = 0xFFFF;

  /** Just under 4 MB: G1 allocates such an array in place and never copies it. */
  private static final int MAX_PAGES_PER_SEGMENT = 127;

  /** From this size on, the next segment is prepared before it is needed. */
  private static final int LARGE_HEAP_PAGES = 48;

  /** Once the pages of strings take so many bytes, new ones lie in large arrays. */
  private static final long MANY_STRING_BYTES = 4 << 20;

  /** Longer strings have so few cells that the JVM may as well copy those. */
  private static final int MAX_HOSTED_STRING_BYTES = 128;

  private static final long[] NO_WORDS = {};
  private static final byte[] NO_BYTES = {};

  public SegmentSupply supply = new SegmentSupply();
  public JvmArrays jvm;

  private SegmentTable heap;
  private @Nullable SlabPool slabs;
  private long stringBytes;

  /** By number: a private segment's {@link Page}, or a {@link SharedSegment}. */
  private @Nullable Object[] owners = new Object[1];

  private BitSet taken = new BitSet();
  private BitSet sharedWithRoom = new BitSet(0);
  private int sharedPages;
  private int sharedPagesUsed;

  public SegmentPool(SegmentTable heap) {
    this.heap = heap;
    this.jvm = new JvmArrays(heap);
    taken.set(0);
  }

  /** Returns one more than the highest number in use. */
  public int segmentCount() {
    return taken.length();
  }

  /** Takes a standard page from the lowest segment with room, so that high ones can drain. */
  Page newSharedPage(Space space, int cellWords) {
    Page page = takeFrom(sharedWithRoom());
    page.assign(space, PAGE_WORDS / cellWords, cellWords, 8L * cellWords);
    return page;
  }

  private SharedSegment sharedWithRoom() {
    supply.keepReserve(heap.bytesInUse());
    int number = sharedWithRoom.nextSetBit(0);
    return number < 0 ? addShared() : shared(number);
  }

  private Page takeFrom(SharedSegment segment) {
    Page page = segment.take();
    sharedPagesUsed++;
    sharedWithRoom.set(segment.number, !segment.isFull());
    if (sharedPages >= LARGE_HEAP_PAGES) {
      lookAhead();
    }
    return page;
  }

  private void lookAhead() {
    int pagesLeft = sharedPages - sharedPagesUsed;
    int lead = Math.min(MAX_PAGES_PER_SEGMENT, sharedPages / 2);
    long bytes = 8L * nextPageCount() * PAGE_WORDS;
    if (pagesLeft < lead && 2 * bytes < heap.roomToHold()) {
      supply.prepare(long.class, nextPageCount() * PAGE_WORDS);
    }
    if (pagesLeft < lead * 3 / 4) {
      supply.waitALittle(long.class);
    }
  }

  /**
   * One less than a power of two, since the array's header would else spill into a region of G1.
   */
  private int nextPageCount() {
    return Math.min(MAX_PAGES_PER_SEGMENT, 2 * Integer.highestOneBit(Math.max(2, sharedPages)) - 1);
  }

  private SharedSegment addShared() {
    int length = nextPageCount() * PAGE_WORDS;
    long bytes = JvmArrays.footprint(8L * length);
    jvm.requireRoom(bytes);
    int number = freeNumber();
    // Growing the sets may fail, so that comes first.
    heap.trackPagesOf(number);
    sharedWithRoom.set(number);
    sharedWithRoom.clear(number);
    SharedSegment segment = new SharedSegment(number, (long[]) supply.take(long.class, length));
    enter(number, segment, segment.words, NO_BYTES);
    jvm.countHeld(bytes);
    sharedPages += segment.pages.length;
    return segment;
  }

  /** Makes a page with a segment to itself. */
  Page newPrivatePage(Space space, int cellCount, int cellWords) {
    supply.keepReserve(heap.bytesInUse());
    int number = freeNumber();
    Page page = new Page(jvm.words(cellCount * cellWords, space.isHuge), number, 0);
    page.assign(space, cellCount, cellWords, 8L * cellWords);
    enter(number, page, page.words, NO_BYTES);
    jvm.countHeld(footprintOfPrivate(page));
    return page;
  }

  /** Makes a page of strings with about so many cells, and {@code size} bytes beside each. */
  Page newStringPage(Space space, int cellCount, int size) {
    supply.keepReserve(heap.bytesInUse());
    int start = size > PageLists.MAX_SHORT_STRING_BYTES ? 1 : 0;
    boolean usesSlab =
        stringBytes >= MANY_STRING_BYTES
            && !space.isHuge
            && (cellCount >= PAGE_WORDS / 8 || cellCount * size >= SlabPool.BLOCK_BYTES)
            && heap.roomToHold() > 4L * SlabPool.SLAB_BYTES;
    // Such a page has half the cells of the largest private one, so it would use up the numbers
    // sooner.
    boolean isHosted =
        usesSlab && size <= MAX_HOSTED_STRING_BYTES && segmentCount() < MAX_SEGMENTS / 4;
    int count = isHosted ? PAGE_WORDS / PageLists.STRING_CELL_WORDS - start : cellCount;
    SlabPool.Slab slab = usesSlab ? slabs().withRoomFor(count * size) : null;
    byte[] bytes = slab != null ? slab.bytes : jvm.bytes(count * size, space.isHuge);
    Page page =
        isHosted
            ? hostedPage(start)
            : new Page(
                jvm.words(start + count * PageLists.STRING_CELL_WORDS, false), freeNumber(), start);
    page.assign(space, count, PageLists.STRING_CELL_WORDS, 8L * PageLists.STRING_CELL_WORDS + size);
    page.bytesEnd = page.byteCount();
    if (slab != null) {
      slabs().place(page, slab);
    }
    enter(page.segment, page, page.words, bytes);
    jvm.countHeld(footprintOfPrivate(page));
    stringBytes += space.isHuge ? 0 : count * page.cellBytes;
    return page;
  }

  /** Takes a standard page, and gives it a number of its own, under which its bytes are found. */
  private Page hostedPage(int start) {
    SharedSegment host = sharedWithRoom();
    int number = freeNumber();
    heap.trackLowestOffsets();
    Page page = takeFrom(host);
    heap.setLowestOffset(number, page.start);
    page.host = host;
    page.segment = number;
    page.start += start;
    page.cellWords = 0;
    return page;
  }

  private SlabPool slabs() {
    if (slabs == null) {
      slabs = new SlabPool(jvm, supply);
    }
    return slabs;
  }

  private long footprintOfPrivate(Page page) {
    return JvmArrays.PAGE_OVERHEAD
        + (page.host != null ? 0 : JvmArrays.footprintOf(page.words))
        + (page.slab != null ? 0 : JvmArrays.footprintOf(heap.byteSegments[page.segment]));
  }

  /** Gives a page of strings an array of its own for its bytes. */
  public void replaceBytes(Page page, byte[] bytes) {
    jvm.countHeld(-footprintOfPrivate(page));
    if (page.isInSlab()) {
      slabs().vacate(page);
      slabs().trim(0);
    }
    heap.byteSegments[page.segment] = bytes;
    page.bytesEnd = bytes.length;
    jvm.countHeld(footprintOfPrivate(page));
  }

  /** Gives a packed page room for new strings again, after the bytes that it has. */
  void unpack(Page page) {
    byte[] packed = heap.byteSegments[page.segment];
    byte[] bytes = jvm.bytes(packed.length + page.byteCount(), false);
    System.arraycopy(packed, 0, bytes, 0, packed.length);
    replaceBytes(page, bytes);
    page.isPacked = false;
  }

  public boolean isShared(Page page) {
    return owners[page.segment] instanceof SharedSegment;
  }

  /** Returns the page that holds an offset of a segment, if there is one. */
  public @Nullable Page find(int number, int offset) {
    Object owner = number < owners.length ? owners[number] : null;
    if (owner instanceof SharedSegment segment) {
      int index = offset / PAGE_WORDS;
      Page page = index >= 0 && index < segment.pages.length ? segment.pages[index] : null;
      return page != null && page.segment == number ? page : null;
    }
    return (Page) owner;
  }

  void release(Page page) {
    int number = page.segment;
    if (owners[number] instanceof SharedSegment segment) {
      giveBack(page, segment);
      if (number != segment.number && !segment.hasPageOf(number)) {
        forget(number);
      }
      return;
    }
    Object largest = page.kind() == Kind.STRING ? heap.byteSegments[number] : page.words;
    jvm.countHeld(-footprintOfPrivate(page));
    forget(number);
    if (page.space().isHuge) {
      jvm.recycle(largest);
    } else if (page.kind() == Kind.STRING) {
      releaseStrings(page);
    }
    page.cellCount = 0;
  }

  private void releaseStrings(Page page) {
    stringBytes -= page.cellCount * page.cellBytes;
    if (slabs != null) {
      slabs.vacate(page);
    }
    if (page.host != null) {
      heap.setLowestOffset(page.segment, 0);
      giveBack(page, page.host);
      page.host = null;
      page.isPacked = false;
    }
  }

  private void giveBack(Page page, SharedSegment segment) {
    page.cellCount = 0;
    segment.giveBack(page);
    sharedPagesUsed--;
    sharedWithRoom.set(segment.number);
  }

  /** Gives empty shared segments back to the JVM, but keeps room for {@code spareBytes}. */
  public void trim(long spareBytes) {
    int number = sharedWithRoom.length() - 1;
    for (; number >= 0; number = sharedWithRoom.previousSetBit(number - 1)) {
      SharedSegment segment = shared(number);
      if (segment.used == 0 && canDoWithout(segment, spareBytes)) {
        drop(segment);
        supply.cancel(long.class);
      }
    }
    if (slabs != null) {
      slabs.trim(spareBytes);
    }
    if (spareBytes == 0) {
      supply.cancelAll();
    }
    jvm.trim(spareBytes);
    supply.dropNeedlessReserve(heap.bytesInUse());
  }

  private boolean canDoWithout(SharedSegment segment, long spareBytes) {
    return sharedPages - sharedPagesUsed - segment.pages.length >= spareBytes / (8 * PAGE_WORDS);
  }

  /**
   * Moves the pages of a sparse shared segment into another's array, if one has those places free,
   * and lets its own array go. No reference changes, but whoever holds that array must let go of
   * it.
   *
   * @return how many pages have moved
   */
  public int merge(int number, long spareBytes) {
    if (!(owners[number] instanceof SharedSegment sparse)
        || sparse.number != number
        || sparse.used > sparse.pages.length / 2
        || !canDoWithout(sparse, spareBytes)) {
      return 0;
    }
    for (int other = sharedWithRoom.nextSetBit(0);
        other >= 0;
        other = sharedWithRoom.nextSetBit(other + 1)) {
      if (other != number && shared(other).used > 0 && shared(other).hasRoomFor(sparse)) {
        move(sparse, shared(other));
        return sparse.used;
      }
    }
    return 0;
  }

  private void move(SharedSegment sparse, SharedSegment target) {
    for (Page page : sparse.pages) {
      if (page.cellCount != 0) {
        target.adopt(page);
        if (page.host == null) {
          enter(page.segment, target, target.words, NO_BYTES);
        } else {
          page.host = target;
          heap.segments[page.segment] = target.words;
        }
      }
    }
    sharedWithRoom.set(target.number, !target.isFull());
    drop(sparse);
    if (heap.poisoning) {
      Arrays.fill(sparse.words, Values.POISON);
    }
  }

  private void drop(SharedSegment segment) {
    sharedPages -= segment.pages.length;
    sharedWithRoom.clear(segment.number);
    jvm.countHeld(-JvmArrays.footprintOf(segment.words));
    if (segment.equals(owners[segment.number])) {
      forget(segment.number);
    }
  }

  private SharedSegment shared(int number) {
    return (SharedSegment) requireNonNull(owners[number]);
  }

  /** Returns the lowest free number, and makes sure that {@link #enter} needs no memory for it. */
  private int freeNumber() {
    int number = taken.nextClearBit(0);
    if (number == MAX_SEGMENTS) {
      throw new HeapExhausted();
    } else if (number == owners.length) {
      int length = Math.min(MAX_SEGMENTS, number + number / 2 + 8);
      heap.growTables(length);
      owners = Arrays.copyOf(owners, length);
    }
    taken.set(number);
    taken.clear(number);
    return number;
  }

  private void enter(int number, Object owner, long[] words, byte[] bytes) {
    taken.set(number);
    owners[number] = owner;
    heap.segments[number] = words;
    heap.byteSegments[number] = bytes;
  }

  private void forget(int number) {
    heap.segments[number] = NO_WORDS;
    heap.byteSegments[number] = NO_BYTES;
    owners[number] = null;
    taken.clear(number);
  }

  /** Returns what the pages and the spare arrays take, counted afresh. */
  public long measureHeld() {
    long bytes = 0;
    for (int number = 1; number < owners.length; number++) {
      if (owners[number] instanceof SharedSegment segment) {
        bytes += segment.number == number ? JvmArrays.footprintOf(segment.words) : 0;
      } else if (owners[number] instanceof Page page) {
        bytes += footprintOfPrivate(page);
      }
    }
    return bytes + jvm.spareFootprint() + (slabs == null ? 0 : slabs.heldBytes());
  }
}
