package dev.jlua.vm.text;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Searches in slices of byte arrays. */
public final class Bytes {
  /** How many bytes of plain copying or scanning count as one step of work. */
  public static final int BYTES_PER_STEP = 16;

  private static final long ONES = 0x0101_0101_0101_0101L;
  private static final int SHORT_SCAN = 12;
  private static final int STEPS_PER_CHARGE = 4096;

  private Bytes() {}

  /** The offset of the first {@code wanted} from {@code start} on, or {@code limit} if none. */
  public static int indexOf(byte[] bytes, int start, int limit, byte wanted) {
    int at = start;
    int nearLimit = limit - at > 2 * SHORT_SCAN ? at + SHORT_SCAN : limit;
    while (at < nearLimit && bytes[at] != wanted) {
      at++;
    }
    return at < nearLimit || at >= limit ? at : farIndexOf(bytes, at, limit, wanted);
  }

  /**
   * Looks at eight bytes at a time. A ByteBuffer, unlike a VarHandle, costs nothing at start-up,
   * and the JVM's escape analysis removes it.
   */
  private static int farIndexOf(byte[] bytes, int start, int limit, byte wanted) {
    ByteBuffer words = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    long repeated = (wanted & 0xff) * ONES;
    int at = start;
    for (; at <= limit - Long.BYTES; at += Long.BYTES) {
      long differences = words.getLong(at) ^ repeated;
      long zeroBytes = (differences - ONES) & ~differences & (ONES << 7);
      if (zeroBytes != 0) {
        return at + (Long.numberOfTrailingZeros(zeroBytes) >>> 3);
      }
    }
    while (at < limit && bytes[at] != wanted) {
      at++;
    }
    return at;
  }

  /** The offset of the first copy of a word from {@code start} on, or -1 if there is none. */
  public static int find(
      byte[] bytes, int start, int limit, byte[] word, int offset, int length, WorkMeter meter) {
    if (length == 0) {
      return start;
    }
    int end = limit - length + 1;
    int steps = 0;
    for (int at = start; at < end; at++) {
      int candidate = indexOf(bytes, at, end, word[offset]);
      steps += 1 + (candidate - at) / BYTES_PER_STEP;
      at = candidate;
      if (at < end && bytes[at + length - 1] == word[offset + length - 1]) {
        steps += length / BYTES_PER_STEP;
        if (equal(bytes, at, word, offset, length)) {
          meter.charge(steps);
          return at;
        }
      }
      if (steps >= STEPS_PER_CHARGE) {
        meter.charge(steps);
        steps = 0;
      }
    }
    meter.charge(steps);
    return -1;
  }

  /** Whether two slices of one length hold the same bytes. */
  public static boolean equal(byte[] left, int leftAt, byte[] right, int rightAt, int length) {
    if (length > Long.BYTES) {
      return Arrays.equals(left, leftAt, leftAt + length, right, rightAt, rightAt + length);
    }
    int difference = 0;
    for (int i = 0; i < length; i++) {
      difference |= left[leftAt + i] ^ right[rightAt + i];
    }
    return difference == 0;
  }
}
