package dev.jlua.tools.analysis;

/** Hashes paths, step by step, so that millions can be compared without their text. */
final class PathHash {
  /** 2^64 divided by the golden ratio. */
  private static final long MULTIPLIER = 0x9E37_79B9_7F4A_7C15L;

  private PathHash() {}

  static long mix(long hash, long next) {
    long mixed = (Long.rotateLeft(hash, 23) + next + 1) * MULTIPLIER;
    return (mixed ^ mixed >>> 32) * MULTIPLIER;
  }
}
