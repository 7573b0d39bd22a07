package dev.jlua.vm.heap;

import org.jspecify.annotations.Nullable;

/** A run of equal cells of one kind, with its own free list. */
final class Page {
  static final int NO_CELL = -1;

  /** Stands in for the current page of a space that has none. It is never written. */
  static final Page NONE = new Page(0, new long[0], 0, 0, 0, 1, 0);

  /** The kind and size class; see {@link Heap#space}. */
  final int space;

  final long[] words;
  final int segment;
  final int start;
  final int cellCount;
  final int cellWords;

  /** What one cell costs on the books. For a string, this includes its bytes. */
  final long cellBytes;

  /** The offset of the first free cell. */
  int free = NO_CELL;

  int used;

  /** Whether the page may hold white objects; a minor sweep skips the others. */
  boolean young;

  /** The neighbours among all pages of the kind. */
  @Nullable Page previous;

  @Nullable Page next;

  /** Whether the page is in its space's list of pages with room, and its neighbours there. */
  boolean hasRoom;

  @Nullable Page previousWithRoom;
  @Nullable Page nextWithRoom;

  Page(
      int space,
      long[] words,
      int segment,
      int start,
      int cellCount,
      int cellWords,
      long cellBytes) {
    this.space = space;
    this.words = words;
    this.segment = segment;
    this.start = start;
    this.cellCount = cellCount;
    this.cellWords = cellWords;
    this.cellBytes = cellBytes;
  }

  Kind kind() {
    return Kind.ALL[space / SizeClasses.COUNT];
  }

  int end() {
    return start + cellCount * cellWords;
  }

  /** Returns the untagged reference to a cell. */
  long address(int cell) {
    return (long) segment << 32 | cell;
  }

  /** Makes every cell free, in address order. */
  void format() {
    int following = NO_CELL;
    for (int cell = end() - cellWords; cell >= start; cell -= cellWords) {
      words[cell] = (long) following << 32;
      following = cell;
    }
    free = following;
  }
}
