package dev.jlua.vm.gc;

/** Settings of the pacer for a kind of program. */
public enum Preset {
  /** The reference's pause and step multiplier. */
  STANDARD(200, 200, 14),
  /** The shortest steps. */
  GAME(150, 250, 12),
  /** A steady footprint and short cycles. */
  SERVER(140, 400, 14),
  /** The least time in the collector. */
  BATCH(250, 150, 16),
  /** The least memory. */
  EMBEDDED(115, 500, 12);

  final int pause;
  final int stepMultiplier;
  final int stepSize;

  Preset(int pause, int stepMultiplier, int stepSize) {
    this.pause = pause;
    this.stepMultiplier = stepMultiplier;
    this.stepSize = stepSize;
  }
}
