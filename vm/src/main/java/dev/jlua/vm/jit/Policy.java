package dev.jlua.vm.jit;

/** When the tier compiles. */
public enum Policy {
  /** What is hot, beside the running script. */
  AUTO(2000, 100, 4000, 2000, 1_000_000),

  /** Every function at its first call, when nothing is known of it. */
  AT_ONCE(0, 0, 0, 1, 1_000_000),

  /** For tests: as {@link #AUTO} but after a few steps, so that guesses are made and often fail. */
  HASTY(2, 1, 2, 1, 8),

  /** For tests: as {@link #HASTY}, but every unit is made as if for any state. */
  HASTY_SHARED(2, 1, 2, 1, 8);

  /** The calls and loop passes before a function is looked at. */
  final int heat;

  /** What it then takes at one entry. Loops need more, since their function may soon follow. */
  final int calls;

  final int passes;

  /** Falling back costs little and recompiling much, so only so many make it worth while. */
  final int fallbacks;

  /** The steps in compiled code after which a function is optimized. */
  final int promotion;

  Policy(int heat, int calls, int passes, int fallbacks, int promotion) {
    this.promotion = promotion;
    this.heat = heat;
    this.calls = calls;
    this.passes = passes;
    this.fallbacks = fallbacks;
  }

  /** Whether the script waits for its code, which makes runs repeat. */
  boolean waits() {
    return this != AUTO;
  }
}
