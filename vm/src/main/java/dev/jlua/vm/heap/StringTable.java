package dev.jlua.vm.heap;

import dev.jlua.vm.heap.memory.Copyable;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.hint.Inlined;
import java.util.Arrays;
import java.util.function.LongPredicate;

/**
 * The interned strings. It does not keep them alive: the sweep takes each one out as it dies.
 *
 * <p>This is linear hashing. The table grows and shrinks by one bucket at a time, and its buckets
 * lie in chunks, so resizing never stalls the program.
 */
public final class StringTable extends Copyable {
  public static final int SHRINK_STEP = 256;

  private static final int MIN_BUCKETS = 256;
  private static final int CHUNK_BITS = 13;
  private static final int CHUNK = 1 << CHUNK_BITS;

  /**
   * After the first <em>group</em> of buckets, all chunks of a group but its last share one array.
   * That is just under 4 MB, so G1 never copies it.
   */
  private static final int GROUP = 1 << 20;

  private static final int GROUP_ARRAY = GROUP - CHUNK;

  /** From this length on, the reference's hash passes over some bytes. */
  private static final int FIRST_SPARSE_LENGTH = 32;

  private static final int SHORT_COMPARISON = 16;
  private static final int MISSES_FOR_SINGLES = 32;
  private static final int[] NO_BUCKETS = {};

  private Heap heap;
  private final long seed;

  /**
   * The link of each string of one byte, or 0, once the program has shown that it takes text apart.
   */
  private int[] singles = NO_BUCKETS;

  private int[][] chunks;
  private int bucketCount = MIN_BUCKETS;

  /** One less than the smallest power of two that is at least {@code bucketCount}. */
  private int mask = MIN_BUCKETS - 1;

  private int stringCount;
  private int singleMisses;

  StringTable(Heap heap, long seed) {
    this.heap = heap;
    this.seed = seed;
    chunks = new int[][] {new int[MIN_BUCKETS]};
  }

  /** Returns what the table has been charged; its first buckets come with the state. */
  public long chargedBytes() {
    long buckets = -MIN_BUCKETS;
    for (int[] chunk : chunks) {
      buckets += Math.min(CHUNK, chunk.length);
    }
    return 4 * buckets;
  }

  /** Returns what the JVM holds for buckets that are not in use or charged yet. */
  long unusedBytes() {
    return bucketCount > GROUP ? 4L * (-bucketCount & (GROUP - 1)) : 0;
  }

  /**
   * Returns the hash that places a key in a table. Programs can see the reference's in its order.
   */
  @Inlined
  int hash(byte[] bytes, int offset, int length) {
    return HeapSlowPaths.hash(this, bytes, offset, length);
  }

  /**
   * Inlined in a large method, these loops kept their sum on the Java stack and took twice as long.
   */
  int computeHash(byte[] bytes, int offset, int length) {
    if (seed != 0) {
      return strongHash(bytes, offset, length) & Strings.HASH_MASK;
    }
    int hash = length;
    int stride = length / FIRST_SPARSE_LENGTH + 1;
    for (int at = offset + length - 1; at >= offset + stride - 1; at -= stride) {
      hash ^= (hash << 5) + (hash >>> 2) + (bytes[at] & 0xFF);
    }
    return hash & Strings.HASH_MASK;
  }

  /**
   * Every short string is interned, key or not, and many may differ only in the bytes that {@link
   * #hash} passes over. Those go in their buckets by a hash of all bytes.
   */
  private boolean needsOwnHash(int length) {
    return length >= FIRST_SPARSE_LENGTH && length <= Strings.MAX_SHORT_LENGTH && seed == 0;
  }

  @Inlined
  private int bucketOf(long string) {
    int length = Strings.length(heap, string);
    return bucket(
        needsOwnHash(length)
            ? strongHash(Strings.bytes(heap, string), Strings.offset(heap, string), length)
            : Strings.hash(heap, string));
  }

  private int strongHash(byte[] bytes, int offset, int length) {
    long hash = seed + length;
    int end = offset + length;
    int at = offset;
    for (; at + 4 <= end; at += 4) {
      int four =
          (bytes[at] & 0xFF)
              | (bytes[at + 1] & 0xFF) << 8
              | (bytes[at + 2] & 0xFF) << 16
              | bytes[at + 3] << 24;
      hash = mix(hash + four);
    }
    for (; at < end; at++) {
      hash = mix(hash + bytes[at]);
    }
    return (int) mix(hash ^ seed);
  }

