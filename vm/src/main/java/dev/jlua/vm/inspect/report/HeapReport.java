package dev.jlua.vm.inspect.report;

import dev.jlua.vm.inspect.Inspector;
import dev.jlua.vm.inspect.analysis.PathText;
import dev.jlua.vm.inspect.analysis.Retention;
import dev.jlua.vm.inspect.analysis.HeapCensus;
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
import java.util.stream.Stream;

/** Records a state from now on, and at the end gathers all that the page shows. */
public final class HeapReport {
  private static final int ROWS = 15;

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
    return Map.of(
        "liveBytes", totals.bytes(),
        "liveObjects", totals.objects(),
        "lines", topLines(totals).stream().map(HeapReport::describe).toList(),
        "holders", retention.biggestGatherers(ROWS).stream().map(Treemap::describe).toList(),
        "tree", Treemap.of(retention));
  }

  /** Returns the lines with most bytes alive, and those that allocated most. */
  private static List<HeapCensus.Row> topLines(HeapCensus totals) {
    Stream<HeapCensus.Row> busiest =
        totals.lines().stream()
            .sorted(Comparator.comparingLong(HeapCensus.Row::allocatedBytes).reversed());
    return Stream.concat(totals.lines().stream().limit(ROWS), busiest.limit(ROWS))
        .distinct()
        .toList();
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
