package dev.jlua.tools.report;

import dev.jlua.vm.tooling.HeapProbe;
import dev.jlua.vm.tooling.HeapProbe.ColorCount;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * How many objects had each colour, step by step through one cycle. The collector keeps no such
 * counters, so each sample walks the heap, and a long cycle is sampled ever more thinly.
 */
final class CycleColorSampler {
  private static final int MAX_SAMPLES = 48;

  private record Sample(long step, int phase, ColorCount colors) {}

  private final HeapProbe heap;
  private final long number;
  private final List<Sample> samples = new ArrayList<>();
  private long stride;
  private long steps;

  /** Takes the first sample, before a cycle of about so many steps starts. */
  CycleColorSampler(HeapProbe heap, long number, long expectedSteps) {
    this.heap = heap;
    this.number = number;
    this.stride = 1 + expectedSteps / MAX_SAMPLES;
    samples.add(count(HeapProbe.BETWEEN_CYCLES));
  }

  long steps() {
    return steps;
  }

  void stepEnded(int phase) {
    steps++;
    Sample last = samples.get(samples.size() - 1);
    if (phase != last.phase() || steps - last.step() >= stride) {
      samples.add(count(phase));
    }
    if (samples.size() > 2 * MAX_SAMPLES) {
      for (int index = samples.size() - 2; index > 0; index -= 2) {
        samples.remove(index);
      }
      stride *= 2;
    }
  }

  private Sample count(int phase) {
    return new Sample(steps, phase, heap.countColors());
  }

  Map<String, Object> toData() {
    return Map.of(
        "number", number, "samples", samples.stream().map(CycleColorSampler::toData).toList());
  }

  private static Map<String, Object> toData(Sample sample) {
    return Map.of(
        "step", sample.step(),
        "phase", sample.phase(),
        "black", sample.colors().black(),
        "gray", sample.colors().gray(),
        "white", sample.colors().white(),
        "dead", sample.colors().dead());
  }
}
