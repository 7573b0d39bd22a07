package dev.jlua.vm.heap.memory;

import static java.util.Objects.requireNonNull;

import dev.jlua.vm.heap.value.Kind;
import dev.jlua.vm.heap.value.Values;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The lists of pages: all pages of each kind, and those with room in each space. */
public final class PageLists extends Copyable {
  /** A string's cell; its bytes lie elsewhere. */
  public static final int STRING_CELL_WORDS = 2;

  /** Longer strings lie at odd offsets. */
  public static final int MAX_SHORT_STRING_BYTES = 40;

  /** Larger cells would waste too much of a standard page, unless they divide it. */
  private static final int MAX_SHARED_CELL_WORDS = 512;

  private static final int FIRST_PAGE_WORDS = 12;

  /** This keeps the offset of a string's cell within 16 bits. */
  private static final int MAX_PRIVATE_PAGE_WORDS = 1 << 15;

  /** One survivor keeps a whole private page, so none is more than this part of a large heap. */
  private static final int MIN_PRIVATE_PAGES = 512;

  private static final int MAX_IDLE_SWEEPS = 8;

  /** By the index of its space: the page that cells are taken from. */
  public Page[] current = new Page[Space.COUNT];

  public @Nullable Space firstSpace;

  /** By the index of its space, if known: how many cells the first page is to have. */
  public transient int @Nullable [] firstCellCounts;

  private SegmentTable heap;
  private SegmentPool segments;
  private @Nullable Page[] firstOfKind = new Page[Kind.ALL.length];
  private @Nullable Page cursor;
  private boolean isBorrowing;

  public PageLists(SegmentTable heap, SegmentPool segments) {
    this.heap = heap;
    this.segments = segments;
    Arrays.fill(current, Page.NONE);
  }

  public @Nullable Page first(Kind kind) {
    return firstOfKind[kind.ordinal()];
  }

  public boolean isCurrent(Page page) {
    return page == current[page.space().index];
  }

  /**
   * Returns a page with a free cell that holds {@code size} words, and makes it the current one.
   */
  public Page refill(Kind kind, int size) {
    Space space = spaceOf(kind, SizeClasses.of(size));
    Page full = current[space.index];
    if (full.free != Page.NO_CELL) {
      return full;
    }
    Page page = space.firstWithRoom;
    // The packed pages that sandboxes share are nearly full, and not worth a copy of their bytes.
    if (page == null || (page.isPacked && page.used > page.cellCount / 2)) {
      page = create(space, size);
    } else {
      if (page.isPacked) {
        segments.unpack(page);
      }
      stopBorrowing(page);
      unlinkRoom(page);
    }
    page.young = true;
    page.idleSweeps = 0;
    if (!space.isHuge) {
      retireFromUse(full);
      current[space.index] = page;
    }
    return page;
  }

  /**
   * Must come before any write to an object that may be a model's: a string or a native function.
   */
  public void stopBorrowing() {
    if (isBorrowing) {
      for (Page first : firstOfKind) {
        for (Page page = first; page != null; page = page.next) {
          stopBorrowing(page);
        }
      }
      isBorrowing = false;
    }
  }

  /** The same for one object. */
  public void stopBorrowing(long object) {
    if (isBorrowing) {
      stopBorrowing(requireNonNull(segments.find(Values.segment(object), Values.offset(object))));
    }
  }

  private void stopBorrowing(Page page) {
    if (page.isBorrowed) {
      page.words = page.words.clone();
      page.isBorrowed = false;
      heap.segments[page.segment] = page.words;
    }
  }

  /** Lends a private page's array to the copies of this heap. */
  public void lend(Page page) {
    page.isBorrowed = true;
    isBorrowing = true;
  }

  private void retireFromUse(Page page) {
    if (page != Page.NONE) {
      page.lastMarking = (int) heap.markings;
    }
  }

  private Space spaceOf(Kind kind, int sizeClass) {
    int index = Space.indexOf(kind.ordinal(), sizeClass);
    if (current[index] != Page.NONE) {
      return current[index].space();
    }
    for (Space space = firstSpace; space != null; space = space.next) {
      if (space.index == index) {
        return space;
      }
    }
    Space added = new Space(kind, sizeClass);
    added.next = firstSpace;
    firstSpace = added;
    return added;
  }

  /** Stops taking cells from the current pages, so that they too can be packed or let go. */
  public void closeCurrentPages() {
    for (int index = 0; index < current.length; index++) {
      Page page = current[index];
      if (page != Page.NONE) {
        retireFromUse(page);
        current[index] = Page.NONE;
        if (page.used == 0) {
          release(page);
        } else {
          cellsFreed(page);
        }
      }
    }
  }

