package dev.jlua.modules.peg;

/**
 * The captures of a match so far, in the order in which they start. An <em>entry</em> is the index
 * of a capture's first word, and places count from the start of the subject.
 */
final class CaptureList {
  /** Its index in the program's captures. */
  static final int NUMBER = 0;

  static final int START = 1;
  static final int END = 2;

  /**
   * The entry after all that are nested in it, or {@link #OPEN}. For a returned value, END is its
   * slot.
   */
  static final int NEXT = 3;

  /** The entry that it is nested in, or {@link #NONE}. */
  static final int PARENT = 4;

  static final int WORDS = 5;
  static final int OPEN = Integer.MAX_VALUE;
  static final int NONE = -1;

  private CaptureList() {}

  static void write(int[] list, int entry, int number, int start, int end, int next, int parent) {
    list[entry + NUMBER] = number;
    list[entry + START] = start;
    list[entry + END] = end;
    list[entry + NEXT] = next;
    list[entry + PARENT] = parent;
  }
}
