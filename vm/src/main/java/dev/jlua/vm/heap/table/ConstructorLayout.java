package dev.jlua.vm.heap.table;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Headers;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.value.Values;
import org.jspecify.annotations.Nullable;

/**
 * The nodes of a table that {@linkplain Tables#fitsOneCell fits one cell}, part of the way through
 * its constructor. Worked out in advance, it lets compiled code write each field straight to the
 * node where an insertion would put it. The static methods are those writes; an <em>offset</em>
 * counts from the start of the cell.
 */
public final class ConstructorLayout {
  /**
   * One insertion.
   *
   * @param main the offset of the key's main position
   * @param collides whether the main position is taken
   */
  public record Insertion(ConstructorLayout after, int main, boolean collides) {}

  private final int arraySize;

  /** A model of the cell's nodes. The keys are real, and every value is true. */
  private final long[] words;

  private final long nodes;
  private final long meta;

  public ConstructorLayout(int arraySize, int nodeCount) {
    this.arraySize = arraySize;
    int first = Tables.WORDS + arraySize;
    words = new long[first + nodeCount * HashPart.SIZE];
    HashPart.clear(words, first, nodeCount);
    nodes = nodeCount == 0 ? 0 : PartWord.of(nodeCount - 1, first);
    meta = MetaWord.forNodes(0, nodeCount);
  }

  private ConstructorLayout(ConstructorLayout before, long[] words, long meta) {
    this.arraySize = before.arraySize;
    this.nodes = before.nodes;
    this.words = words;
    this.meta = meta;
  }

  public int arraySize() {
    return arraySize;
  }

  /** Returns the table's second word. */
  public long meta() {
    return meta;
  }

  /** Plans the insertion of a string; null if there is no room, or a key with its hash is there. */
  public @Nullable Insertion insert(long key, int hash) {
    for (int node = Tables.WORDS + arraySize; node < words.length; node += HashPart.SIZE) {
      if (words[node] != NIL && HashPart.storedHash(words, node) == hash) {
        return null;
      }
    }
    if (nodes == 0) {
      return null;
    }
    long[] after = words.clone();
    int main = HashPart.mainPosition(nodes, key, hash);
    int node = main;
    int below = MetaWord.cursor(meta);
    boolean collides = after[main] != NIL;
    if (collides) {
      do {
        if (--below < 0) {
          return null;
        }
      } while (after[PartWord.offset(nodes) + below * HashPart.SIZE] != NIL);
      node =
          HashPart.resolveCollision(
              after, nodes, main, PartWord.offset(nodes) + below * HashPart.SIZE);
    }
    HashPart.setKey(after, node, key, hash);
    after[node + HashPart.VALUE] = Values.TRUE;
    long newMeta = MetaWord.withKey(MetaWord.withCursor(meta, below), hash);
    return new Insertion(new ConstructorLayout(this, after, newMeta), main, collides);
  }

  public int firstNode() {
    return Tables.WORDS + arraySize;
  }

  /** Returns the offset after the last node. */
  public int end() {
    return words.length;
  }

  public long keyAt(int offset) {
    return words[offset];
  }

  /** Returns the third word of a node. */
  public long linkAt(int offset) {
    return words[offset + HashPart.LINK];
  }

  /** Fills a node. */
  public static void put(
      Heap heap, int offset, long table, long key, long value, long link, long meta) {
    long[] cell = heap.words(table);
    int at = Values.offset(table);
    cell[at + offset + HashPart.LINK] = link;
    cell[at + offset + HashPart.VALUE] = value;
    cell[at + offset] = key;
    cell[at + Tables.META] = meta;
    if ((cell[at] & Headers.BLACK) != 0) {
      TableSlowPaths.entryBarrier(heap, table, key, value);
    }
  }

  /** Chains the node of a collision to its main position. */
  public static void chain(Heap heap, int main, long table, long link) {
    heap.words(table)[Values.offset(table) + main + HashPart.LINK] = link;
  }

  /** Stores in the array, at a position from 0. */
  public static void putItem(Heap heap, int position, long table, long value) {
    long[] cell = heap.words(table);
    int at = Values.offset(table);
    cell[at + Tables.WORDS + position] = value;
    cell[at] = Tables.refilled(cell[at], position, value);
    if ((cell[at] & Headers.BLACK) != 0) {
      TableSlowPaths.entryBarrier(heap, table, NIL, value);
    }
  }

  /**
   * Makes a table of a reserved cell, whose array and nodes have been written. It is still white.
   */
  public static void finish(
      long[] cell, long table, int arraySize, int nodeCount, long metatable, long meta) {
    int at = Values.offset(table);
    cell[at + Tables.NODES] =
        nodeCount == 0 ? 0 : PartWord.of(nodeCount - 1, table + Tables.WORDS + arraySize);
    cell[at + Tables.META] = MetaWord.withMetatable(meta, metatable);
    if (arraySize > 0) {
      cell[at + Tables.ARRAY] = PartWord.of(arraySize, table + Tables.WORDS);
      cell[at] =
          Tables.withFill(cell[at], TableResizer.measureFill(cell, at + Tables.WORDS, arraySize));
    }
  }
}
