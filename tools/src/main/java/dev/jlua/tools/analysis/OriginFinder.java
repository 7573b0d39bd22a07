package dev.jlua.tools.analysis;

import static dev.jlua.tools.reader.Snapshot.NONE;
import static dev.jlua.tools.reader.Snapshot.ROOT;

import dev.jlua.tools.reader.Snapshot;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;

/** Finds the line that filled a holder, which is seldom the line that made the holder itself. */
public final class OriginFinder {
  private OriginFinder() {}

  /**
   * Returns, for each holder of anything, the line that made more than half of the bytes that it
   * holds, or "". What lies under another of the given holders counts for that one alone.
   */
  public static Map<Integer, String> find(
      Snapshot snapshot, Retention retention, Collection<Integer> holders) {
    int[] owners = new int[snapshot.nodeCount()];
    Arrays.fill(owners, NONE);
    holders.forEach(holder -> owners[holder] = holder);
    Map<Integer, Map<Integer, Long>> bytesByLine = new HashMap<>();
    NodeTree tree = retention.tree();
    for (int node : tree.order()) {
      int owner = owners[tree.parents()[node]];
      if (node != ROOT && owners[node] == NONE && owner != NONE) {
        owners[node] = owner;
        bytesByLine
            .computeIfAbsent(owner, absent -> new HashMap<>())
            .merge(snapshot.line(node), snapshot.size(node), Long::sum);
      }
    }
    Map<Integer, String> origins = new HashMap<>();
    bytesByLine.forEach(
        (holder, lines) -> origins.put(holder, PathText.place(snapshot, majorityOf(lines))));
    return origins;
  }

  private static int majorityOf(Map<Integer, Long> bytesByLine) {
    long total = bytesByLine.values().stream().mapToLong(Long::longValue).sum();
    return bytesByLine.entrySet().stream()
        .filter(line -> 2 * line.getValue() > total)
        .map(Map.Entry::getKey)
        .findAny()
        .orElse(Snapshot.NO_LINE);
  }
}
