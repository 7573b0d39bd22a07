package dev.jlua.tools.report;

import dev.jlua.vm.tooling.HeapProbe;
import dev.jlua.vm.tooling.HeapProbe.PauseTimes;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Listens to the collector, and keeps a timeline, a histogram of pauses and one cycle's colours.
 */
final class CollectorRecorder implements HeapProbe.Observer {
  private static final int BARS_PER_DOUBLING = 2;

  /**
   * Counting colours is dear, so a cycle is followed only after the heap has grown by this much.
   */
  private static final double GROWTH_TO_FOLLOW = 1.5;

  /** A cycle of fewer steps makes no picture. */
  private static final int MIN_STEPS = 12;

  private final HeapProbe heap;
  private final Timeline timeline = new Timeline();
  private final long[] pauseCounts = new long[Long.SIZE * BARS_PER_DOUBLING];

  /** Moves on while colours are counted, which leaves that time out of the timeline. */
  private long origin = System.nanoTime();

  private @Nullable CycleColorSampler following;
  private @Nullable CycleColorSampler shown;
  private long bytesWhenFollowed;
  private boolean isHeld;

  CollectorRecorder(HeapProbe heap) {
    this.heap = heap;
    record(heap.phase());
  }

  @Override
  public void pauseStarted() {
    long started = record(heap.phase());
    if (!isHeld
        && heap.phase() == HeapProbe.BETWEEN_CYCLES
        && heap.bytesInUse() > GROWTH_TO_FOLLOW * bytesWhenFollowed) {
      bytesWhenFollowed = heap.bytesInUse();
      long expectedSteps = shown == null ? 0 : shown.steps();
      following = new CycleColorSampler(heap, heap.cycles() + 1, expectedSteps);
      origin += System.nanoTime() - started;
    }
  }

  @Override
  public void phaseEnded(int phase) {
    record(phase);
  }

  @Override
  public void pauseEnded(long nanoseconds, boolean wasEmergency) {
    long started = record(heap.phase());
    pauseCounts[(int) (BARS_PER_DOUBLING * Math.log(nanoseconds + 1.0) / Math.log(2))]++;
    if (following != null) {
      following.stepEnded(heap.phase());
      if (heap.phase() == HeapProbe.BETWEEN_CYCLES) {
        boolean isWhole = !wasEmergency && following.steps() >= MIN_STEPS;
        shown = isWhole ? following : shown;
        following = null;
      }
      origin += System.nanoTime() - started;
    }
  }

  private long record(int phase) {
    long now = System.nanoTime();
    timeline.record(now - origin, heap.bytesInUse(), phase);
    return now;
  }

  /** Lets cycles be followed again. */
  void resume() {
    isHeld = false;
  }

  /**
   * Returns all that was recorded, and follows no cycle until {@link #resume}. It may run the
   * collector.
   */
  Map<String, Object> hold() {
    record(heap.phase());
    isHeld = true;
    following = null;
    Map<String, Object> data = new HashMap<>();
    data.put("mode", heap.modeName());
    data.put("phases", HeapProbe.phaseNames());
    data.put("cycles", heap.cycles());
    data.put("heldBytes", heap.heldBytes());
    data.put("peakBytes", heap.peakBytes());
    data.put("limit", heap.limit() == HeapProbe.UNLIMITED ? 0 : heap.limit());
    data.put("timeline", timeline.toData());
    data.put("pauses", pausesToData(heap.pauseTimes()));
    data.put("colors", (shown != null ? shown : runCycleInSteps()).toData());
    return data;
  }

  /** For a run that had no cycle worth showing. Such a cycle has the number 0. */
  private CycleColorSampler runCycleInSteps() {
    while (heap.phase() != HeapProbe.BETWEEN_CYCLES) {
      heap.step(heap.bytesInUse());
    }
    long stepBytes = heap.bytesInUse() / 64;
    CycleColorSampler colors = new CycleColorSampler(heap, 0, 0);
    do {
      heap.step(stepBytes);
      colors.stepEnded(heap.phase());
    } while (heap.phase() != HeapProbe.BETWEEN_CYCLES);
    return colors;
  }

  private Map<String, Object> pausesToData(PauseTimes pauses) {
    return Map.of(
        "count", pauses.count(),
        "total", pauses.total(),
        "p50", pauses.median(),
        "p99", pauses.percentile99(),
        "max", pauses.longest(),
        "barsPerDoubling", BARS_PER_DOUBLING,
        "bars", Arrays.stream(pauseCounts).boxed().toList());
  }
}
