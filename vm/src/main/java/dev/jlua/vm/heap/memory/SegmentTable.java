package dev.jlua.vm.heap.memory;

import dev.jlua.vm.heap.value.Values;

/**
 * The arrays that hold a heap's objects, by segment number. The heap extends this, rather than
 * holding one, because every access to an object starts here.
 */
public abstract class SegmentTable extends Copyable {
  /** Segment 0 is the one empty node that all tables without a hash part share. */
  public long[][] segments = {{Values.NIL, Values.NIL, 0}};

  /** The bytes of strings, beside the segments that hold their cells. */
  public byte[][] byteSegments = {{}};

  /** Returns the array that holds an object. */
  public final long[] words(long reference) {
    return segments[Values.segment(reference)];
  }

  /** Returns the bytes on the books. */
  public abstract long bytesInUse();
}
