package dev.jlua.vm.library.time;

/** The offsets of a place through time. */
interface Zone {
  /** The offset at an instant, given in seconds since 1970. */
  Offset offsetAt(long instant);

  default LeapSeconds leapSeconds() {
    return LeapSeconds.NONE;
  }
}
