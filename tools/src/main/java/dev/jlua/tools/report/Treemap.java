package dev.jlua.tools.report;

import dev.jlua.snapshot.NodeKind;
import dev.jlua.tools.analysis.OriginFinder;
import dev.jlua.tools.analysis.PathText;
import dev.jlua.tools.analysis.Retention;
import dev.jlua.tools.reader.Snapshot;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;

/** Cuts the dominator tree down to what a page can draw, opening the biggest holders first. */
final class Treemap {
  private static final int MAX_BOXES = 1500;
  private static final int MAX_CHILDREN = 40;
  private static final int MAX_DEPTH = 24;

  /** A child with less than this share of its parent would be too small to point at. */
  private static final double MIN_SHARE = 0.002;

  /** A box whose children are yet to be chosen. */
  private record Closed(int node, int depth, List<Object> children) {}

  private final Snapshot snapshot;
  private final Retention retention;
  private final PriorityQueue<Closed> closed;
  private final Map<Integer, Map<String, Object>> boxes = new HashMap<>();

  private Treemap(Snapshot snapshot, Retention retention) {
    this.snapshot = snapshot;
    this.retention = retention;
    this.closed =
        new PriorityQueue<>(Comparator.comparingLong(box -> -retention.bytes(box.node())));
  }

  /** Returns the root's box. Each has the fields of a holder, a label, and its children. */
  static Map<String, Object> of(Snapshot snapshot, Retention retention) {
    Treemap treemap = new Treemap(snapshot, retention);
    Map<String, Object> root = treemap.box(Snapshot.ROOT, Snapshot.ROOT, 0);
    while (treemap.boxes.size() < MAX_BOXES && !treemap.closed.isEmpty()) {
      treemap.open(treemap.closed.remove());
    }
    Map<Integer, String> origins = OriginFinder.find(snapshot, retention, treemap.boxes.keySet());
    treemap.boxes.forEach(
        (node, box) ->
            box.put("restMadeAt", PathText.withShortFile(origins.getOrDefault(node, ""))));
    return root;
  }

  static Map<String, Object> describe(Retention.Holder holder) {
    return Map.of(
        "id", holder.id(),
        "kind", holder.kind().label(),
        "what", PathText.withShortFile(holder.what()),
        "size", holder.size(),
        "bytes", holder.retainedBytes(),
        "objects", holder.retainedObjects(),
        "madeAt", PathText.withShortFile(holder.madeAt()),
        "path", holder.path());
  }

  /**
   * A child that passes its bytes on gets no box, or the boxes around a leak would use up the room
   * for it. The end of its chain takes its place, and what branches off the chain lies beside that.
   */
  private void open(Closed parent) {
    double minBytes = MIN_SHARE * retention.bytes(parent.node());
    Queue<Integer> waiting = new ArrayDeque<>(childrenOf(parent.node(), minBytes));
    List<Integer> shown = new ArrayList<>();
    while (!waiting.isEmpty()) {
      int node = waiting.remove();
      long chainBytes = retention.bytes(node);
      int heir = retention.heirOf(node, chainBytes);
      while (heir != Snapshot.NONE && !isCode(heir)) {
        List<Integer> branches = new ArrayList<>(childrenOf(node, minBytes));
        branches.remove(Integer.valueOf(heir));
        waiting.addAll(branches);
        node = heir;
        heir = retention.heirOf(node, chainBytes);
      }
      shown.add(node);
    }
    shown.sort(Comparator.comparingLong(node -> -retention.bytes(node)));
    for (int child : shown.subList(0, Math.min(shown.size(), MAX_CHILDREN))) {
      parent.children().add(box(child, parent.node(), parent.depth() + 1));
    }
  }

  private List<Integer> childrenOf(int node, double minBytes) {
    return retention.biggestChildren(node, MAX_CHILDREN).stream()
        .filter(child -> retention.bytes(child) >= minBytes)
        .toList();
  }

  /** A function is a better name for its bytes than its code is. */
  private boolean isCode(int node) {
    return snapshot.kind(node) == NodeKind.PROTO;
  }

  private Map<String, Object> box(int node, int parent, int depth) {
    List<Object> children = new ArrayList<>();
    Map<String, Object> box = new HashMap<>(describe(retention.describe(node)));
    box.put("label", retention.paths().describe(node, parent));
    box.put("children", children);
    boxes.put(node, box);
    if (depth < MAX_DEPTH && !(retention.isLink(node) && retention.isLink(parent))) {
      closed.add(new Closed(node, depth, children));
    }
    return box;
  }
}
