package dev.jlua.vm.inspect.analysis;

import static dev.jlua.vm.inspect.format.Snapshot.NONE;
import static dev.jlua.vm.inspect.format.Snapshot.ROOT;

import dev.jlua.vm.inspect.format.NodeKind;
import dev.jlua.vm.inspect.format.Progress;
import dev.jlua.vm.inspect.format.Snapshot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** What each object <em>retains</em>: all that would be freed along with it. */
public final class Retention {
  /** An object, described for a table. {@code madeAt} is "" where it is not known. */
  public record Holder(
      int id,
      NodeKind kind,
      String what,
      long size,
      long retainedBytes,
      long retainedObjects,
      String madeAt,
      String path) {}

  /** A holder that passes this share of its bytes on to one child is less telling than it. */
  private static final double PASSED_ON = 0.9;

  private final Snapshot snapshot;
  private final NodeTree tree;
  private final ShortestPaths paths;
  private final BitSet links;
  private final long[] bytes;
  private final int[] objects;
  private final int[] firstChild;
  private final int[] nextSibling;

  public Retention(Snapshot snapshot, Progress progress) {
    int count = snapshot.nodeCount();
    this.snapshot = snapshot;
    tree = DominatorSearch.of(snapshot, progress);
    progress.advance("finding paths", 0, 1);
    paths = new ShortestPaths(snapshot);
    links = LinkFinder.findLinks(snapshot, paths, tree);
    bytes = new long[count];
    objects = new int[count];
    firstChild = new int[count];
    nextSibling = new int[count];
    Arrays.fill(firstChild, NONE);
    for (int index = count - 1; index >= 0; index--) {
      int node = tree.order()[index];
      bytes[node] += snapshot.size(node);
      objects[node] += snapshot.objectCount(node);
      if (node != ROOT) {
        int parent = tree.parents()[node];
        bytes[parent] += bytes[node];
        objects[parent] += objects[node];
        nextSibling[node] = firstChild[parent];
        firstChild[parent] = node;
      }
    }
  }

  public ShortestPaths paths() {
    return paths;
  }

  public long bytes(int node) {
    return bytes[node];
  }

  public int objects(int node) {
    return objects[node];
  }

  /** Whether a node is an inner link of a list or tree. */
  public boolean isLink(int node) {
    return links.get(node);
  }

  /** Returns the biggest of the nodes that one dominates directly, with upvalues looked through. */
  public List<Integer> biggestChildren(int node, int limit) {
    NodeRanking ranking = new NodeRanking(limit, child -> bytes[child]);
    for (int child = firstChild[node]; child != NONE; child = nextSibling[child]) {
      ranking.offer(throughUpvalue(child));
    }
    return ranking.heaviestFirst();
  }

  private int throughUpvalue(int node) {
    boolean hasValue = snapshot.kind(node) == NodeKind.UPVALUE && firstChild[node] != NONE;
    return hasValue ? firstChild[node] : node;
  }

  /** Returns the objects that retain most, every one of them. */
  public List<Holder> biggest(int limit) {
    NodeRanking ranking = new NodeRanking(limit, node -> bytes[node]);
    for (int node = 0; node < bytes.length; node++) {
      if (snapshot.kind(node) != NodeKind.INTERNAL) {
        ranking.offer(node);
      }
    }
    return describe(ranking);
  }

  /**
   * Returns the biggest of the objects at which memory gathers. Left out are the links of lists and
   * trees, and those that only pass their bytes on to one child.
   */
  public List<Holder> biggestGatherers(int limit) {
    NodeRanking ranking = new NodeRanking(limit, node -> bytes[node]);
    // The share is of what the chain's first node retains, so a long chain cannot hide it all.
    long[] chainBytes = bytes.clone();
    for (int node : tree.order()) {
      NodeKind kind = snapshot.kind(node);
      if (kind == NodeKind.INTERNAL || kind == NodeKind.UPVALUE || links.get(node)) {
        continue;
      }
      int heir = heirOf(node, chainBytes[node]);
      if (heir == NONE) {
        ranking.offer(node);
      } else {
        chainBytes[heir] = chainBytes[node];
      }
    }
    return describe(ranking);
  }

  private int heirOf(int node, long chainBytes) {
    for (int child = firstChild[node]; child != NONE; child = nextSibling[child]) {
      int heir = throughUpvalue(child);
      if (bytes[heir] >= PASSED_ON * chainBytes && !links.get(heir)) {
        return heir;
      }
    }
    return NONE;
  }

  private List<Holder> describe(NodeRanking ranking) {
    List<Holder> holders = new ArrayList<>();
    for (int node : ranking.heaviestFirst()) {
      holders.add(describe(node));
    }
    return holders;
  }

  public Holder describe(int node) {
    return new Holder(
        snapshot.id(node),
        snapshot.kind(node),
        PathText.describe(snapshot, node),
        snapshot.size(node),
        bytes[node],
        objects[node],
        PathText.place(snapshot, snapshot.line(node)),
        paths.describe(node));
  }
}
