package dev.jlua.vm.heap.memory;

import dev.jlua.vm.heap.value.Kind;
import org.jspecify.annotations.Nullable;

/** The lists of pages: all pages of each kind, and those with room in each space. */
public final class PageLists extends Copyable {
  /** A string's cell; its bytes lie elsewhere. */
  public static final int STRING_CELL_WORDS = 2;

  /** Longer strings lie at odd offsets. */
  public static final int MAX_SHORT_STRING_BYTES = 40;

  /** Larger cells would waste too much of a standard page. */
  private static final int MAX_SHARED_CELL_WORDS = 512;

  private static final int FIRST_PAGE_WORDS = 32;
  private static final int MAX_PRIVATE_PAGE_WORDS = 1 << 15;

  /** Bounds the sweep of one page, and keeps a string's offset within 16 bits. */
  private static final int MAX_STRINGS_PER_PAGE = 1 << 12;

  private static final int MAX_IDLE_SWEEPS = 8;

  private SegmentPool segments;
  private Page[] current;
  private @Nullable Page[] firstOfKind = new Page[Kind.ALL.length];
  private @Nullable Page[] firstWithRoom;
  private int[] cellCounts;
  private @Nullable Page cursor;

  public PageLists(SegmentPool segments, Page[] current) {
    this.segments = segments;
    this.current = current;
    this.firstWithRoom = new Page[current.length];
    this.cellCounts = new int[current.length];
  }

  public @Nullable Page first(Kind kind) {
    return firstOfKind[kind.ordinal()];
  }

  /** Replaces the full current page of a space whose cells hold {@code size} words. */
  public Page refill(int space, int size) {
    Page page = firstWithRoom[space];
    if (page == null) {
      page = create(space, size);
    } else {
      unlinkRoom(page);
    }
    page.young = true;
    page.idleSweeps = 0;
    if (!isHuge(space)) {
      current[space] = page;
    }
    return page;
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
    if (page != current[page.space] && (atOnce || ++page.idleSweeps > MAX_IDLE_SWEEPS)) {
      release(page);
    }
  }

  public @Nullable Page firstWithRoom(int space) {
    return firstWithRoom[space];
  }

  /** Files a page in which cells were freed: with those that have room, or out of the heap. */
  public void cellsFreed(Page page) {
    if (page == current[page.space]) {
      return;
    }
    if (page.used == 0 && (isHuge(page.space) || segments.isShared(page))) {
      release(page);
    } else if (!page.hasRoom && page.free != Page.NO_CELL) {
      linkRoom(page);
    }
  }

  private static boolean isHuge(int space) {
    return space % SizeClasses.COUNT == SizeClasses.HUGE;
  }

  /** A space's pages double in size as it grows, so a small heap stays small. */
  private Page create(int space, int size) {
    int wanted = Math.max(cellCounts[space], FIRST_PAGE_WORDS / size);
    int cellCount = Math.max(1, Math.min(wanted, MAX_PRIVATE_PAGE_WORDS / size));
    Page page;
    if (space < SizeClasses.COUNT) {
      page =
          segments.newPrivatePage(
              space,
              8 * size > MAX_SHORT_STRING_BYTES ? 1 : 0,
              Math.min(cellCount, MAX_STRINGS_PER_PAGE),
              STRING_CELL_WORDS,
              8 * size);
    } else if (size <= MAX_SHARED_CELL_WORDS && cellCount * size > SegmentPool.PAGE_WORDS / 2) {
      page = segments.newSharedPage(space, size);
    } else {
      page = segments.newPrivatePage(space, 0, cellCount, size, 0);
    }
    cellCounts[space] += page.cellCount;
    int kind = space / SizeClasses.COUNT;
    Page first = firstOfKind[kind];
    page.previous = null;
    page.next = first;
    if (first != null) {
      first.previous = page;
    }
    firstOfKind[kind] = page;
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
      firstOfKind[page.space / SizeClasses.COUNT] = page.next;
    } else {
      page.previous.next = page.next;
    }
    if (page.next != null) {
      page.next.previous = page.previous;
    }
    page.previous = null;
    page.next = null;
    cellCounts[page.space] -= page.cellCount;
    segments.release(page);
  }

  private void linkRoom(Page page) {
    Page first = firstWithRoom[page.space];
    page.hasRoom = true;
    page.previousWithRoom = null;
    page.nextWithRoom = first;
    if (first != null) {
      first.previousWithRoom = page;
    }
    firstWithRoom[page.space] = page;
  }

  private void unlinkRoom(Page page) {
    page.hasRoom = false;
    if (page.previousWithRoom == null) {
      firstWithRoom[page.space] = page.nextWithRoom;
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
