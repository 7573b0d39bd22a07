package dev.jlua.tools.analysis;

import static dev.jlua.tools.reader.Snapshot.NONE;
import static dev.jlua.tools.reader.Snapshot.ROOT;

import dev.jlua.tools.reader.Progress;
import dev.jlua.tools.reader.Snapshot;
import java.util.Arrays;

/**
 * Finds each node's immediate dominator: the nearest one that every strong path to it passes.
 *
 * <p>This is the algorithm of Lengauer and Tarjan with path compression, which no shape of graph
 * can push past m log n. Inside, nodes go by their <em>rank</em> in a depth-first walk.
 */
final class DominatorSearch {
  private static final String STAGE = "finding dominators";

  private final Snapshot snapshot;
  private final Progress progress;
  private final int[] nodeAt;
  private final int[] rankOf;
  private final int[] parent;
  private final int[] semi;
  private final int[] ancestor;
  private final int[] best;
  private final int[] stack;
  private int reached;

  private DominatorSearch(Snapshot snapshot, Progress progress) {
    int count = snapshot.nodeCount();
    this.snapshot = snapshot;
    this.progress = progress;
    nodeAt = new int[count];
    rankOf = filled(count);
    parent = new int[count];
    semi = new int[count];
    ancestor = filled(count);
    best = new int[count];
    stack = new int[count];
  }

  /** Returns the dominator tree. What no root reaches hangs from the root. */
  static NodeTree of(Snapshot snapshot, Progress progress) {
    DominatorSearch dominators = new DominatorSearch(snapshot, progress);
    dominators.rank();
    return dominators.toTree(dominators.solve());
  }

  private static int[] filled(int length) {
    int[] array = new int[length];
    Arrays.fill(array, NONE);
    return array;
  }

  /** Walks depth first; {@code stack} holds the next edge of each rank. */
  private void rank() {
    int current = visit(ROOT, NONE);
    while (current != NONE) {
      int edge = stack[current]++;
      if (edge == snapshot.endEdge(nodeAt[current])) {
        current = parent[current];
      } else if (snapshot.isStrong(edge) && rankOf[snapshot.target(edge)] == NONE) {
        current = visit(snapshot.target(edge), current);
      }
    }
  }

  private int visit(int node, int from) {
    int rank = reached++;
    nodeAt[rank] = node;
    rankOf[node] = rank;
    parent[rank] = from;
    semi[rank] = rank;
    best[rank] = rank;
    stack[rank] = snapshot.firstEdge(node);
    progress.step(STAGE, rank, 2 * nodeAt.length);
    return rank;
  }

  /** Lists who refers to each rank, from {@code starts[rank]} up to {@code starts[rank + 1]}. */
  private int[] listSources(int[] starts) {
    for (int rank = 0; rank < reached; rank++) {
      int node = nodeAt[rank];
      for (int edge = snapshot.firstEdge(node); edge < snapshot.endEdge(node); edge++) {
        if (snapshot.isStrong(edge)) {
          starts[rankOf[snapshot.target(edge)]]++;
        }
      }
    }
    for (int rank = 0; rank < reached; rank++) {
      starts[rank + 1] += starts[rank];
    }
    int[] sources = new int[starts[reached]];
    for (int rank = 0; rank < reached; rank++) {
      int node = nodeAt[rank];
      for (int edge = snapshot.firstEdge(node); edge < snapshot.endEdge(node); edge++) {
        if (snapshot.isStrong(edge)) {
          sources[--starts[rankOf[snapshot.target(edge)]]] = rank;
        }
      }
    }
    return sources;
  }

  private int[] solve() {
    int[] starts = new int[reached + 1];
    int[] sources = listSources(starts);
    int[] firstWaiting = filled(reached);
    // While a rank waits at its semidominator, its entry links to the next that waits there.
    int[] dominator = new int[reached];
    for (int rank = reached - 1; rank > 0; rank--) {
      for (int at = starts[rank]; at < starts[rank + 1]; at++) {
        semi[rank] = Math.min(semi[rank], semi[lowestAbove(sources[at])]);
      }
      dominator[rank] = firstWaiting[semi[rank]];
      firstWaiting[semi[rank]] = rank;
      int above = parent[rank];
      ancestor[rank] = above;
      for (int waiting = firstWaiting[above]; waiting != NONE; ) {
        int next = dominator[waiting];
        int lowest = lowestAbove(waiting);
        dominator[waiting] = semi[lowest] < semi[waiting] ? lowest : above;
        waiting = next;
      }
      firstWaiting[above] = NONE;
      progress.step(STAGE, 2 * reached - rank, 2 * reached);
    }
    for (int rank = 1; rank < reached; rank++) {
      if (dominator[rank] != semi[rank]) {
        dominator[rank] = dominator[dominator[rank]];
      }
    }
    return dominator;
  }

  /** Returns the rank with the lowest semidominator on the linked path up from one. */
  private int lowestAbove(int rank) {
    if (ancestor[rank] == NONE) {
      return rank;
    }
    int depth = 0;
    for (int at = rank; ancestor[ancestor[at]] != NONE; at = ancestor[at]) {
      stack[depth++] = at;
    }
    while (depth > 0) {
      int at = stack[--depth];
      int above = ancestor[at];
      if (semi[best[above]] < semi[best[at]]) {
        best[at] = best[above];
      }
      ancestor[at] = ancestor[above];
    }
    return best[rank];
  }

  private NodeTree toTree(int[] dominator) {
    int[] parents = new int[nodeAt.length];
    int placed = reached;
    for (int node = 0; node < parents.length; node++) {
      if (rankOf[node] == NONE) {
        nodeAt[placed++] = node;
      } else {
        parents[node] = nodeAt[dominator[rankOf[node]]];
      }
    }
    return new NodeTree(parents, nodeAt);
  }
}
