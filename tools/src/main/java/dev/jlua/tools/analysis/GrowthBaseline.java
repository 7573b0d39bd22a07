package dev.jlua.tools.analysis;

import static dev.jlua.tools.reader.Snapshot.NONE;
import static dev.jlua.tools.reader.Snapshot.ROOT;

import dev.jlua.tools.reader.Snapshot;
import java.util.Arrays;
import java.util.BitSet;

/** The little that a comparison needs of the earlier snapshot, so that the rest can be let go. */
public final class GrowthBaseline {
  final NodeTree tree;
  final long[] sizes;
  final BitSet objects = new BitSet();

  private final String state;
  private final HeapCensus totals;
  private final int[] ids;
  private final long[] pathHashes;

  public GrowthBaseline(Snapshot snapshot) {
    ShortestPaths paths = new ShortestPaths(snapshot);
    state = snapshot.state();
    totals = HeapCensus.of(snapshot);
    tree = paths.tree();
    pathHashes = hashPaths(snapshot, paths);
    ids = new int[snapshot.nodeCount()];
    sizes = new long[snapshot.nodeCount()];
    for (int node = 0; node < ids.length; node++) {
      ids[node] = snapshot.id(node);
      sizes[node] = snapshot.size(node);
      objects.set(node, snapshot.objectCount(node) > 0);
    }
  }

  public HeapCensus totals() {
    return totals;
  }

  /** Whether a later snapshot is of the same Lua state, so that ids mean the same in both. */
  public boolean isSameState(Snapshot later) {
    return state.equals(later.state());
  }

  private static long[] hashPaths(Snapshot snapshot, ShortestPaths paths) {
    long[] hashes = new long[snapshot.nodeCount()];
    for (int node : paths.tree().order()) {
      int edge = paths.edge(node);
      long step = edge == NONE ? 0 : snapshot.edgeHash(edge);
      hashes[node] =
          PathHash.mix(hashes[paths.parent(node)], step << 4 | snapshot.kind(node).ordinal());
    }
    return hashes;
  }

  /**
   * Returns what each earlier node has become in a later snapshot, or NONE. That is the node with
   * its id; failing that, one of its kind that has taken its place at the end of the same path.
   */
  int[] successors(Snapshot later, ShortestPaths laterPaths) {
    int[] successors = new int[ids.length];
    Arrays.fill(successors, NONE);
    successors[ROOT] = ROOT;
    BitSet isMatched = new BitSet();
    isMatched.set(ROOT);
    if (isSameState(later)) {
      NodeIndex byId = new NodeIndex(ids.length, node -> ids[node]);
      for (int node = ROOT + 1; node < ids.length; node++) {
        byId.add(node);
      }
      for (int node = ROOT + 1; node < later.nodeCount(); node++) {
        match(byId.take(later.id(node)), node, successors, isMatched);
      }
    }
    NodeIndex byPath = new NodeIndex(ids.length, node -> pathHashes[node]);
    for (int index = ids.length - 1; index >= 0; index--) {
      if (successors[tree.order()[index]] == NONE) {
        byPath.add(tree.order()[index]);
      }
    }
    long[] laterHashes = hashPaths(later, laterPaths);
    for (int node : laterPaths.tree().order()) {
      if (!isMatched.get(node)) {
        match(byPath.take(laterHashes[node]), node, successors, isMatched);
      }
    }
    return successors;
  }

  private static void match(int earlier, int later, int[] successors, BitSet isMatched) {
    if (earlier != NONE) {
      successors[earlier] = later;
      isMatched.set(later);
    }
  }
}
