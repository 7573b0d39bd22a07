package dev.jlua.tools.analysis;

import static dev.jlua.tools.reader.Snapshot.NONE;
import static dev.jlua.tools.reader.Snapshot.ROOT;

import dev.jlua.snapshot.NodeKind;
import dev.jlua.tools.reader.Snapshot;
import java.util.BitSet;
import java.util.List;

/** Chooses the objects for a list of top holders. */
public final class HolderRanking {
  /** An object with less of the heap than this explains nothing. */
  private static final double MIN_SHARE = 0.001;

  /** An object with less of a listed holder than this is one of many, and that row covers it. */
  private static final double MIN_SHARE_OF_HOLDER = 0.05;

  /** No library starts out this big, so one that is has been filled by the program. */
  private static final long MIN_BUILT_IN_BYTES = 8 * 1024;

  private static final double MIN_BUILT_IN_SHARE = 0.02;

  private final Snapshot snapshot;
  private final Retention retention;

  public HolderRanking(Snapshot snapshot, Retention retention) {
    this.snapshot = snapshot;
    this.retention = retention;
  }

  /** Returns the objects that retain most, with none left out. */
  public List<Integer> biggest(int limit) {
    NodeRanking ranking = new NodeRanking(limit, retention::bytes);
    for (int node = 0; node < snapshot.nodeCount(); node++) {
      if (snapshot.kind(node) != NodeKind.INTERNAL) {
        ranking.offer(node);
      }
    }
    return ranking.heaviestFirst();
  }

  /**
   * Returns the biggest of the objects at which memory gathers. Left out are the links of lists and
   * trees, those that only pass their bytes on to one child, and those too small to matter.
   */
  public List<Integer> biggestGatherers(int limit) {
    NodeRanking ranking = new NodeRanking(limit, retention::bytes);
    BitSet builtIn = BuiltInFinder.find(snapshot, retention.paths());
    long[] chainBytes = new long[snapshot.nodeCount()];
    long[] listedAbove = new long[snapshot.nodeCount()];
    BitSet code = new BitSet();
    NodeTree tree = retention.tree();
    for (int node : tree.order()) {
      listedAbove[node] = listedAbove[tree.parents()[node]];
      NodeKind kind = snapshot.kind(node);
      code.set(node, kind == NodeKind.PROTO || code.get(tree.parents()[node]));
      if (kind == NodeKind.INTERNAL || kind == NodeKind.UPVALUE || retention.isLink(node)) {
        continue;
      }
      long bytes = retention.bytes(node);
      long whole = Math.max(chainBytes[node], bytes);
      int heir = retention.heirOf(node, whole);
      if (heir != NONE) {
        chainBytes[heir] = whole;
      } else if (builtIn.get(node)) {
        boolean isCodeOfListedHolder = code.get(node) && listedAbove[node] > 0;
        if (!isCodeOfListedHolder && hasOutgrownItsStart(node)) {
          ranking.offer(node);
        }
      } else if (bytes >= MIN_SHARE * retention.bytes(ROOT)
          && bytes >= MIN_SHARE_OF_HOLDER * listedAbove[node]) {
        ranking.offer(node);
        listedAbove[node] = bytes;
      }
    }
    return ranking.heaviestFirst();
  }

  /** The biggest child does not count if it is big enough for a row of its own. */
  private boolean hasOutgrownItsStart(int builtIn) {
    double minBytes = Math.max(MIN_BUILT_IN_BYTES, MIN_BUILT_IN_SHARE * retention.bytes(ROOT));
    long bytes = retention.bytes(builtIn);
    if (bytes < minBytes) {
      return false;
    }
    List<Integer> children = retention.biggestChildren(builtIn, 1);
    long childBytes = children.isEmpty() ? 0 : retention.bytes(children.get(0));
    return bytes - childBytes >= minBytes || childBytes < minBytes;
  }
}
