package dev.jlua.vm.heap;

import dev.jlua.vm.heap.memory.Page;
import dev.jlua.vm.heap.memory.PageLists;
import dev.jlua.vm.heap.memory.SizeClasses;
import dev.jlua.vm.heap.value.HeapExhausted;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.hint.Inlined;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * A string: a cell of two words, and bytes in the {@code byte[]} beside the cell's segment.
 *
 * <pre>
 * word 0   | hash (29) | byte offset / 8 (19) | header (16) |
 * word 1   | next in its bucket (32)          | length (32) |
 * </pre>
 *
 * <p>A short string is always interned. A long one is hashed and interned only when it becomes a
 * key or a constant, so two long strings may be equal without being the same. They lie at odd
 * offsets, which tells them apart without a load.
 */
public final class Strings {
  public static final int MAX_SHORT_LENGTH = PageLists.MAX_SHORT_STRING_BYTES;
  public static final int MAX_LENGTH = Integer.MAX_VALUE - 64;

  static final int CELL_WORDS = PageLists.STRING_CELL_WORDS;
  public static final int INTERNED = Headers.OWNS_FIRST;

  private static final int HASHED = 1 << 12;
  private static final int HASH_SHIFT = 35;

  /** The bits of a hash that are kept. No table has so many nodes that it would use more. */
  static final int HASH_MASK = (1 << Long.SIZE - HASH_SHIFT) - 1;

  private static final long OFFSET_BITS = (1L << HASH_SHIFT) - (1 << 16);

  private Strings() {}

  /** Returns the string with these bytes. If they are another string's, it must be reachable. */
  public static long create(Heap heap, byte[] bytes, int offset, int length) {
    if (length > RecentStrings.MAX_LENGTH) {
      return HeapSlowPaths.createString(heap, bytes, offset, length, 0);
    }
    long key = RecentStrings.keyOf(bytes, offset, length);
    long string =
        length == 1 ? heap.stringTable.findSingle(bytes[offset]) : heap.recentStrings.find(key);
    return string != Values.NIL
        ? string
        : HeapSlowPaths.createString(heap, bytes, offset, length, key);
  }

  /** Does the rest of that. The key is for {@link RecentStrings}, or 0. */
  static long findOrCopy(Heap heap, byte[] bytes, int offset, int length, long key) {
    if (length > MAX_SHORT_LENGTH) {
      return copy(heap, bytes, offset, length, 0);
    }
    StringTable table = heap.stringTable;
    int hash = table.hash(bytes, offset, length);
    long string = table.find(hash, bytes, offset, length);
    if (string == Values.NIL) {
      string = copy(heap, bytes, offset, length, (long) hash << HASH_SHIFT | HASHED);
      table.add(string);
    }
    if (length == 1) {
      table.missedSingle(string);
    } else if (key != 0) {
      heap.recentStrings.add(key, string);
    }
    return string;
  }

  /** Returns the string of one byte if it exists, else nil. */
  public static long findSingle(Heap heap, byte content) {
    return heap.stringTable.findSingle(content);
  }

  private static long copy(Heap heap, byte[] bytes, int offset, int length, long hashBits) {
    long string = allocate(heap, length, hashBits);
    System.arraycopy(bytes, offset, bytes(heap, string), offset(heap, string), length);
    return string;
  }

  public static long create(Heap heap, byte[] bytes) {
    return create(heap, bytes, 0, bytes.length);
  }

  /** Returns the string whose bytes are the chars of {@code text}. */
  public static long create(Heap heap, String text) {
    return create(heap, text.getBytes(StandardCharsets.ISO_8859_1));
  }

  /** Makes a long string whose bytes the caller writes, in place, before anyone reads them. */
  public static long createUnfilled(Heap heap, long length) {
    if (length <= MAX_SHORT_LENGTH) {
      throw new IllegalArgumentException("a short string must be interned");
    }
    if (length > MAX_LENGTH) {
      throw new HeapExhausted();
    }
    return allocate(heap, (int) length, 0);
  }

  private static long allocate(Heap heap, int length, long hashBits) {
    if (length > MAX_LENGTH) {
      throw new HeapExhausted();
    }
    int byteWords = Math.max(1, (length + 7) >>> 3);
    long address = heap.allocate(Headers.STRING, byteWords);
    long[] words = heap.words(address);
    int at = Values.offset(address);
    long byteOffset = 0;
    if (SizeClasses.of(byteWords) != SizeClasses.HUGE) {
      Page page = heap.currentPage(Headers.STRING, byteWords);
      // From the end, since a page that was packed has its survivors' bytes at the start.
      byteOffset =
          page.bytesEnd / 8
              - ((at - page.start) / CELL_WORDS + 1L) * SizeClasses.roundUp(byteWords);
    }
    words[at] = hashBits | byteOffset << 16 | Headers.STRING | heap.white;
    words[at + 1] = length;
    return Values.STRING_TAG | address;
  }

  /** Moves the bytes of a page's strings to an array that has no more room; returns its length. */
  public static int pack(Heap heap, Page page) {
    byte[] old = heap.byteSegments[page.segment];
    int size = page.bytesBesideCell();
    byte[] packed = new byte[page.used * size];
    for (int cell = page.start, to = 0; cell < page.end(); cell += CELL_WORDS) {
      long header = page.words[cell];
      if ((header & Headers.KIND_MASK) != 0) {
        System.arraycopy(old, offsetIn(header), packed, to, size);
        page.words[cell] = (header & ~OFFSET_BITS) | (long) (to >>> 3) << 16;
        to += size;
      }
    }
    heap.arrays.replaceBytes(page, packed);
    page.isPacked = true;
    return packed.length;
  }

