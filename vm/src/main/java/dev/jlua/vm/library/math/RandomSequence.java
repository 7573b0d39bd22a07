package dev.jlua.vm.library.math;

/**
 * The numbers of the GNU C library's {@code rand}, so that a seeded program does the same under
 * jlua and the reference. Each is the sum of those 3 and 31 places before it, less its lowest bit.
 */
final class RandomSequence {
  private static final int LONG_LAG = 31;
  private static final int SHORT_LAG = 3;
  private static final int WARM_UP = 10 * LONG_LAG;

  private final int[] recent = new int[LONG_LAG];
  private int older;
  private int newer;

  RandomSequence(int seed) {
    seed(seed);
  }

  void seed(int seed) {
    recent[0] = seed == 0 ? 1 : seed;
    for (int i = 1; i < LONG_LAG; i++) {
      recent[i] = Math.floorMod(16_807L * recent[i - 1], Integer.MAX_VALUE);
    }
    older = SHORT_LAG;
    newer = 0;
    for (int i = 0; i < WARM_UP; i++) {
      next();
    }
  }

  /** The next number, from 0 to {@link Integer#MAX_VALUE}. */
  int next() {
    int sum = recent[older] + recent[newer];
    recent[older] = sum;
    older = older == LONG_LAG - 1 ? 0 : older + 1;
    newer = newer == LONG_LAG - 1 ? 0 : newer + 1;
    return sum >>> 1;
  }
}
