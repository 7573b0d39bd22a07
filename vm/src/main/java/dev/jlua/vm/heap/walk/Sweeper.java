package dev.jlua.vm.heap.walk;

import dev.jlua.vm.heap.Headers;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.StringTable;
import dev.jlua.vm.heap.Userdata;
import dev.jlua.vm.heap.function.Protos;
import dev.jlua.vm.heap.function.Threads;
import dev.jlua.vm.heap.memory.Page;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Kind;
import dev.jlua.vm.heap.value.Values;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;

/** Walks the pages, one at a time, freeing dead objects and recolouring the others. */
public final class Sweeper {

  private static final int SKIP_WORK = 4;

  /** What it costs to let go of what a dead object owns. */
  private static final int RELEASE_WORK = 2;

  /** The kinds whose objects own nothing when they are made. */
  private static final Set<Kind> OWNERLESS =
      EnumSet.of(Kind.TABLE, Kind.CLOSURE, Kind.NATIVE, Kind.UPVALUE);

  private final Heap heap;
  private final long[] freedObjects = new long[Kind.ALL.length];
  private int kind = Kind.ALL.length;
  private int deadWhite;
  private boolean keepBlack;
  private boolean releasesAtOnce;

  public Sweeper(Heap heap) {
    this.heap = heap;
  }

  /**
   * Starts a pass.
   *
   * @param deadWhite the colour to free, or 0 to free nothing
   * @param keepBlack whether survivors keep their colour and so grow old; else they turn white
   * @param releasesAtOnce whether pages that fall empty go to the JVM without waiting for a use
   */
  public void start(int deadWhite, boolean keepBlack, boolean releasesAtOnce) {
    this.deadWhite = deadWhite;
    this.keepBlack = keepBlack;
    this.releasesAtOnce = releasesAtOnce;
    kind = 0;
    heap.pages.startWalk(Kind.ALL[0]);
  }

  public boolean isInStrings() {
    return kind == Kind.STRING.ordinal();
  }

  public boolean isDone() {
    return kind == Kind.ALL.length;
  }

  /** Returns how many objects of a kind have ever been freed. */
  public long freedObjects(Kind ofKind) {
    return freedObjects[ofKind.ordinal()];
  }

  /** Sweeps one page, and returns the work done, in words read. */
  public int step() {
    Page page = heap.pages.walk();
    if (page == null) {
      if (isInStrings() && heap.stringTable.shrinkALittle()) {
        return StringTable.SHRINK_STEP;
      }
      if (++kind < Kind.ALL.length) {
        heap.pages.startWalk(Kind.ALL[kind]);
      }
      return 1;
    }
    int work = SKIP_WORK;
    if (page.used != 0 && kind != Kind.PART.ordinal() && (page.young || !keepBlack)) {
      work = page.cellCount;
      if (!freeIfWhollyDead(page)) {
        work += RELEASE_WORK * sweep(page);
      }
    }
    if (page.used == 0 && page.cellCount != 0) {
      heap.pages.retire(page, releasesAtOnce);
    }
    return work;
  }

  /** Frees a page without reading it, if nothing in it was marked, is new or owns anything. */
  private boolean freeIfWhollyDead(Page page) {
    if (!heap.arrays.isShared(page)
        || heap.takeKept(page)
        || deadWhite == 0
        || !OWNERLESS.contains(page.kind())
        || page.lastMarking == (int) heap.markings
        || heap.pages.isCurrent(page)) {
      return false;
    }
    if (heap.poisoning) {
      Arrays.fill(page.words, page.start, page.end(), Values.POISON);
    }
    freedObjects[kind] += page.used;
    heap.refundCells(page.used * page.cellBytes);
    page.abandon();
    heap.pages.cellsFreed(page);
    return true;
  }

  /**
   * Rebuilds the free list from the top down, so that allocation goes up through memory.
   *
   * @return how many of the dead objects owned something
   */
  private int sweep(Page page) {
    long[] words = page.words;
    int size = page.cellWords;
    int dead = deadWhite;
    int white = heap.white;
    boolean recolor = !keepBlack;
    boolean poisoning = heap.poisoning;
    int free = Page.NO_CELL;
    int freed = 0;
    int owners = 0;
    long survivors = 0;
    for (int cell = page.end() - size; cell >= page.start; cell -= size) {
      long header = words[cell];
      if ((header & dead) != 0) {
        if ((header & (Headers.OWNS_FIRST | Headers.OWNS_SECOND)) != 0) {
          release(page, cell, header);
          owners++;
        }
        if (poisoning) {
          Arrays.fill(words, cell, cell + size, Values.POISON);
        }
        freed++;
      } else if ((header & Headers.KIND_MASK) != 0) {
        if (recolor) {
          words[cell] = (header & ~(Headers.COLOR | Headers.AWAITED | Headers.REVIVED)) | white;
        } else if ((header & Headers.REVIVED) != 0) {
          words[cell] = header & ~Headers.REVIVED;
        }
        survivors |= header;
        continue;
      }
      words[cell] = (long) free << 32;
      free = cell;
    }
    page.free = free;
    page.used -= freed;
    page.young = recolor || (survivors & white) != 0 || heap.pages.isCurrent(page);
    if ((survivors & (Headers.OWNS_FIRST | Headers.OWNS_SECOND)) != 0
        || (keepBlack && survivors != 0)) {
      heap.keepPageOf(page.address(page.start));
    }
    freedObjects[kind] += freed;
    heap.refundCells(freed * page.cellBytes);
    heap.pages.cellsFreed(page);
    return owners;
  }

  private void release(Page page, int cell, long header) {
    int partner = (int) (header >>> 32);
    switch ((int) header & Headers.KIND_MASK) {
      case Headers.TABLE -> Tables.releaseParts(heap, page.words, cell);
      case Headers.STRING -> heap.stringTable.remove(page.address(cell));
      case Headers.THREAD -> Threads.release(heap, partner);
      case Headers.PROTO -> Protos.release(heap, partner);
      default -> Userdata.release(heap, page.address(cell));
    }
  }
}