  /**
   * Moves the bytes of a page's strings from their slab to an array of their own; returns its
   * length.
   */
  public static int leaveSlab(Heap heap, Page page) {
    int from = page.bytesEnd - page.byteCount();
    byte[] own = Arrays.copyOfRange(heap.byteSegments[page.segment], from, page.bytesEnd);
    for (int cell = page.start; cell < page.end(); cell += CELL_WORDS) {
      if ((page.words[cell] & Headers.KIND_MASK) != 0) {
        page.words[cell] -= (long) (from >>> 3) << 16;
      }
    }
    heap.arrays.replaceBytes(page, own);
    return own.length;
  }

  public static int length(Heap heap, long string) {
    return (int) heap.words(string)[Values.offset(string) + 1];
  }

  /** Returns the array that holds the string, from {@link #offset}. It must not be changed. */
  public static byte[] bytes(Heap heap, long string) {
    return heap.byteSegments[Values.segment(string)];
  }

  public static int offset(Heap heap, long string) {
    return offsetIn(heap.words(string)[Values.offset(string)]);
  }

  static int offsetIn(long header) {
    return (int) ((header & OFFSET_BITS) >>> 16 - 3);
  }

  /** Copies a string's bytes to a place that has room, and returns the offset after them. */
  @Inlined
  public static int copyTo(Heap heap, long string, byte[] to, int at) {
    long[] words = heap.words(string);
    int from = offsetIn(words[Values.offset(string)]);
    int length = (int) words[Values.offset(string) + 1];
    if (length == 1) {
      to[at] = bytes(heap, string)[from];
    } else {
      System.arraycopy(bytes(heap, string), from, to, at, length);
    }
    return at + length;
  }

  /** Whether the string in a cell has this hash and length. */
  static boolean mayMatch(long[] words, int at, int hash, int length) {
    return (int) (words[at] >>> HASH_SHIFT) == hash && (int) words[at + 1] == length;
  }

  static int nextLinkIn(long[] words, int at) {
    return (int) (words[at + 1] >>> 32);
  }

  /** Returns a copy of the bytes. */
  public static byte[] toBytes(Heap heap, long string) {
    int offset = offset(heap, string);
    return Arrays.copyOfRange(bytes(heap, string), offset, offset + length(heap, string));
  }

  /** Returns the bytes as the chars of a Java string. */
  public static String toText(Heap heap, long string) {
    return new String(
        bytes(heap, string),
        offset(heap, string),
        length(heap, string),
        StandardCharsets.ISO_8859_1);
  }

  /** Orders two strings by their unsigned bytes, as the C locale does. */
  public static int compare(Heap heap, long left, long right) {
    int leftAt = offset(heap, left);
    int rightAt = offset(heap, right);
    if (Values.isLongString(left)) {
      heap.watch.note(length(heap, left));
    }
    return Arrays.compareUnsigned(
        bytes(heap, left),
        leftAt,
        leftAt + length(heap, left),
        bytes(heap, right),
        rightAt,
        rightAt + length(heap, right));
  }

  static boolean sameBytes(Heap heap, long left, long right) {
    return length(heap, left) == length(heap, right) && compare(heap, left, right) == 0;
  }

  /** Returns the hash of an interned string. */
  public static int hash(Heap heap, long string) {
    return (int) (heap.words(string)[Values.offset(string)] >>> HASH_SHIFT);
  }

  /** Returns the one copy of a string that may serve as a key. This never collects. */
  public static long intern(Heap heap, long string) {
    long interned = findInterned(heap, string);
    if (interned != Values.NIL) {
      return interned;
    }
    heap.stringTable.add(string);
    return string;
  }

  /** Returns the interned copy of a string, or nil: then no table has it as a key. */
  public static long findInterned(Heap heap, long string) {
    long[] words = heap.words(string);
    int at = Values.offset(string);
    if ((words[at] & INTERNED) != 0) {
      return string;
    }
    byte[] bytes = bytes(heap, string);
    int offset = offset(heap, string);
    int length = length(heap, string);
    heap.watch.note(length);
    if ((words[at] & HASHED) == 0) {
      words[at] |= (long) heap.stringTable.hash(bytes, offset, length) << HASH_SHIFT | HASHED;
    }
    return heap.stringTable.find(hash(heap, string), bytes, offset, length);
  }

  /** Packs a string's address into the 32 bits of a bucket's link; 0 ends a chain. */
  static int link(long string) {
    return Values.segment(string) << 16 | (char) Values.offset(string);
  }

  @Inlined
  static long fromLink(Heap heap, int link) {
    int segment = link >>> 16;
    return Values.STRING_TAG | (long) segment << 32 | heap.lowestOffset(segment) | (char) link;
  }

  static int nextLink(Heap heap, long string) {
    return nextLinkIn(heap.words(string), Values.offset(string));
  }

  static void setNextLink(Heap heap, long string, int link) {
    long[] words = heap.words(string);
    int at = Values.offset(string) + 1;
    words[at] = (long) link << 32 | (int) words[at];
  }
}
