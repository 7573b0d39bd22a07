package dev.jlua.tools.report;

import dev.jlua.tools.analysis.HeapCensus;
import dev.jlua.tools.analysis.HolderRanking;
import dev.jlua.tools.analysis.OriginFinder;
import dev.jlua.tools.analysis.PathText;
import dev.jlua.tools.analysis.Retention;
import dev.jlua.tools.reader.Progress;
import dev.jlua.tools.reader.Snapshot;
import dev.jlua.tools.reader.SnapshotReader;
import dev.jlua.vm.tooling.HeapProbe;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** Records a state from now on, and at the end gathers all that the page shows. */
public final class ReportWriter {
  private static final int ROWS = 15;

  /** A line with a smaller share of the bytes than this gets no row. */
  private static final double MIN_LINE_SHARE = 0.001;

  private final HeapProbe heap;
  private final String title;
  private final CollectorRecorder recorder;

  /** Starts recording, and turns on the tracking of allocations. */
  public ReportWriter(HeapProbe heap, String title) {
    this.heap = heap;
    this.title = title;
    this.recorder = new CollectorRecorder(heap);
    heap.trackAllocations();
    heap.observe(recorder);
  }

  /** Writes the page for the run so far. It may be called wherever a collection may run. */
  public void writeTo(OutputStream out) throws IOException {
    try {
      Map<String, Object> data = new HashMap<>(recorder.hold());
      data.put("title", PathText.printable(title));
      data.putAll(describe(takeSnapshot()));
      HtmlTemplate.write(data, out);
    } catch (OutOfMemoryError full) {
      throw new IOException("the JVM has too little memory left; raise -Xmx", full);
    } finally {
      recorder.resume();
    }
  }

  /** Going through a file lets the writer's tables go before the reader's are made. */
  private Snapshot takeSnapshot() throws IOException {
    Path file = Files.createTempFile("jlua-", ".heapsnapshot");
    try {
      try (OutputStream out = Files.newOutputStream(file)) {
        heap.writeSnapshot(out);
      }
      return SnapshotReader.read(file, Progress.NONE);
    } finally {
      Files.delete(file);
    }
  }

  private static Map<String, Object> describe(Snapshot snapshot) {
    HeapCensus totals = HeapCensus.of(snapshot);
    Retention retention = new Retention(snapshot, Progress.NONE);
    List<Integer> holders = new HolderRanking(snapshot, retention).biggestGatherers(ROWS);
    return Map.of(
        "liveBytes", totals.bytes(),
        "liveObjects", totals.objects(),
        "lines", topLines(totals).stream().map(ReportWriter::describe).toList(),
        "holders", holders.stream().map(retention::describe).map(Treemap::describe).toList(),
        "biggestFilledAt", holders.isEmpty() ? "" : originOf(holders.get(0), snapshot, retention),
        "tree", Treemap.of(snapshot, retention));
  }

  private static String originOf(int holder, Snapshot snapshot, Retention retention) {
    return OriginFinder.find(snapshot, retention, List.of(holder)).getOrDefault(holder, "");
  }

  /** Returns the lines with most bytes alive, and those that allocated most. */
  private static List<HeapCensus.Row> topLines(HeapCensus totals) {
    return Stream.concat(
            topLines(totals, HeapCensus.Row::bytes),
            topLines(totals, HeapCensus.Row::allocatedBytes))
        .distinct()
        .toList();
  }

  private static Stream<HeapCensus.Row> topLines(
      HeapCensus totals, ToLongFunction<HeapCensus.Row> bytes) {
    double minBytes = MIN_LINE_SHARE * totals.lines().stream().mapToLong(bytes).sum();
    return totals.lines().stream()
        .filter(line -> bytes.applyAsLong(line) > minBytes)
        .sorted(Comparator.comparingLong(bytes).reversed())
        .limit(ROWS);
  }

  private static Map<String, Object> describe(HeapCensus.Row line) {
    return Map.of(
        "line", line.name(),
        "bytes", line.bytes(),
        "objects", line.objects(),
        "allocatedBytes", line.allocatedBytes(),
        "allocatedObjects", line.allocatedObjects());
  }
}
