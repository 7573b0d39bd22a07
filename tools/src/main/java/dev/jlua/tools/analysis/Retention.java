package dev.jlua.tools.analysis;

import static dev.jlua.tools.reader.Snapshot.NONE;
import static dev.jlua.tools.reader.Snapshot.ROOT;

import dev.jlua.snapshot.NodeKind;
import dev.jlua.tools.reader.Progress;
import dev.jlua.tools.reader.Snapshot;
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

  NodeTree tree() {
    return tree;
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

  /**
   * Returns the child to which a node passes on nearly all its bytes, or {@link Snapshot#NONE}.
   *
   * @param chainBytes what the first node of this chain of heirs retains; measuring against it
   *     keeps a long chain from losing a little at each step until nothing is left
   */
  public int heirOf(int node, long chainBytes) {
    for (int child = firstChild[node]; child != NONE; child = nextSibling[child]) {
      int heir = throughUpvalue(child);
      if (bytes[heir] >= PASSED_ON * chainBytes && !links.get(heir)) {
        return heir;
      }
    }
    return NONE;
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
