package dev.jlua.vm.library.time;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** The leap seconds that a zone counts among its instants. Only those named "right/…" have any. */
final class LeapSeconds {
  static final LeapSeconds NONE = new LeapSeconds(ByteBuffer.allocate(0), 0, false);

  private final long[] instants;

  /** How many there have been, up to and including each. */
  private final int[] totals;

  /** Reads the table of a zone's file. */
  LeapSeconds(ByteBuffer file, int count, boolean wide) {
    instants = new long[count];
    totals = new int[count];
    for (int i = 0; i < count; i++) {
      instants[i] = wide ? file.getLong() : file.getInt();
      totals[i] = file.getInt();
    }
  }

  /** How many there have been up to and including an instant. */
  int totalAt(long instant) {
    int found = Arrays.binarySearch(instants, instant);
    int last = found >= 0 ? found : -found - 2;
    return last < 0 ? 0 : totals[last];
  }

  /** Whether an instant is itself one, which clocks show as second 60. */
  boolean includes(long instant) {
    return totalAt(instant) > totalAt(instant - 1);
  }

  /** The instant for a time that is counted without leap seconds. */
  long addTo(long time) {
    long instant = time + totalAt(time);
    instant = time + totalAt(instant);
    return includes(instant) ? time + totalAt(instant - 1) : instant;
  }
}
