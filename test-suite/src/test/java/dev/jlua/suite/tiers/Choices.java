package dev.jlua.suite.tiers;

import java.util.List;
import java.util.SplittableRandom;

/** Seeded choices. */
final class Choices {
  private final SplittableRandom random;

  Choices(long seed) {
    random = new SplittableRandom(seed);
  }

  int between(int low, int high) {
    return random.nextInt(low, high + 1);
  }

  boolean percent(int chance) {
    return random.nextInt(100) < chance;
  }

  String of(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  String of(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
