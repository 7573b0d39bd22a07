package dev.jlua.tools.reader;

import dev.jlua.snapshot.EdgeType;
import dev.jlua.snapshot.NodeKind;
import java.util.ArrayList;
import java.util.List;

/**
 * A heap as a graph. Nodes and edges are numbered from 0; a node's edges lie together, from {@link
 * #firstEdge} up to {@link #endEdge}. {@link SnapshotReader} fills and checks the arrays.
 */
public final class Snapshot {
  /** The node whose edges lead to the roots. */
  public static final int ROOT = 0;

  /** In place of a node or an edge: there is none. */
  public static final int NONE = -1;

  /** The line of an object that no tracked Lua code made. */
  public static final int NO_LINE = 0;

  final byte[] kinds;
  final int[] names;
  final int[] ids;
  final long[] sizes;
  final int[] lineNumbers;
  final int[] firstEdges;
  final byte[] edgeTypes;
  final int[] edgeNames;
  final int[] targets;
  final List<String> strings = new ArrayList<>();
  final List<AllocationLine> lines = new ArrayList<>();

  private final String state;

  Snapshot(String state, int nodeCount, int edgeCount) {
    this.state = state;
    kinds = new byte[nodeCount];
    names = new int[nodeCount];
    ids = new int[nodeCount];
    sizes = new long[nodeCount];
    lineNumbers = new int[nodeCount];
    firstEdges = new int[nodeCount + 1];
    edgeTypes = new byte[edgeCount];
    edgeNames = new int[edgeCount];
    targets = new int[edgeCount];
  }

  /** Names the Lua state. Ids can be compared only between snapshots of the same one. */
  public String state() {
    return state;
  }

  public int nodeCount() {
    return ids.length;
  }

  public NodeKind kind(int node) {
    return NodeKind.ofOrdinal(kinds[node]);
  }

  /** Returns 1 for a Lua object and 0 for an internal node, for counting. */
  public int objectCount(int node) {
    return kind(node) == NodeKind.INTERNAL ? 0 : 1;
  }

  /** Returns the start of a string, or what any other object is. */
  public String name(int node) {
    return strings.get(names[node]);
  }

  public int id(int node) {
    return ids[node];
  }

  /** Returns the node with an id, or {@link #NONE}. */
  public int find(long id) {
    for (int node = 0; node < ids.length; node++) {
      if (ids[node] == id) {
        return node;
      }
    }
    return NONE;
  }

  public long size(int node) {
    return sizes[node];
  }

  /** Whether allocations were tracked. */
  public boolean hasLines() {
    return !lines.isEmpty();
  }

  /** Returns the index in {@link #lines} of the line that made an object, or {@link #NO_LINE}. */
  public int line(int node) {
    return lineNumbers[node];
  }

  /** Returns no lines if allocations were not tracked. */
  public List<AllocationLine> lines() {
    return lines;
  }

  public int firstEdge(int node) {
    return firstEdges[node];
  }

  public int endEdge(int node) {
    return firstEdges[node + 1];
  }

  public EdgeType edgeType(int edge) {
    return EdgeType.ofOrdinal(edgeTypes[edge]);
  }

  public boolean isStrong(int edge) {
    return edgeTypes[edge] != EdgeType.WEAK.ordinal();
  }

  public String edgeName(int edge) {
    return edgeType(edge) == EdgeType.INDEX
        ? Integer.toString(edgeNames[edge])
        : strings.get(edgeNames[edge]);
  }

  /** Returns a hash of an edge's type and name that is the same in every snapshot. */
  public int edgeHash(int edge) {
    int name = edgeType(edge) == EdgeType.INDEX ? edgeNames[edge] : edgeName(edge).hashCode();
    return name * 8 + edgeTypes[edge];
  }

  public int target(int edge) {
    return targets[edge];
  }
}
