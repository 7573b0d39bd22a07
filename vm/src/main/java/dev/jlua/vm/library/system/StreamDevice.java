package dev.jlua.vm.library.system;

import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import org.jspecify.annotations.Nullable;

/** One of the host's standard streams. It belongs to the host, so closing leaves it open. */
final class StreamDevice implements Device {
  private static final int MAX_TRANSFER = 1 << 16;

  private final @Nullable InputStream in;
  private final @Nullable OutputStream out;

  StreamDevice(@Nullable InputStream in, @Nullable OutputStream out) {
    this.in = in;
    this.out = out;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    return in == null ? -1 : in.read(bytes, offset, length);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    if (out != null) {
      for (int done = 0, count; done < length; done += count) {
        count = Math.min(length - done, MAX_TRANSFER);
        out.write(bytes, offset + done, count);
      }
      out.flush();
    }
  }

  @Override
  public @Nullable FileChannel channel() {
    if (in instanceof FileInputStream file) {
      return file.getChannel();
    }
    return out instanceof FileOutputStream file ? file.getChannel() : null;
  }

  @Override
  public void close() {}
}
