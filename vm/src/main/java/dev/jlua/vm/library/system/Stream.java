package dev.jlua.vm.library.system;

import dev.jlua.io.ByteStrings;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A buffered stream, like C's {@code FILE}.
 *
 * <p>Output leaves in the same pieces as with the GNU C library, so it mixes with standard error
 * and with child processes just as the reference's does. One buffer serves both directions, and
 * holds either unread input or unwritten output, never both. Readers take bytes straight from it.
 */
public final class Stream {
  /** When output leaves the buffer. */
  public enum Buffering {
    NONE,
    LINE,
    FULL
  }

  /** Where a seek counts from. */
  public enum Origin {
    START,
    CURRENT,
    END
  }

  /** The most memory that a stream's buffer takes. Only a file reads this far ahead. */
  public static final int MAX_BUFFER = 8192;

  private static final int BLOCK = 4096;
  private static final long UNKNOWN = -1;

  /** What is read ahead after a seek, since a program that seeks mostly wants little. */
  private static final int AFTER_JUMP = 512;

  private static final byte[] NO_BUFFER = {};

  /** The status of a process that SIGPIPE killed, as shells report it. */
  private static final int CLOSED_PIPE_STATUS = 141;

  private final Host host;
  private final Device device;
  private final boolean readable;
  private final boolean writable;
  private Buffering buffering;
  private boolean hasJumped;
  private byte[] buffer = NO_BUFFER;
  private int readPosition;
  private int readLimit;
  private int unwritten;
  private boolean closed;

  /** Where a file that is only written was last moved to. In append mode, Java forgets that. */
  private long soughtOffset = UNKNOWN;

  /**
   * A failure of the host's stream that came when no script was writing. The next write gets it.
   */
  private @Nullable SystemException unreported;

  Stream(Host host, Device device, boolean readable, boolean writable, Buffering buffering) {
    this.host = host;
    this.device = device;
    this.readable = readable;
    this.writable = writable;
    this.buffering = buffering;
  }

  /** Waits for input if none is buffered, and returns how many bytes are ready: 0 at the end. */
  public int fill() throws SystemException {
    return readPosition < readLimit ? readLimit - readPosition : refill();
  }

  /** The array in which {@link #fill} left its bytes. */
  public byte[] buffer() {
    return buffer;
  }

  /** The offset of the next unread byte in {@link #buffer}. */
  public int position() {
    return readPosition;
  }

  /** Consumes bytes that {@link #fill} made ready. */
  public void skip(int count) {
    readPosition += count;
  }

  /** The next byte, which stays unread, or -1 at the end. */
  public int peek() throws SystemException {
    return fill() == 0 ? -1 : buffer[readPosition] & 0xff;
  }

  /** Writes a byte string. */
  public void write(String bytes) throws SystemException {
    write(ByteStrings.toArray(bytes), 0, bytes.length());
  }

  /** Writes one byte. */
  public void write(byte single) throws SystemException {
    if (unwritten > 0 && unwritten < BLOCK && buffering == Buffering.FULL) {
      buffer[unwritten++] = single;
    } else {
      writeThrough(new byte[] {single}, 0, 1);
    }
  }

  /** Writes a slice of an array. */
  public void write(byte[] bytes, int offset, int length) throws SystemException {
    if (unwritten > 0 && length <= BLOCK - unwritten && buffering == Buffering.FULL) {
      append(bytes, offset, length);
    } else if (length > 0) {
      writeThrough(bytes, offset, length);
    }
  }

  /** Sends buffered output on its way, or gives back input that was read ahead. */
  public void flush() throws SystemException {
    reportEarlierFailure();
    drain();
    giveBackInput();
  }

  /** Changes when output leaves the buffer. */
  public void setBuffering(Buffering buffering) throws SystemException {
    if (buffering == Buffering.NONE) {
      flush();
    }
    this.buffering = buffering;
  }

  /** Moves to an offset from some origin, and returns the offset from the start. */
  public long seek(Origin origin, long offset) throws SystemException {
    drain();
    try {
      long current = origin == Origin.START && device instanceof FileDevice ? 0 : offsetNow();
      long target =
          offset + (origin == Origin.START ? 0 : origin == Origin.END ? device.size() : current);
      if (target < 0) {
        throw new SystemException(SystemException.INVALID_ARGUMENT);
      }
      long inBuffer = target - current + readPosition;
      if (origin == Origin.CURRENT && inBuffer >= 0 && inBuffer <= readLimit) {
        readPosition = (int) inBuffer;
      } else {
        device.moveTo(target);
        readPosition = 0;
        readLimit = 0;
        hasJumped = true;
      }
      soughtOffset = !readable && device instanceof FileDevice ? target : UNKNOWN;
      return target;
    } catch (IOException e) {
      throw SystemException.of(e);
    }
  }

  private long offsetNow() throws IOException {
    return soughtOffset != UNKNOWN ? soughtOffset : device.position() - (readLimit - readPosition);
  }

