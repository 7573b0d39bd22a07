package dev.jlua.vm.library.system;

import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/** One of the host's standard streams. It belongs to the host, so closing leaves it open. */
final class StreamDevice implements Device {
  private static final int MAX_TRANSFER = 1 << 16;

  private final @Nullable InputStream in;
  private final @Nullable OutputStream out;

  /**
   * The output of child processes comes from other threads, which a host's stream need not bear.
   */
  private final Lock writing;

  StreamDevice(@Nullable InputStream in, @Nullable OutputStream out, Lock writing) {
    this.in = in;
    this.out = out;
    this.writing = writing;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    return in == null ? -1 : in.read(bytes, offset, length);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    if (out == null) {
      return;
    }
    // A stream over a channel would close itself if it saw the flag.
    boolean wasInterrupted = Thread.interrupted();
    writing.lock();
    try {
      for (int done = 0, count; done < length; done += count) {
        count = Math.min(length - done, MAX_TRANSFER);
        out.write(bytes, offset + done, count);
      }
      out.flush();
      if (hidesAFailure(out)) {
        throw new IOException("the PrintStream reports an error");
      }
    } finally {
      writing.unlock();
      if (wasInterrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  @Override
  public long position() throws IOException {
    return channel().position();
  }

  @Override
  public void moveTo(long position) throws IOException {
    channel().moveTo(position);
  }

  @Override
  public long size() throws IOException {
    return channel().size();
  }

  @Override
  public void close() {}

  ShelteredChannel channel() throws IOException {
    if (in instanceof FileInputStream file) {
      return new ShelteredChannel(file.getChannel());
    }
    if (out instanceof FileOutputStream file) {
      return new ShelteredChannel(file.getChannel());
    }
    throw SystemException.asIoException(SystemException.ILLEGAL_SEEK);
  }

  /** Java programs go on when their own console has gone, so that one is not asked. */
  @SuppressWarnings("ReferenceEquality")
  private static boolean hidesAFailure(OutputStream out) {
    return out instanceof PrintStream printer
        && printer != System.out
        && printer != System.err
        && printer.checkError();
  }
}
