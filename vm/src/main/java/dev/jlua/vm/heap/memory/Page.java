package dev.jlua.vm.heap.memory;

import dev.jlua.vm.heap.value.Kind;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A run of equal cells of one kind, with its own free list. */
public final class Page extends Copyable {
  public static final int NO_CELL = -1;

  /** Stands in for the current page of a space that has none. It is never written. */
  public static final Page NONE = new Page(new long[0], 0, 0);

  public long[] words;
  public int segment;

  /** The offset of the first cell. */
  public int start;

  private @Nullable Space space;

  /** 0 while a standard page belongs to no space. */
  public int cellCount;

  public int cellWords;

  /** What one cell costs on the books. For a string, this includes its bytes. */
  public long cellBytes;

  /** The offset of the first free cell. */
  public int free = NO_CELL;

  public int used;

  /** Whether the page may hold white objects; a minor sweep skips the others. */
  public boolean young;

  /** For strings: where the room for their bytes ends, in the array beside the cells. */
  public int bytesEnd;

  /** For strings: the slab that this array is, if it is one. */
  SlabPool.@Nullable Slab slab;

  /** For strings: the shared segment whose array holds the cells, if one does. */
  @Nullable SharedSegment host;

  /** For strings: whether their bytes lie close together, with no room for more. */
  public boolean isPacked;

  /** Whether the array is that of a model heap, and must be copied before it is written. */
  public boolean isBorrowed;

  /** The lower half of {@link SegmentTable#markings} when cells were last taken from it. */
  public int lastMarking;

  /** How many sweeps have found the page empty since it was last used. */
  byte idleSweeps;

  /** The neighbours among all pages of the kind. */
  @Nullable Page previous;

  public @Nullable Page next;

  /** Whether the page is in its space's list of pages with room, and its neighbours there. */
  public boolean hasRoom;

  public @Nullable Page previousWithRoom;
  public @Nullable Page nextWithRoom;

  Page(long[] words, int segment, int start) {
    this.words = words;
    this.segment = segment;
    this.start = start;
  }

  /** Gives an empty page to a space. If its cells keep their size, so does its free list. */
  void assign(Space newSpace, int count, int size, long bytes) {
    boolean isFormatted = size == cellWords;
    space = newSpace;
    cellCount = count;
    cellWords = size;
    cellBytes = bytes;
    if (!isFormatted) {
      format();
    }
  }

  public Space space() {
    return Objects.requireNonNull(space);
  }

  public Kind kind() {
    return space().kind;
  }

  /** Returns the room that a string has for its bytes. */
  public int bytesBesideCell() {
    return (int) (cellBytes - 8L * cellWords);
  }

  /** Returns the room that all its strings have together. */
  public int byteCount() {
    return cellCount * bytesBesideCell();
  }

  /** Whether its cells lie in the array of a shared segment, under a number of their own. */
  public boolean isHosted() {
    return host != null;
  }

  /** Whether its strings' bytes lie in an array that other pages share. */
  public boolean isInSlab() {
    return slab != null;
  }

  /** Whether that array is mostly unused. */
  public boolean isInSparseSlab() {
    return slab != null && slab.isSparse();
  }

  /** Frees all cells without touching them. The page must then be released. */
  public void abandon() {
    used = 0;
    cellWords = 0;
  }

  public int end() {
    return start + cellCount * cellWords;
  }

  /** Returns the untagged reference to a cell. */
  public long address(int cell) {
    return (long) segment << 32 | cell;
  }

  /** Makes every cell free, in address order. */
  private void format() {
    int following = NO_CELL;
    for (int cell = end() - cellWords; cell >= start; cell -= cellWords) {
      words[cell] = (long) following << 32;
      following = cell;
    }
    free = following;
  }
}
