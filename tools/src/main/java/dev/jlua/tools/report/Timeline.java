package dev.jlua.tools.report;

import dev.jlua.vm.tooling.HeapProbe;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * The heap's size and the collector's phase over time, in a fixed number of equal slices. When the
 * run outgrows them, each two become one, so peaks survive however long it is.
 */
final class Timeline {
  static final int SLICES = 1024;

  private static final int PHASES = HeapProbe.phaseNames().size();
  private static final long UNSEEN = -1;

  private final long[] lowest = new long[SLICES];
  private final long[] highest = new long[SLICES];
  private final long[] latest = new long[SLICES];
  private final long[][] phaseNanos = new long[SLICES][PHASES];
  private long sliceNanos = 10_000;
  private long now;

  Timeline() {
    clearFrom(0);
  }

  /** Notes the size at a time, and the phase that has held since the last call. */
  void record(long time, long bytes, int phase) {
    while (time / sliceNanos >= SLICES) {
      halve();
    }
    while (now < time) {
      int slice = (int) (now / sliceNanos);
      long end = Math.min(time, (slice + 1) * sliceNanos);
      phaseNanos[slice][phase] += end - now;
      now = end;
    }
    int slice = (int) (now / sliceNanos);
    lowest[slice] = Math.min(lowest[slice], bytes);
    highest[slice] = Math.max(highest[slice], bytes);
    latest[slice] = bytes;
  }

  private void halve() {
    for (int slice = 0; slice < SLICES / 2; slice++) {
      latest[slice] = latest[highest[2 * slice + 1] == UNSEEN ? 2 * slice : 2 * slice + 1];
      lowest[slice] = Math.min(lowest[2 * slice], lowest[2 * slice + 1]);
      highest[slice] = Math.max(highest[2 * slice], highest[2 * slice + 1]);
      for (int phase = 0; phase < PHASES; phase++) {
        phaseNanos[slice][phase] = phaseNanos[2 * slice][phase] + phaseNanos[2 * slice + 1][phase];
      }
    }
    clearFrom(SLICES / 2);
    sliceNanos *= 2;
  }

  private void clearFrom(int first) {
    Arrays.fill(lowest, first, SLICES, Long.MAX_VALUE);
    Arrays.fill(highest, first, SLICES, UNSEEN);
    for (int slice = first; slice < SLICES; slice++) {
      Arrays.fill(phaseNanos[slice], 0);
    }
  }

  /** Each slice is its lowest, highest (-1 if unseen) and last size, and its time by phase. */
  Map<String, Object> toData() {
    List<Object> slices = new ArrayList<>();
    for (int slice = 0; slice <= now / sliceNanos; slice++) {
      slices.add(
          List.of(
              Math.min(lowest[slice], highest[slice]),
              highest[slice],
              latest[slice],
              Arrays.stream(phaseNanos[slice]).boxed().toList()));
    }
    return Map.of("nanos", now, "sliceNanos", sliceNanos, "slices", slices);
  }
}
