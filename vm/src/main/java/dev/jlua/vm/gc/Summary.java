package dev.jlua.vm.gc;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.value.Kind;
import java.util.Locale;

/** The collector's statistics as text for people. */
public final class Summary {
  private Summary() {}

  /** Returns some lines that describe the heap and all that the collector has done. */
  public static String of(Heap heap, Collector collector) {
    Statistics statistics = collector.statistics();
    Pauses pauses = statistics.pauses();
    StringBuilder text = new StringBuilder();
    line(
        text,
        "collector  %s, %,d cycles (%,d minor, %,d in an emergency)",
        collector.mode().name().toLowerCase(Locale.ROOT),
        statistics.cycles(),
        statistics.minorCycles(),
        statistics.emergencies());
    line(
        text,
        "bytes      %,d now, %,d at peak, %,d held in the JVM",
        heap.bytesInUse(),
        heap.peakBytes(),
        heap.heldBytes());
    line(text, "objects    %,d made, %,d freed", statistics.allocations(), statistics.frees());
    line(
        text,
        "barriers   %,d forward, %,d backward",
        statistics.forwardBarrierHits(),
        statistics.backwardBarrierHits());
    line(
        text,
        "pauses     %,d, %.3f ms in all; P50 %.3f, P99 %.3f, P99.99 %.3f, longest %.3f ms",
        pauses.count(),
        pauses.totalNanos() / 1e6,
        pauses.percentileNanos(50) / 1e6,
        pauses.percentileNanos(99) / 1e6,
        pauses.percentileNanos(99.99) / 1e6,
        pauses.maxNanos() / 1e6);
    line(text, "%-10s %12s %14s", "kind", "objects", "bytes");
    for (Kind kind : Statistics.KINDS) {
      String name = kind.name().toLowerCase(Locale.ROOT);
      line(text, "%-10s %,12d %,14d", name, statistics.objects(kind), statistics.bytes(kind));
    }
    return text.toString();
  }

  private static void line(StringBuilder text, String format, Object... values) {
    text.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
