package dev.jlua.vm.inspect.report;

import dev.jlua.vm.gc.Phase;
import dev.jlua.vm.heap.Headers;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.walk.ObjectWalker;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * How many objects had each colour, step by step through one cycle. The collector keeps no such
 * counters, so each sample walks the heap, and a long cycle is sampled ever more thinly.
 */
final class CycleColorSampler {
  private static final int MAX_SAMPLES = 48;

  /** Dead objects have the white of before the atomic step. */
  private record Sample(long step, Phase phase, long black, long gray, long white, long dead) {}

  private final Heap heap;
  private final long number;
  private final List<Sample> samples = new ArrayList<>();
  private long stride;
  private long steps;

  /** Takes the first sample, before a cycle of about so many steps starts. */
  CycleColorSampler(Heap heap, long number, long expectedSteps) {
    this.heap = heap;
    this.number = number;
    this.stride = 1 + expectedSteps / MAX_SAMPLES;
    samples.add(count(Phase.PAUSE));
  }

  long steps() {
    return steps;
  }

  void stepEnded(Phase phase) {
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

  private Sample count(Phase phase) {
    int colors = Headers.WHITES | Headers.BLACK;
    long[] counts = new long[colors + 1];
    ObjectWalker.forEachObject(heap, object -> counts[Headers.flags(heap, object) & colors]++);
    int white = heap.currentWhite();
    return new Sample(
        steps,
        phase,
        counts[Headers.BLACK],
        counts[0],
        counts[white],
        counts[white ^ Headers.WHITES]);
  }

  Map<String, Object> toData() {
    return Map.of(
        "number", number, "samples", samples.stream().map(CycleColorSampler::toData).toList());
  }

  private static Map<String, Object> toData(Sample sample) {
    return Map.of(
        "step", sample.step(),
        "phase", sample.phase().ordinal(),
        "black", sample.black(),
        "gray", sample.gray(),
        "white", sample.white(),
        "dead", sample.dead());
  }
}
