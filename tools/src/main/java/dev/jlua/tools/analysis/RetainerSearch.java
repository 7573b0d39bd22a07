package dev.jlua.tools.analysis;

import static dev.jlua.tools.reader.Snapshot.NONE;
import static dev.jlua.tools.reader.Snapshot.ROOT;

import dev.jlua.snapshot.NodeKind;
import dev.jlua.tools.reader.Snapshot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/**
 * The ways in which one object is kept alive: its shortest path, and for each other reference to an
 * object on that path, the shortest path that takes it. Two passes over the graph find them all.
 */
public final class RetainerSearch {
  /** A path that joins the shortest one by an edge. */
  private record Detour(int from, int edge, int length) {}

  private static final Comparator<Detour> SHORTEST_FIRST =
      Comparator.comparingInt(Detour::length).thenComparingInt(Detour::edge);

  private final Snapshot snapshot;
  private final int target;
  private final ShortestPaths paths;

  /** How many nodes lie above each on its path; and the same without upvalue hops. */
  private final int[] depths;

  private final int[] lengths;

  /** For each node, the last one of the shortest path that its own path passes. */
  private final int[] forks;

  private final PriorityQueue<Detour> detours = new PriorityQueue<>(SHORTEST_FIRST.reversed());
  private final List<String> weakPaths = new ArrayList<>();
  private int pathCount;

  /** Finds up to {@code limit} strong paths, and as many weak ones. */
  public RetainerSearch(Snapshot snapshot, int target, int limit) {
    this.snapshot = snapshot;
    this.target = target;
    paths = new ShortestPaths(snapshot, target);
    depths = new int[snapshot.nodeCount()];
    lengths = new int[snapshot.nodeCount()];
    forks = new int[snapshot.nodeCount()];
    if (target != ROOT && paths.isReached(target)) {
      pathCount = 1;
      measure();
      findDetours(limit);
    }
  }

  private void measure() {
    Arrays.fill(forks, NONE);
    forks[ROOT] = ROOT;
    for (int node = target; node != ROOT; node = paths.parent(node)) {
      forks[node] = node;
    }
    for (int node : paths.tree().order()) {
      int parent = paths.parent(node);
      if (node != ROOT) {
        depths[node] = depths[parent] + 1;
        lengths[node] = lengths[parent] + hop(parent);
        forks[node] = forks[node] == node ? node : forks[parent];
      }
    }
  }

  private int hop(int from) {
    return snapshot.kind(from) == NodeKind.UPVALUE ? 0 : 1;
  }

  private void findDetours(int limit) {
    for (int from = 0; from < forks.length; from++) {
      int end = paths.isReached(from) ? snapshot.endEdge(from) : 0;
      for (int edge = snapshot.firstEdge(from); edge < end; edge++) {
        int joint = snapshot.target(edge);
        if (!snapshot.isStrong(edge)) {
          if (joint == target && weakPaths.size() < limit) {
            weakPaths.add(describe(from, edge));
          }
        } else if (isDetour(from, edge, joint)) {
          pathCount++;
          int length = lengths[from] + hop(from) + lengths[target] - lengths[joint];
          detours.add(new Detour(from, edge, length));
          if (detours.size() >= limit) {
            detours.remove();
          }
        }
      }
    }
  }

  /** Every function refers to the globals, so further ways to reach a root tell nothing. */
  private boolean isDetour(int from, int edge, int joint) {
    return forks[joint] == joint
        && edge != paths.edge(joint)
        && depths[forks[from]] < depths[joint]
        && (joint == target || paths.parent(joint) != ROOT);
  }

  private String describe(int from, int edge) {
    List<String> steps = paths.steps(from);
    steps.add(PathText.step(snapshot, from, edge));
    List<String> shortest = paths.steps(target);
    steps.addAll(shortest.subList(depths[snapshot.target(edge)], shortest.size()));
    return PathText.join(steps);
  }

  /** Returns the strong paths, shortest first. */
  public List<String> strongPaths() {
    List<String> found = new ArrayList<>();
    if (pathCount > 0) {
      found.add(paths.describe(target));
    }
    detours.stream()
        .sorted(SHORTEST_FIRST)
        .forEach(detour -> found.add(describe(detour.from(), detour.edge())));
    return found;
  }

  /** Returns how many strong paths there would be without the limit. */
  public int strongPathCount() {
    return pathCount;
  }

  /** Returns the paths whose last step is weak, and so keeps nothing alive. */
  public List<String> weakPaths() {
    return weakPaths;
  }
}