  private static long mix(long bits) {
    long product = bits * 0x9E37_79B9_7F4A_7C15L;
    return product ^ (product >>> 32);
  }

  /** Returns the interned string with these bytes, or nil. */
  @Inlined
  long find(int hash, byte[] bytes, int offset, int length) {
    int bucket = bucket(needsOwnHash(length) ? strongHash(bytes, offset, length) : hash);
    for (int link = head(bucket); link != 0; ) {
      long string = Strings.fromLink(heap, link);
      long[] words = heap.words(string);
      int at = Values.offset(string);
      if (Strings.mayMatch(words, at, hash, length)
          && same(
              Strings.bytes(heap, string), Strings.offsetIn(words[at]), bytes, offset, length)) {
        revive(words, at);
        return string;
      }
      link = Strings.nextLinkIn(words, at);
    }
    return Values.NIL;
  }

  /** Returns the string of one byte, or nil if none is known at present. */
  @Inlined
  long findSingle(byte content) {
    int link = (content & 0xFF) < singles.length ? singles[content & 0xFF] : 0;
    if (link == 0) {
      return Values.NIL;
    }
    long string = Strings.fromLink(heap, link);
    revive(heap.words(string), Values.offset(string));
    return string;
  }

  /**
   * A lookup can find a string that is dead but not yet swept. Revive it, or the sweep would free a
   * string that the program now holds.
   */
  private void revive(long[] words, int at) {
    if ((words[at] & (heap.white ^ Headers.WHITES)) != 0) {
      words[at] ^= Headers.WHITES;
    }
  }

  @Inlined
  private static boolean same(byte[] own, int at, byte[] bytes, int offset, int length) {
    if (length > SHORT_COMPARISON) {
      return Arrays.equals(own, at, at + length, bytes, offset, offset + length);
    }
    int left = length;
    while (left > 0 && own[at + left - 1] == bytes[offset + left - 1]) {
      left--;
    }
    return left == 0;
  }

  private void noteIfSingle(long string, int link) {
    if (singles.length > 0 && Strings.length(heap, string) == 1) {
      singles[Strings.bytes(heap, string)[Strings.offset(heap, string)] & 0xFF] = link;
    }
  }

  /** Takes note of a string of one byte that {@link #findSingle} has missed. */
  void missedSingle(long string) {
    if (singles.length == 0 && ++singleMisses >= MISSES_FOR_SINGLES) {
      singles = new int[1 << Byte.SIZE];
    }
    noteIfSingle(string, Strings.link(string));
  }

  /** Adds a hashed string that {@link #find} did not find. */
  void add(long string) {
    Headers.change(heap, string, 0, Strings.INTERNED);
    prepend(bucketOf(string), string);
    noteIfSingle(string, Strings.link(string));
    // Each string in a chain is a cache miss, so there are two buckets a string.
    stringCount++;
    for (int splits = 0;
        splits < 3 && stringCount > MIN_BUCKETS && 2L * stringCount > bucketCount && hasRoom();
        splits++) {
      split();
    }
  }

  public void remove(long string) {
    int bucket = bucketOf(string);
    int link = Strings.link(string);
    int following = Strings.nextLink(heap, string);
    stringCount--;
    noteIfSingle(string, 0);
    if (head(bucket) == link) {
      setHead(bucket, following);
      return;
    }
    long before = Strings.fromLink(heap, head(bucket));
    while (Strings.nextLink(heap, before) != link) {
      before = Strings.fromLink(heap, Strings.nextLink(heap, before));
    }
    Strings.setNextLink(heap, before, following);
  }

  /** Drops some buckets if there are far too many, and says whether it did. */
  public boolean shrinkALittle() {
    int merged = 0;
    while (merged < SHRINK_STEP && bucketCount > MIN_BUCKETS && bucketCount / 16 > stringCount) {
      merge();
      merged++;
    }
    return merged > 0;
  }

  private int bucket(int hash) {
    int bucket = (int) mix(hash) & mask;
    // One that is not split yet goes to the lower half. As a branch, this was mispredicted often.
    return bucket & (mask >>> 1 | (bucket - bucketCount) >> 31);
  }

