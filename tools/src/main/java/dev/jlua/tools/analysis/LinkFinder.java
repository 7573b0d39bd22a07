package dev.jlua.tools.analysis;

import static dev.jlua.tools.reader.Snapshot.NONE;
import static dev.jlua.tools.reader.Snapshot.ROOT;

import dev.jlua.snapshot.EdgeType;
import dev.jlua.snapshot.NodeKind;
import dev.jlua.tools.reader.Snapshot;
import java.util.BitSet;

/**
 * Finds the inner links of lists and trees. Each link of a list retains nearly as much as the list,
 * so without this a ranking of holders would show one list a million times.
 *
 * <p>A node is a link if it has the shape of its parent or grandparent, or is reached by the same
 * field as its parent. Its <em>shape</em> is its name and those of its first references.
 */
final class LinkFinder {
  private static final int MAX_EDGES = 16;
  private static final int NO_SHAPE = 0;

  private LinkFinder() {}

  static BitSet findLinks(Snapshot snapshot, ShortestPaths paths, NodeTree tree) {
    int[] shapes = new int[snapshot.nodeCount()];
    BitSet links = new BitSet();
    for (int node : tree.order()) {
      shapes[node] = node == ROOT ? NO_SHAPE : shapeOf(snapshot, node);
      int parent = above(snapshot, tree, node);
      if (shapes[node] == NO_SHAPE) {
        continue;
      }
      if (shapes[node] == shapes[parent] || isSameField(snapshot, paths, node, parent)) {
        links.set(node);
      } else if (shapes[node] == shapes[above(snapshot, tree, parent)]
          && snapshot.edgeType(snapshot.firstEdge(node)) != EdgeType.INDEX) {
        // As in node.children[1]: the table in between belongs to the structure too.
        links.set(node);
        links.set(parent);
      }
    }
    return links;
  }

  private static int above(Snapshot snapshot, NodeTree tree, int node) {
    int parent = tree.parents()[node];
    return snapshot.kind(parent) == NodeKind.UPVALUE ? tree.parents()[parent] : parent;
  }

  private static boolean isSameField(Snapshot snapshot, ShortestPaths paths, int node, int parent) {
    int edge = paths.edge(node);
    int parentEdge = paths.edge(parent);
    return edge != NONE
        && parentEdge != NONE
        && snapshot.edgeType(edge) == EdgeType.FIELD
        && snapshot.edgeHash(edge) == snapshot.edgeHash(parentEdge);
  }

  private static int shapeOf(Snapshot snapshot, int node) {
    int first = snapshot.firstEdge(node);
    int count = Math.min(snapshot.endEdge(node) - first, MAX_EDGES);
    if (count == 0 || snapshot.kind(node) == NodeKind.UPVALUE) {
      return NO_SHAPE;
    }
    int shape = snapshot.name(node).hashCode();
    for (int edge = first; edge < first + count; edge++) {
      shape += (int) PathHash.mix(0, snapshot.edgeHash(edge));
    }
    return shape;
  }
}
