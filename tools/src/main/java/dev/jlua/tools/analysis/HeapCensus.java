package dev.jlua.tools.analysis;

import dev.jlua.snapshot.NodeKind;
import dev.jlua.tools.reader.AllocationLine;
import dev.jlua.tools.reader.Snapshot;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Objects and bytes: in all, by kind, and by the line that made them, most bytes first.
 *
 * @param lines empty if allocations were not tracked
 */
public record HeapCensus(long objects, long bytes, List<Row> kinds, List<Row> lines) {
  /** What is alive of one kind or line; for a line, also all that it ever allocated. */
  public record Row(
      String name, long objects, long bytes, long allocatedObjects, long allocatedBytes) {
    Row plus(Row other, int sign) {
      return new Row(
          name,
          objects + sign * other.objects,
          bytes + sign * other.bytes,
          allocatedObjects + sign * other.allocatedObjects,
          allocatedBytes + sign * other.allocatedBytes);
    }
  }

  public static HeapCensus of(Snapshot snapshot) {
    long[] kindObjects = new long[NodeKind.values().length];
    long[] kindBytes = new long[kindObjects.length];
    long[] lineObjects = new long[Math.max(1, snapshot.lines().size())];
    long[] lineBytes = new long[lineObjects.length];
    for (int node = 0; node < snapshot.nodeCount(); node++) {
      kindObjects[snapshot.kind(node).ordinal()] += snapshot.objectCount(node);
      kindBytes[snapshot.kind(node).ordinal()] += snapshot.size(node);
      lineObjects[snapshot.line(node)] += snapshot.objectCount(node);
      lineBytes[snapshot.line(node)] += snapshot.size(node);
    }
    List<Row> kinds = new ArrayList<>();
    for (NodeKind kind : NodeKind.values()) {
      kinds.add(
          new Row(kind.label(), kindObjects[kind.ordinal()], kindBytes[kind.ordinal()], 0, 0));
    }
    List<Row> lines = new ArrayList<>();
    for (int index = 0; index < snapshot.lines().size(); index++) {
      AllocationLine line = snapshot.lines().get(index);
      String place = PathText.printable(line.place());
      lines.add(new Row(place, lineObjects[index], lineBytes[index], line.objects(), line.bytes()));
    }
    return new HeapCensus(
        kinds.stream().mapToLong(Row::objects).sum(),
        kinds.stream().mapToLong(Row::bytes).sum(),
        sorted(kinds),
        sorted(lines));
  }

  /** Returns the change since earlier totals, without the rows whose live part is the same. */
  public HeapCensus since(HeapCensus before) {
    boolean haveLines = !lines.isEmpty() && !before.lines.isEmpty();
    return new HeapCensus(
        objects - before.objects,
        bytes - before.bytes,
        subtract(kinds, before.kinds),
        haveLines ? subtract(lines, before.lines) : List.of());
  }

  private static List<Row> subtract(List<Row> after, List<Row> before) {
    Map<String, Row> changes = new LinkedHashMap<>();
    for (int sign : new int[] {1, -1}) {
      for (Row row : sign > 0 ? after : before) {
        Row known = changes.getOrDefault(row.name(), new Row(row.name(), 0, 0, 0, 0));
        changes.put(row.name(), known.plus(row, sign));
      }
    }
    return sorted(
        changes.values().stream().filter(row -> row.bytes() != 0 || row.objects() != 0).toList());
  }

  private static List<Row> sorted(List<Row> rows) {
    return rows.stream()
        .sorted(
            Comparator.comparingLong(Row::bytes).thenComparingLong(Row::allocatedBytes).reversed())
        .toList();
  }
}
