package dev.jlua.tools.analysis;

import static dev.jlua.tools.reader.Snapshot.NONE;
import static dev.jlua.tools.reader.Snapshot.ROOT;

import dev.jlua.snapshot.EdgeType;
import dev.jlua.snapshot.NodeKind;
import dev.jlua.tools.reader.Progress;
import dev.jlua.tools.reader.Snapshot;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Who holds what was gained between two snapshots.
 *
 * <p>Each byte gained or lost is put down to one <em>holder</em>: the nearest object on its
 * shortest path that is in both snapshots. So the holders add up to the whole change, and a leak
 * that two tables share still has a name, which it would not by dominators. A new object that
 * accounts for much of its holder's growth becomes a holder itself. Holders whose paths differ only
 * in an index or a key of a big table are reported as one.
 */
public final class HeapGrowth {
  /**
   * A holder's net growth.
   *
   * @param holders how many holders of like paths this stands for; the rest is of the biggest
   * @param madeAt the line that made most of the new bytes, or ""
   */
  public record Row(
      int id, String what, long bytes, long objects, int holders, String madeAt, String path) {}

  private static final long MIN_SPLIT_BYTES = 1024;
  private static final int MAX_SPLIT_DEPTH = 16;

  /** The shares of its holder's growth that make a new field, or any other entry, a holder. */
  private static final double FIELD_SHARE = 0.05;

  private static final double ENTRY_SHARE = 0.75;

  /** A table with more references than this is taken for a collection, not for a record. */
  private static final int MAX_RECORD_EDGES = 128;

  private static final String STAGE = "comparing";

  private final Snapshot snapshot;
  private final ShortestPaths paths;
  private final int[] order;
  private final BitSet isOld = new BitSet();

  /** For a holder, its growth. For any other node, the new objects from it down. */
  private final long[] bytes;

  private final int[] objects;
  private final int[] holders;

  public HeapGrowth(GrowthBaseline before, Snapshot after, Progress progress) {
    snapshot = after;
    progress.advance(STAGE, 0, 4);
    paths = new ShortestPaths(after);
    order = paths.tree().order();
    progress.advance(STAGE, 1, 4);
    int[] successors = before.successors(after, paths);
    progress.advance(STAGE, 2, 4);
    bytes = new long[order.length];
    objects = new int[order.length];
    holders = new int[order.length];
    subtractEarlier(before, successors);
    addLater();
    progress.advance(STAGE, 3, 4);
    chooseHolders();
  }

  private void subtractEarlier(GrowthBaseline before, int[] successors) {
    for (int node : before.tree.order()) {
      if (successors[node] == NONE) {
        successors[node] = successors[before.tree.parents()[node]];
      }
      isOld.set(successors[node]);
      bytes[successors[node]] -= before.sizes[node];
      objects[successors[node]] -= before.objects.get(node) ? 1 : 0;
    }
  }

  private void addLater() {
    for (int index = order.length - 1; index >= 0; index--) {
      int node = order[index];
      bytes[node] += snapshot.size(node);
      objects[node] += snapshot.objectCount(node);
      if (!isOld.get(node)) {
        bytes[paths.parent(node)] += bytes[node];
        objects[paths.parent(node)] += objects[node];
      }
    }
  }

  private void chooseHolders() {
    BitSet links = LinkFinder.findLinks(snapshot, paths, paths.tree());
    long[] unsplit = bytes.clone();
    byte[] depths = new byte[order.length];
    for (int node : order) {
      int parent = paths.parent(node);
      if (isOld.get(node)) {
        holders[node] = node;
      } else if (holders[parent] == parent
          && depths[parent] < MAX_SPLIT_DEPTH
          && !links.get(node)
          && standsOut(node, parent, unsplit[parent])) {
        holders[node] = node;
        depths[node] = (byte) (depths[parent] + 1);
        bytes[parent] -= bytes[node];
        objects[parent] -= objects[node];
      } else {
        holders[node] = holders[parent];
      }
    }
  }