  private int head(int bucket) {
    int[] chunk = chunks[bucket >>> CHUNK_BITS];
    return chunk[indexIn(chunk, bucket)];
  }

  private void setHead(int bucket, int link) {
    int[] chunk = chunks[bucket >>> CHUNK_BITS];
    chunk[indexIn(chunk, bucket)] = link;
  }

  private static int indexIn(int[] chunk, int bucket) {
    return bucket & (chunk.length > CHUNK ? GROUP - 1 : CHUNK - 1);
  }

  @Inlined
  private void prepend(int bucket, long string) {
    Strings.setNextLink(heap, string, head(bucket));
    setHead(bucket, Strings.link(string));
  }

  private void split() {
    if (bucketCount > mask) {
      mask = 2 * mask + 1;
    }
    redistribute(bucketCount++ & (mask >>> 1));
  }

  private void merge() {
    bucketCount--;
    redistribute(bucketCount);
    if (bucketCount == (mask >>> 1) + 1) {
      mask >>>= 1;
    }
    if (bucketCount % CHUNK == 0) {
      resizeChunk(bucketCount >>> CHUNK_BITS, 0);
    } else if (bucketCount == chunks[0].length / 2) {
      resizeChunk(0, bucketCount);
    }
  }

  private void redistribute(int bucket) {
    int link = head(bucket);
    setHead(bucket, 0);
    while (link != 0) {
      long string = Strings.fromLink(heap, link);
      link = Strings.nextLink(heap, string);
      prepend(bucketOf(string), string);
    }
  }

  /** Makes room for one more bucket. Short of memory, the chains just grow longer. */
  private boolean hasRoom() {
    try {
      heap.pages.stopBorrowing();
    } catch (OutOfMemoryError jvmIsFull) {
      return false;
    }
    int chunk = bucketCount >>> CHUNK_BITS;
    return (chunk < chunks.length && (bucketCount & (CHUNK - 1)) < chunks[chunk].length)
        || resizeChunk(chunk, Math.min(CHUNK, 2 * bucketCount));
  }

  private boolean resizeChunk(int chunk, int length) {
    long growth =
        4L * (length - (chunk < chunks.length ? Math.min(CHUNK, chunks[chunk].length) : 0));
    if (growth > 0 && growth > heap.room()) {
      return false;
    }
    try {
      if (chunk == chunks.length) {
        chunks = Arrays.copyOf(chunks, 2 * chunk);
        Arrays.fill(chunks, chunk, chunks.length, NO_BUCKETS);
      }
      chunks[chunk] = length == 0 ? NO_BUCKETS : arrayFor(chunk, length);
    } catch (OutOfMemoryError jvmIsFull) {
      return false;
    }
    if (growth < 0) {
      heap.refund(-growth);
    } else {
      heap.chargeRegardless(growth);
    }
    return true;
  }

  private int[] arrayFor(int chunk, int length) {
    int first = chunk << CHUNK_BITS;
    int place = first % GROUP;
    if (place == GROUP - GROUP / 8) {
      heap.arrays.supply.prepare(int.class, GROUP_ARRAY);
    }
    if (first < GROUP || place == GROUP_ARRAY) {
      return Arrays.copyOf(chunks[chunk], length);
    }
    return place > 0 ? chunks[chunk - 1] : (int[]) heap.arrays.supply.take(int.class, GROUP_ARRAY);
  }

  /** Checks every chain, and that it holds {@code interned} strings in all. */
  public void audit(long interned, LongPredicate isAllocated) {
    long found = 0;
    for (int bucket = 0; bucket < bucketCount; bucket++) {
      for (int link = head(bucket); link != 0; ) {
        long string = Strings.fromLink(heap, link);
        require(isAllocated.test(string), "the string table holds a freed string");
        require(++found <= stringCount, "the string table is longer than its count");
        int hash =
            hash(
                Strings.bytes(heap, string),
                Strings.offset(heap, string),
                Strings.length(heap, string));
        require(hash == Strings.hash(heap, string), "a string does not match its hash");
        require(bucketOf(string) == bucket, "a string is in the wrong bucket");
        link = Strings.nextLink(heap, string);
      }
    }
    require(
        found == stringCount && found == interned, "an interned string is not in the string table");
  }

  private static void require(boolean holds, String fault) {
    if (!holds) {
      throw new IllegalStateException("heap fault: " + fault);
    }
  }
}
