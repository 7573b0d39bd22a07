package dev.jlua.tools.analysis;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.IntToLongFunction;

/** Keeps the heaviest few of many numbers. Among equals, the lower number wins. */
final class NodeRanking {
  private final int limit;
  private final IntToLongFunction weight;
  private final Comparator<Integer> lightestFirst;
  private final PriorityQueue<Integer> kept;

  NodeRanking(int limit, IntToLongFunction weight) {
    this.limit = limit;
    this.weight = weight;
    this.lightestFirst =
        Comparator.<Integer>comparingLong(weight::applyAsLong)
            .thenComparing(Comparator.reverseOrder());
    this.kept = new PriorityQueue<>(lightestFirst);
  }

  void offer(int candidate) {
    if (kept.size() < limit
        || weight.applyAsLong(candidate) >= weight.applyAsLong(kept.element())) {
      kept.add(candidate);
      if (kept.size() > limit) {
        kept.remove();
      }
    }
  }

  List<Integer> heaviestFirst() {
    return kept.stream().sorted(lightestFirst.reversed()).toList();
  }
}