  /** What merely replaces something that its parent lost does not stand out. */
  private boolean standsOut(int node, int parent, long parentGrowth) {
    double share =
        snapshot.kind(node) == NodeKind.STRING || isEntry(node) ? ENTRY_SHARE : FIELD_SHARE;
    return bytes[node] >= MIN_SPLIT_BYTES
        && bytes[node] >= share * parentGrowth
        && bytes[node] <= 2 * bytes[parent];
  }

  /** Whether a node is one of many in a collection. The globals and modules are records. */
  private boolean isEntry(int node) {
    int edge = paths.edge(node);
    int parent = paths.parent(node);
    if (edge == NONE || snapshot.kind(parent) != NodeKind.TABLE) {
      return false;
    }
    if (snapshot.edgeType(edge) != EdgeType.FIELD) {
      return !snapshot.edgeName(edge).equals("metatable");
    }
    return paths.parent(parent) != ROOT
        && snapshot.endEdge(parent) - snapshot.firstEdge(parent) > MAX_RECORD_EDGES;
  }

  /** Returns the holders that grew most. */
  public List<Row> biggest(int limit) {
    int[] groups = groupLikeHolders();
    long[] groupBytes = new long[order.length];
    for (int node = 0; node < order.length; node++) {
      if (groups[node] != NONE) {
        groupBytes[groups[node]] += bytes[node];
      }
    }
    NodeRanking ranking = new NodeRanking(limit, group -> groupBytes[group]);
    for (int group = 0; group < order.length; group++) {
      if (groupBytes[group] > 0) {
        ranking.offer(group);
      }
    }
    List<Integer> shown = ranking.heaviestFirst();
    Map<Integer, Tally> tallies = new HashMap<>();
    shown.forEach(group -> tallies.put(group, new Tally(group)));
    for (int node = 0; node < order.length; node++) {
      int group = groups[holders[node]];
      Tally tally = group == NONE ? null : tallies.get(group);
      if (tally != null) {
        tally.add(node);
      }
    }
    List<Row> rows = new ArrayList<>();
    shown.forEach(group -> rows.add(tallies.computeIfAbsent(group, Tally::new).toRow()));
    return rows;
  }

  /** Returns, for each holder that changed, the first such holder with a like path; else NONE. */
  private int[] groupLikeHolders() {
    long[] patterns = new long[order.length];
    int[] groups = new int[order.length];
    NodeIndex index = new NodeIndex(order.length, node -> patterns[node]);
    for (int node : order) {
      int edge = paths.edge(node);
      long step = edge == NONE || isEntry(node) ? 0 : snapshot.edgeHash(edge);
      patterns[node] = PathHash.mix(patterns[paths.parent(node)], step);
      groups[node] = holders[node] == node && bytes[node] != 0 ? index.add(node) : NONE;
    }
    return groups;
  }

  /** Adds up one group of holders. */
  private final class Tally {
    private final Map<Integer, Long> bytesByLine = new HashMap<>();
    private int biggest;
    private int holderCount;
    private long byteCount;
    private long objectCount;

    Tally(int first) {
      biggest = first;
    }

    void add(int node) {
      if (holders[node] == node) {
        holderCount++;
        byteCount += bytes[node];
        objectCount += objects[node];
        biggest = bytes[node] > bytes[biggest] ? node : biggest;
      }
      if (!isOld.get(node)) {
        bytesByLine.merge(snapshot.line(node), snapshot.size(node), Long::sum);
      }
    }

    Row toRow() {
      int line =
          bytesByLine.entrySet().stream()
              .max(Map.Entry.comparingByValue())
              .map(Map.Entry::getKey)
              .orElse(snapshot.line(biggest));
      return new Row(
          snapshot.id(biggest),
          PathText.describe(snapshot, biggest),
          byteCount,
          objectCount,
          holderCount,
          PathText.place(snapshot, line),
          paths.describe(biggest));
    }
  }
}
