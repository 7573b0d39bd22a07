package dev.jlua.tools.analysis;

import static dev.jlua.tools.reader.Snapshot.NONE;
import static dev.jlua.tools.reader.Snapshot.ROOT;

import dev.jlua.snapshot.NodeKind;
import dev.jlua.tools.reader.Snapshot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * A shortest strong path from the root to each node. A programmer takes an upvalue and its value
 * for one thing, so the hop between them counts for nothing.
 */
public final class ShortestPaths {
  private final Snapshot snapshot;
  private final int[] parents;
  private final int[] edges;
  private final int[] order;
  private int reached;

  public ShortestPaths(Snapshot snapshot) {
    this(snapshot, NONE);
  }

  /** Finds the paths that do not go on from {@code deadEnd}. */
  ShortestPaths(Snapshot snapshot, int deadEnd) {
    this.snapshot = snapshot;
    parents = new int[snapshot.nodeCount()];
    edges = new int[snapshot.nodeCount()];
    order = new int[snapshot.nodeCount()];
    Arrays.fill(edges, NONE);
    order[reached++] = ROOT;
    for (int done = 0; done < reached; done++) {
      if (order[done] != deadEnd) {
        expand(order[done], deadEnd);
      }
    }
    for (int node = 0, placed = reached; node < order.length; node++) {
      if (!isReached(node)) {
        order[placed++] = node;
      }
    }
  }

  private void expand(int node, int deadEnd) {
    for (int edge = snapshot.firstEdge(node); edge < snapshot.endEdge(node); edge++) {
      int target = snapshot.target(edge);
      if (follow(node, edge)
          && snapshot.kind(target) == NodeKind.UPVALUE
          && target != deadEnd
          && snapshot.firstEdge(target) < snapshot.endEdge(target)) {
        follow(target, snapshot.firstEdge(target));
      }
    }
  }

  private boolean follow(int from, int edge) {
    int target = snapshot.target(edge);
    if (!snapshot.isStrong(edge) || isReached(target)) {
      return false;
    }
    parents[target] = from;
    edges[target] = edge;
    order[reached++] = target;
    return true;
  }

  public boolean isReached(int node) {
    return node == ROOT || edges[node] != NONE;
  }

  NodeTree tree() {
    return new NodeTree(parents, order);
  }

  int parent(int node) {
    return parents[node];
  }

  /** Returns the last edge of a node's path, or {@link Snapshot#NONE}. */
  int edge(int node) {
    return edges[node];
  }

  /** Returns a path such as {@code _G.app.listen -> upvalue seen}. */
  public String describe(int node) {
    return describe(node, ROOT);
  }

  /** Describes the part of a path below {@code start}, or all of it if it does not pass there. */
  public String describe(int node, int start) {
    if (edges[node] == NONE) {
      return node == ROOT ? snapshot.name(ROOT) : "(unreachable)";
    }
    List<String> steps = new ArrayList<>();
    for (int at = node; at != ROOT && at != start; at = parents[at]) {
      steps.add(PathText.step(snapshot, parents[at], edges[at]));
    }
    Collections.reverse(steps);
    return PathText.join(steps);
  }

  /** Returns the text of each step from the root to a node. */
  List<String> steps(int node) {
    List<String> steps = new ArrayList<>();
    for (int at = node; at != ROOT; at = parents[at]) {
      steps.add(PathText.step(snapshot, parents[at], edges[at]));
    }
    Collections.reverse(steps);
    return steps;
  }
}