  /** Flushes the stream and closes it. It is closed even if that fails. */
  public void close() throws SystemException {
    closed = true;
    host.forget(this);
    try {
      try {
        drain();
      } finally {
        buffer = NO_BUFFER;
        readPosition = 0;
        readLimit = 0;
        closeDevice();
      }
    } catch (IOException e) {
      throw SystemException.of(e);
    }
  }

  /** Whether {@link #close} was called. */
  public boolean isClosed() {
    return closed;
  }

  Device device() {
    return device;
  }

  boolean isWritable() {
    return writable;
  }

  boolean isReadable() {
    return readable;
  }

  boolean isLineBuffered() {
    return buffering == Buffering.LINE;
  }

  /** Sends buffered output on its way, for a caller that has nobody to tell of a failure. */
  void drainQuietly() {
    try {
      drain();
    } catch (SystemException e) {
      unreported = e.isOfHost() ? e : null;
    }
  }

  /** Lets go of an empty buffer, since an idle state should hold little. */
  void dropBuffer() {
    if (unwritten == 0 && readPosition == readLimit) {
      buffer = NO_BUFFER;
    }
  }

  private void reportEarlierFailure() throws SystemException {
    SystemException failure = unreported;
    if (failure != null) {
      unreported = null;
      throw failure;
    }
  }

  private void closeDevice() throws IOException {
    try {
      host.locks().releaseAll(device);
    } finally {
      device.close();
    }
  }

  private void drain() throws SystemException {
    int count = unwritten;
    unwritten = 0;
    send(buffer, 0, count);
  }

  private int refill() throws SystemException {
    if (!readable) {
      throw new SystemException(SystemException.BAD_DESCRIPTOR);
    }
    drain();
    allocate();
    if (device instanceof StreamDevice) {
      host.showPrompt();
    }
    readPosition = 0;
    readLimit = 0;
    try {
      int most =
          buffering == Buffering.NONE
              ? 1
              : hasJumped ? Math.min(AFTER_JUMP, buffer.length) : buffer.length;
      hasJumped = false;
      readLimit = Math.max(device.read(buffer, 0, most), 0);
    } catch (IOException e) {
      throw SystemException.of(e);
    }
    return readLimit;
  }

  private void writeThrough(byte[] bytes, int offset, int length) throws SystemException {
    if (!writable) {
      throw new SystemException(SystemException.BAD_DESCRIPTOR);
    }
    reportEarlierFailure();
    giveBackInput();
    readPosition = 0;
    readLimit = 0;
    int urgent = buffering == Buffering.NONE ? length : 0;
    if (buffering == Buffering.LINE) {
      urgent = length;
      while (urgent > 0 && bytes[offset + urgent - 1] != '\n') {
        urgent--;
      }
    }
    if (urgent > 0) {
      put(bytes, offset, urgent);
      drain();
    }
    put(bytes, offset + urgent, length - urgent);
  }

  /** Fills the buffer; if more is left, sends it and every whole block, and keeps the rest. */
  private void put(byte[] bytes, int offset, int length) throws SystemException {
    int room = allocate() && length >= BLOCK ? 0 : BLOCK - unwritten;
    int first = Math.min(length, room);
    append(bytes, offset, first);
    if (first < length) {
      drain();
      int kept = (length - first) % BLOCK;
      send(bytes, offset + first, length - first - kept);
      append(bytes, offset + length - kept, kept);
    }
  }

  private void append(byte[] bytes, int offset, int length) {
    System.arraycopy(bytes, offset, buffer, unwritten, length);
    unwritten += length;
  }

  private void send(byte[] bytes, int offset, int length) throws SystemException {
    if (length == 0) {
      return;
    }
    soughtOffset = UNKNOWN;
    try {
      device.write(bytes, offset, length);
    } catch (IOException e) {
      SystemException failure =
          host.isSuppliedSink(this) ? SystemException.ofHost(e) : SystemException.of(e);
      if (failure.number() == SystemException.BROKEN_PIPE && device instanceof StreamDevice) {
        // Nobody reads our output any more. C programs end here, without a word.
        throw host.exit(CLOSED_PIPE_STATUS);
      }
      throw failure;
    }
  }

  /** Leaves input that was read ahead to whoever reads the same file next. */
  void giveBackInput() {
    if (readPosition < readLimit) {
      try {
        device.moveTo(device.position() - (readLimit - readPosition));
        readLimit = readPosition;
      } catch (IOException e) {
        // A pipe or a terminal cannot take input back, so it stays in the buffer.
      }
    }
  }

  /** Makes the buffer on first use, and says whether this was it. */
  private boolean allocate() {
    if (buffer.length > 0) {
      return false;
    }
    buffer = new byte[readable && device instanceof FileDevice ? MAX_BUFFER : BLOCK];
    return true;
  }
}
