package dev.jlua.vm.heap.table;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.hint.Inlined;

/**
 * The hash part of a table: a chained scatter table, whose chains run through its own nodes.
 *
 * <pre>
 * word 0   key
 * word 1   value; nil if the entry was removed
 * word 2   | hash of the key (32) | words to the next node in the chain, or 0 (32) |
 * </pre>
 *
 * <p>Keys are compared by their bits alone, and no key's object is ever read: its hash is here. A
 * key that is not in its main position gives way to one that belongs there. Where keys land follows
 * the reference, because {@code pairs} shows it.
 */
public final class HashPart {
  public static final int SIZE = 3;
  public static final int VALUE = 1;
  public static final int LINK = 2;
  static final int ABSENT = -1;

  /**
   * Many nodes are worked on in calls of so many. HotSpot interprets a loop for 60,000 passes,
   * which stalled a growing table for 30 ms, but it compiles a method after 200 calls.
   */
  static final int BATCH = 16;

  private HashPart() {}

  /** Hashes a key that is interned, if it is a string. */
  static int hash(Heap heap, long key) {
    if (Values.isString(key)) {
      return Strings.hash(heap, key);
    }
    if (Values.isNumber(key)) {
      long bits = key == Long.MIN_VALUE ? 0 : key;
      return heap.hashSeed == 0
          ? (int) bits + (int) (bits >>> 32)
          : (int) (((bits ^ (bits >>> 32)) * (heap.hashSeed | 1)) >>> 32);
    }
    if (Values.isBoolean(key)) {
      return key == Values.TRUE ? 1 : 0;
    }
    return (int) ((key * 0x9E37_79B9_7F4A_7C15L) >>> 32);
  }

  /** Returns the offset of the node where the chain of a key starts. */
  @Inlined
  public static int mainPosition(long nodes, long key, int hash) {
    int mask = PartWord.count(nodes);
    // The order of objects follows their addresses, so only numbers need the reference's division.
    int slot = Values.isNumber(key) ? unsignedRemainder(hash, mask | 1) : hash & mask;
    return PartWord.offset(nodes) + slot * SIZE;
  }

  /** HotSpot's first compiler divides longs by a call, so this keeps to ints. */
  private static int unsignedRemainder(int dividend, int divisor) {
    int remainder = (dividend >>> 1) % divisor << 1 | dividend & 1;
    return remainder >= divisor ? remainder - divisor : remainder;
  }

  /** Returns the offset of the node with exactly this key in the chain from {@code node}. */
  @Inlined
  static int search(long[] words, int node, long key) {
    int at = node;
    while (words[at] != key) {
      int step = (int) words[at + LINK];
      if (step == 0) {
        return ABSENT;
      }
      at += step;
    }
    return at;
  }

  /** Returns the offset of a key's node, or {@link #ABSENT}. */
  static int find(long[] words, long nodes, long key, int hash) {
    int main = mainPosition(nodes, key, hash);
    int node = search(words, main, key);
    boolean isZero = key << 1 == 0;
    return node == ABSENT && isZero ? search(words, main, key ^ Long.MIN_VALUE) : node;
  }

  /**
   * Finds a node whose key the collector has buried: the very key, or with {@code anyKey} one of
   * equal hash.
   */
  static int findBuried(long[] words, long nodes, long key, int hash, boolean anyKey) {
    int node = mainPosition(nodes, key, hash);
    while (true) {
      long link = words[node + LINK];
      boolean matches = anyKey ? isBuried(words[node]) : words[node] == buried(key);
      if (matches && (int) (link >>> 32) == hash) {
        return node;
      }
      if ((int) link == 0) {
        return ABSENT;
      }
      node += (int) link;
    }
  }

  /** Returns what replaces the key of a removed entry, so that its object can die. */
  static long buried(long key) {
    return Values.DEAD_TAG | (key & Values.ADDRESS_MASK);
  }

  private static boolean isBuried(long key) {
    return key >= Values.DEAD_TAG && key < Values.TRUE;
  }

  public static int storedHash(long[] words, int node) {
    return (int) (words[node + LINK] >>> 32);
  }

  @Inlined
  static void clear(long[] words, int first, int count) {
    for (int node = first; node < first + count * SIZE; node += SIZE) {
      words[node + LINK] = 0;
      words[node + VALUE] = NIL;
      words[node] = NIL;
    }
  }

  static void clearMany(long[] words, int first, int count) {
    clear(words, first, Math.min(count, BATCH));
    repeat(words, first, BATCH * SIZE, count * SIZE);
  }

  /**
   * Fills a range with copies of its start, which is quick even before HotSpot has compiled this.
   */
  static void repeat(long[] words, int first, int filled, int length) {
    for (int done = filled; done < length; done *= 2) {
      System.arraycopy(words, first, words, first + done, Math.min(done, length - done));
    }
  }

  static void setKey(long[] words, int node, long key, int hash) {
    words[node] = key;
    words[node + LINK] = (long) hash << 32 | (words[node + LINK] & 0xFFFF_FFFFL);
  }

  /**
   * Settles a collision at {@code main} with the help of the unused node {@code spare}.
   *
   * @return the node for the new key: {@code main} if its tenant moved to {@code spare}
   */
  static int resolveCollision(long[] words, long nodes, int main, int spare) {
    int following = next(words, main);
    int tenantHome = mainPosition(nodes, words[main], storedHash(words, main));
    setNext(words, spare, following);
    if (tenantHome == main) {
      setNext(words, main, spare);
      return spare;
    }
    int before = tenantHome;
    while (next(words, before) != main) {
      before = next(words, before);
    }
    setNext(words, before, spare);
    setKey(words, spare, words[main], storedHash(words, main));
    words[spare + VALUE] = words[main + VALUE];
    words[main + VALUE] = NIL;
    setNext(words, main, ABSENT);
    return main;
  }

  private static int next(long[] words, int node) {
    int step = (int) words[node + LINK];
    return step == 0 ? ABSENT : node + step;
  }

  private static void setNext(long[] words, int node, int next) {
    int step = next == ABSENT ? 0 : next - node;
    words[node + LINK] = (words[node + LINK] & ~0xFFFF_FFFFL) | Integer.toUnsignedLong(step);
  }
}
