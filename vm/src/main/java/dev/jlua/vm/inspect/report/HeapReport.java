package dev.jlua.vm.inspect.report;

import dev.jlua.vm.inspect.Inspector;
import dev.jlua.vm.inspect.analysis.HeapCensus;
import dev.jlua.vm.inspect.analysis.HolderRanking;
import dev.jlua.vm.inspect.analysis.OriginFinder;
import dev.jlua.vm.inspect.analysis.PathText;
import dev.jlua.vm.inspect.analysis.Retention;
import dev.jlua.vm.inspect.format.Progress;
import dev.jlua.vm.inspect.format.Snapshot;
import dev.jlua.vm.inspect.format.SnapshotReader;
import dev.jlua.vm.interpreter.Vm;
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
public final class HeapReport {
  private static final int ROWS = 15;

  /** A line with a smaller share of the bytes than this gets no row. */
  private static final double MIN_LINE_SHARE = 0.001;

  private final Vm vm;
  private final String title;
  private final CollectorRecorder recorder;

  /** Starts recording, and turns on the tracking of allocations. */
  public HeapReport(Vm vm, String title) {
    this.vm = vm;
    this.title = title;
    this.recorder = new CollectorRecorder(vm.heap, vm.collector);
    Inspector.of(vm).trackAllocations();
    vm.collector.addListener(recorder);
  }

  /** Ends the recording and writes the page. It may be called wherever a collection may run. */
  public void writeTo(OutputStream out) throws IOException {
    try {
      Map<String, Object> data = new HashMap<>(recorder.stop());
      data.put("title", PathText.printable(title));
      data.putAll(describe(takeSnapshot()));
      HtmlTemplate.write(data, out);
    } catch (OutOfMemoryError full) {
      throw new IOException("the JVM has too little memory left; raise -Xmx", full);
    }
  }

  /** Going through a file lets the writer's tables go before the reader's are made. */
  private Snapshot takeSnapshot() throws IOException {
    Path file = Files.createTempFile("jlua-", ".heapsnapshot");
    try {
      try (OutputStream out = Files.newOutputStream(file)) {
        Inspector.of(vm).writeSnapshot(out);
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
        "lines", topLines(totals).stream().map(HeapReport::describe).toList(),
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
