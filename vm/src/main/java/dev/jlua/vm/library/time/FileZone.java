package dev.jlua.vm.library.time;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A zone from a file of the tz database (RFC 8536). */
final class FileZone implements Zone {
  private static final int MAGIC = 0x545a6966;
  private static final int COUNTS_OFFSET = 20;
  private static final int MAX_SIZE = 1 << 20;

  private final long[] changes;
  private final Offset[] offsetsAfter;
  private final Offset earliest;
  private final @Nullable Zone latest;
  private final LeapSeconds leapSeconds;

  /** The header of a block of data, which gives the length of each of its tables. */
  private record Counts(int flags, int leaps, int changes, int types, int characters) {
    static Counts read(ByteBuffer file) {
      file.position(file.position() + COUNTS_OFFSET);
      return new Counts(
          count(file) + count(file), count(file), count(file), count(file), count(file));
    }

    int blockSize(int timeSize) {
      return changes * (timeSize + 1) + types * 6 + characters + leaps * (timeSize + 4) + flags;
    }

    private static int count(ByteBuffer file) {
      return file.getInt() & (MAX_SIZE - 1);
    }
  }

  private FileZone(byte[] bytes) {
    ByteBuffer file = ByteBuffer.wrap(bytes);
    Counts counts = Counts.read(file);
    // Later versions repeat the data with wide times, and add a rule for the years after it.
    boolean wide = bytes[4] != 0;
    if (wide) {
      file.position(file.position() + counts.blockSize(Integer.BYTES));
      counts = Counts.read(file);
    }
    int end = file.position() + counts.blockSize(wide ? Long.BYTES : Integer.BYTES);
    changes = new long[counts.changes()];
    for (int i = 0; i < changes.length; i++) {
      changes[i] = wide ? file.getLong() : file.getInt();
    }
    byte[] typesAfter = new byte[changes.length];
    file.get(typesAfter);
    Offset[] types = new Offset[counts.types()];
    String names = latin1(bytes, file.position() + 6 * types.length, counts.characters());
    for (int i = 0; i < types.length; i++) {
      int seconds = file.getInt();
      boolean summer = file.get() != 0;
      int name = file.get() & 0xff;
      types[i] = new Offset(seconds, summer, names.substring(name, names.indexOf(0, name)));
    }
    file.position(file.position() + counts.characters());
    leapSeconds = new LeapSeconds(file, counts.leaps(), wide);
    offsetsAfter = new Offset[changes.length];
    for (int i = 0; i < changes.length; i++) {
      offsetsAfter[i] = types[typesAfter[i] & 0xff];
    }
    earliest = types[0];
    String rule = latin1(bytes, end, bytes.length - end).trim();
    latest = rule.isEmpty() ? null : new RuleZone(rule);
  }

  /** Reads a zone, or returns null if the file is missing or is something else. */
  static @Nullable Zone read(String path) {
    try (InputStream in = new FileInputStream(path)) {
      byte[] bytes = in.readNBytes(MAX_SIZE);
      return ByteBuffer.wrap(bytes).getInt() == MAGIC ? new FileZone(bytes) : null;
    } catch (IOException
        | BufferUnderflowException
        | IndexOutOfBoundsException
        | IllegalArgumentException e) {
      return null;
    }
  }

  @Override
  public Offset offsetAt(long instant) {
    int found = Arrays.binarySearch(changes, instant);
    int last = found >= 0 ? found : -found - 2;
    if (last < 0) {
      return earliest;
    }
    return last == changes.length - 1 && latest != null
        ? latest.offsetAt(instant)
        : offsetsAfter[last];
  }

  @Override
  public LeapSeconds leapSeconds() {
    return leapSeconds;
  }

  private static String latin1(byte[] bytes, int offset, int length) {
    return new String(bytes, offset, length, StandardCharsets.ISO_8859_1);
  }
}
