package dev.jlua.vm.inspect.report;

import dev.jlua.vm.gc.Cause;
import dev.jlua.vm.gc.Collector;
import dev.jlua.vm.gc.CollectorListener;
import dev.jlua.vm.gc.Pauses;
import dev.jlua.vm.gc.Phase;
import dev.jlua.vm.heap.Heap;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Listens to the collector, and keeps a timeline, a histogram of pauses and one cycle's colours.
 */
final class CollectorRecorder implements CollectorListener {
  private static final int BARS_PER_DOUBLING = 2;

  /**
   * Counting colours is dear, so a cycle is followed only after the heap has grown by this much.
   */
  private static final double GROWTH_TO_FOLLOW = 1.5;

  /** A cycle of fewer steps makes no picture. */
  private static final int MIN_STEPS = 12;

  private final Heap heap;
  private final Collector collector;
  private final Timeline timeline = new Timeline();
  private final long[] pauseCounts = new long[Long.SIZE * BARS_PER_DOUBLING];

  /** Moves on while colours are counted, which leaves that time out of the timeline. */
  private long origin = System.nanoTime();

  private @Nullable CycleColorSampler following;
  private @Nullable CycleColorSampler shown;
  private long bytesWhenFollowed;
  private boolean isStopped;

  CollectorRecorder(Heap heap, Collector collector) {
    this.heap = heap;
    this.collector = collector;
    record(collector.phase());
  }

  @Override
  public void pauseStarted(Cause cause) {
    long started = record(collector.phase());
    if (!isStopped
        && collector.phase() == Phase.PAUSE
        && heap.bytesInUse() > GROWTH_TO_FOLLOW * bytesWhenFollowed) {
      bytesWhenFollowed = heap.bytesInUse();
      long expectedSteps = shown == null ? 0 : shown.steps();
      following = new CycleColorSampler(heap, collector.cycles() + 1, expectedSteps);
      origin += System.nanoTime() - started;
    }
  }

  @Override
  public void phaseChanged(Phase from, Phase to) {
    record(from);
  }

  @Override
  public void pauseEnded(Cause cause, long nanoseconds) {
    long started = record(collector.phase());
    pauseCounts[(int) (BARS_PER_DOUBLING * Math.log(nanoseconds + 1.0) / Math.log(2))]++;
    if (following != null) {
      following.stepEnded(collector.phase());
      if (collector.phase() == Phase.PAUSE) {
        boolean isWhole = cause != Cause.EMERGENCY && following.steps() >= MIN_STEPS;
        shown = isWhole ? following : shown;
        following = null;
      }
      origin += System.nanoTime() - started;
    }
  }

  private long record(Phase phase) {
    long now = System.nanoTime();
    timeline.record(now - origin, heap.bytesInUse(), phase);
    return now;
  }

  /** Returns all that was recorded. It may run the collector. */
  Map<String, Object> stop() {
    record(collector.phase());
    isStopped = true;
    following = null;
    Map<String, Object> data = new HashMap<>();
    data.put("mode", nameOf(collector.mode()));
    data.put("phases", Arrays.stream(Phase.values()).map(CollectorRecorder::nameOf).toList());
    data.put("cycles", collector.cycles());
    data.put("peakBytes", heap.peakBytes());
    data.put("limit", heap.limit() == Heap.UNLIMITED ? 0 : heap.limit());
    data.put("timeline", timeline.toData());
    data.put("pauses", pausesToData(collector.statistics().pauses()));
    data.put("colors", (shown != null ? shown : runCycleInSteps()).toData());
    return data;
  }

  /** For a run that had no cycle worth showing. Such a cycle has the number 0. */
  private CycleColorSampler runCycleInSteps() {
    while (collector.phase() != Phase.PAUSE) {
      collector.step(heap.bytesInUse());
    }
    long stepBytes = heap.bytesInUse() / 64;
    CycleColorSampler colors = new CycleColorSampler(heap, 0, 0);
    do {
      collector.step(stepBytes);
      colors.stepEnded(collector.phase());
    } while (collector.phase() != Phase.PAUSE);
    return colors;
  }

  private Map<String, Object> pausesToData(Pauses pauses) {
    return Map.of(
        "count", pauses.count(),
        "total", pauses.totalNanos(),
        "p50", pauses.percentileNanos(50),
        "p99", pauses.percentileNanos(99),
        "max", pauses.maxNanos(),
        "barsPerDoubling", BARS_PER_DOUBLING,
        "bars", Arrays.stream(pauseCounts).boxed().toList());
  }

  private static String nameOf(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
