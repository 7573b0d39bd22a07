package dev.jlua.vm.interpreter;

/**
 * Finds out in time that the Java stack is about to run out.
 *
 * <p>Callbacks and resumes nest on the Java stack, at up to 3 KB a level, so the limit on nesting
 * fits a usual stack but not a small one. An overflow could strike halfway through a change to the
 * heap. Instead, on the way down, a harmless recursion tries out the room for the next levels.
 */
final class JavaStack {
  /** So many levels are taken to fit any stack. */
  private static final int SAFE_NESTING = 48;

  private static final int LEVELS_PER_PROBE = 12;

  /** A probe's frame takes at least 80 bytes, however HotSpot compiles it. */
  private static final int PROBE_FRAMES = 600;

  private int probedUpTo = SAFE_NESTING;

  /** Whether there is room to go on from this level of nesting. */
  boolean hasRoomAt(int nesting) {
    return nesting < SAFE_NESTING - LEVELS_PER_PROBE || hasRoomDeepAt(nesting);
  }

  private boolean hasRoomDeepAt(int nesting) {
    if (nesting < probedUpTo) {
      // Frames change their size as HotSpot compiles them, so each descent is probed anew.
      probedUpTo = Math.min(probedUpTo, nesting + LEVELS_PER_PROBE);
      return true;
    }
    try {
      descend(PROBE_FRAMES, nesting);
    } catch (StackOverflowError noRoom) {
      return false;
    }
    probedUpTo = nesting + LEVELS_PER_PROBE;
    return true;
  }

  /** Keeps eight values across its call, only to make its frame large. */
  private long descend(int frames, long seed) {
    if (frames == 0) {
      return seed;
    }
    long a = seed * probedUpTo;
    long b = a * a;
    long c = b * b;
    long d = c * c;
    long e = d * d;
    long f = e * e;
    long g = f * f;
    long h = g * g;
    return (((((((descend(frames - 1, h) ^ a) + b) ^ c) + d) ^ e) + f) ^ g) + h;
  }
}
