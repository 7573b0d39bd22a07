package dev.jlua.vm.inspect.report;

import dev.jlua.vm.inspect.analysis.Retention;
import dev.jlua.vm.inspect.format.Snapshot;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;

/** Cuts the dominator tree down to what a page can draw, opening the biggest holders first. */
final class Treemap {
  private static final int MAX_BOXES = 1500;
  private static final int MAX_CHILDREN = 40;
  private static final int MAX_DEPTH = 24;
  private static final int LABEL_STEPS = 4;

  /** A child with less than this share of its parent would be too small to point at. */
  private static final double MIN_SHARE = 0.002;

  /** A box whose children are yet to be chosen. */
  private record Closed(int node, int depth, List<Object> children) {}

  private final Retention retention;
  private final PriorityQueue<Closed> closed;
  private int boxCount;

  private Treemap(Retention retention) {
    this.retention = retention;
    this.closed =
        new PriorityQueue<>(Comparator.comparingLong(box -> -retention.bytes(box.node())));
  }

  /** Returns the root's box. Each has the fields of a holder, a label, and its children. */
  static Map<String, Object> of(Retention retention) {
    Treemap treemap = new Treemap(retention);
    Map<String, Object> root = treemap.box(Snapshot.ROOT, Snapshot.ROOT, 0);
    while (treemap.boxCount < MAX_BOXES && !treemap.closed.isEmpty()) {
      treemap.open(treemap.closed.remove());
    }
    return root;
  }

  static Map<String, Object> describe(Retention.Holder holder) {
    return Map.of(
        "id", holder.id(),
        "kind", holder.kind().label(),
        "what", holder.what(),
        "size", holder.size(),
        "bytes", holder.retainedBytes(),
        "objects", holder.retainedObjects(),
        "madeAt", holder.madeAt(),
        "path", holder.path());
  }

  private void open(Closed parent) {
    for (int child : retention.biggestChildren(parent.node(), MAX_CHILDREN)) {
      if (retention.bytes(child) >= MIN_SHARE * retention.bytes(parent.node())) {
        parent.children().add(box(child, parent.node(), parent.depth() + 1));
      }
    }
  }

  private Map<String, Object> box(int node, int parent, int depth) {
    List<Object> children = new ArrayList<>();
    Map<String, Object> box = new HashMap<>(describe(retention.describe(node)));
    box.put("label", retention.paths().describe(node, parent, LABEL_STEPS));
    box.put("children", children);
    boxCount++;
    if (depth < MAX_DEPTH && !(retention.isLink(node) && retention.isLink(parent))) {
      closed.add(new Closed(node, depth, children));
    }
    return box;
  }
}