  /**
   * Returns what {@link #firstCellCounts} must be for each space's objects to fill just one page.
   */
  public int[] usedCellCounts() {
    int[] counts = new int[Space.COUNT];
    for (Page first : firstOfKind) {
      for (Page page = first; page != null; page = page.next) {
        counts[page.space().index] += page.used;
      }
    }
    return counts;
  }

  /**
   * Has the pages from now on start as small as a new heap's, and forgets the spaces that have
   * none.
   */
  public void restartGrowth() {
    Space space = firstSpace;
    firstSpace = null;
    while (space != null) {
      Space following = space.next;
      if (space.cellCount > 0) {
        space.cellCount = 0;
        space.next = firstSpace;
        firstSpace = space;
      }
      space = following;
    }
  }

  /** Starts a walk over the pages of a kind, during which pages may come and go. */
  public void startWalk(Kind kind) {
    cursor = first(kind);
  }

  /** Returns the walk's next page, or null at its end. */
  public @Nullable Page walk() {
    Page page = cursor;
    cursor = page == null ? null : page.next;
    return page;
  }

  /**
   * Gives an empty private page to the JVM: {@code atOnce}, or once it has stayed empty for several
   * sweeps. A program that keeps refilling its pages so makes no garbage for the JVM.
   */
  public void retire(Page page, boolean atOnce) {
    if (!isCurrent(page) && (atOnce || ++page.idleSweeps > MAX_IDLE_SWEEPS)) {
      release(page);
    }
  }

  /** Files a page in which cells were freed: with those that have room, or out of the heap. */
  public void cellsFreed(Page page) {
    if (isCurrent(page)) {
      return;
    }
    if (page.used == 0 && (page.space().isHuge || page.isPacked || segments.isShared(page))) {
      release(page);
    } else if (!page.hasRoom && page.free != Page.NO_CELL) {
      linkRoom(page);
    }
  }

  /** A space's pages double in size as it grows, so a small heap stays small. */
  private Page create(Space space, int size) {
    int mostWords =
        (int)
            Math.max(
                SegmentPool.PAGE_WORDS,
                Math.min(MAX_PRIVATE_PAGE_WORDS, heap.bytesInUse() / 8 / MIN_PRIVATE_PAGES));
    int wanted = Math.max(space.cellCount, FIRST_PAGE_WORDS / size);
    if (space.cellCount <= 0 && firstCellCounts != null && firstCellCounts[space.index] > 0) {
      wanted = firstCellCounts[space.index];
    }
    int cellCount = Math.max(1, Math.min(wanted, mostWords / size));
    boolean mayShare = size <= MAX_SHARED_CELL_WORDS || SegmentPool.PAGE_WORDS % size == 0;
    Page page;
    if (space.kind == Kind.STRING) {
      page = segments.newStringPage(space, Math.min(cellCount, mostWords / 8), 8 * size);
    } else if (mayShare && cellCount * size > SegmentPool.PAGE_WORDS / 2) {
      page = segments.newSharedPage(space, size);
    } else {
      page = segments.newPrivatePage(space, cellCount, size);
    }
    space.cellCount += page.cellCount;
    Page first = firstOfKind[space.kind.ordinal()];
    page.previous = null;
    page.next = first;
    if (first != null) {
      first.previous = page;
    }
    firstOfKind[space.kind.ordinal()] = page;
    return page;
  }

  private void release(Page page) {
    if (cursor == page) {
      cursor = page.next;
    }
    if (page.hasRoom) {
      unlinkRoom(page);
    }
    if (page.previous == null) {
      firstOfKind[page.kind().ordinal()] = page.next;
    } else {
      page.previous.next = page.next;
    }
    if (page.next != null) {
      page.next.previous = page.previous;
    }
    page.previous = null;
    page.next = null;
    page.space().cellCount = Math.max(0, page.space().cellCount - page.cellCount);
    segments.release(page);
  }

  private static void linkRoom(Page page) {
    Page first = page.space().firstWithRoom;
    page.hasRoom = true;
    page.previousWithRoom = null;
    page.nextWithRoom = first;
    if (first != null) {
      first.previousWithRoom = page;
    }
    page.space().firstWithRoom = page;
  }

  private static void unlinkRoom(Page page) {
    page.hasRoom = false;
    if (page.previousWithRoom == null) {
      page.space().firstWithRoom = page.nextWithRoom;
    } else {
      page.previousWithRoom.nextWithRoom = page.nextWithRoom;
    }
    if (page.nextWithRoom != null) {
      page.nextWithRoom.previousWithRoom = page.previousWithRoom;
    }
    page.previousWithRoom = null;
    page.nextWithRoom = null;
  }
}
