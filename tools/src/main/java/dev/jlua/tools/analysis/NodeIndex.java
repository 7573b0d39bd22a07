package dev.jlua.tools.analysis;

import static dev.jlua.tools.reader.Snapshot.NONE;

import java.util.Arrays;
import java.util.function.IntToLongFunction;

/** A hash table from keys to nodes, in plain arrays. Several nodes may share a key. */
final class NodeIndex {
  private final IntToLongFunction keyOf;

  /** The first node that was added under each key; it stays, to tell whose slot this is. */
  private final int[] owners;

  private final int[] heads;
  private final int[] next;

  NodeIndex(int nodeCount, IntToLongFunction keyOf) {
    this.keyOf = keyOf;
    owners = new int[nodeCount + nodeCount / 2 + 1];
    heads = new int[owners.length];
    next = new int[nodeCount];
    Arrays.fill(owners, NONE);
    Arrays.fill(heads, NONE);
  }

  /** Adds a node, and returns the first that was added under its key. */
  int add(int node) {
    int slot = slotOf(keyOf.applyAsLong(node));
    if (owners[slot] == NONE) {
      owners[slot] = node;
    }
    next[node] = heads[slot];
    heads[slot] = node;
    return owners[slot];
  }

  /** Removes and returns the node that was last added under a key, or returns NONE. */
  int take(long key) {
    int slot = slotOf(key);
    int node = heads[slot];
    if (node != NONE) {
      heads[slot] = next[node];
    }
    return node;
  }

  private int slotOf(long key) {
    int slot = (int) ((PathHash.mix(0, key) >>> 32) * owners.length >>> 32);
    while (owners[slot] != NONE && keyOf.applyAsLong(owners[slot]) != key) {
      slot = slot + 1 == owners.length ? 0 : slot + 1;
    }
    return slot;
  }
}
