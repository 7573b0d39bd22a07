package dev.jlua.vm.library.system;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/** An open file. */
final class FileDevice implements Device {
  /** The JVM copies each transfer through a native buffer of its size, and keeps that buffer. */
  private static final int MAX_TRANSFER = 1 << 16;

  private final FileChannel channel;

  /** Java cannot open a file to both read and append, so such a file seeks before it writes. */
  private final boolean seeksToAppend;

  FileDevice(FileChannel channel, boolean seeksToAppend) {
    this.channel = channel;
    this.seeksToAppend = seeksToAppend;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    return channel.read(ByteBuffer.wrap(bytes, offset, Math.min(length, MAX_TRANSFER)));
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    if (seeksToAppend) {
      channel.position(channel.size());
    }
    for (int done = 0; done < length; ) {
      int count = Math.min(length - done, MAX_TRANSFER);
      done += channel.write(ByteBuffer.wrap(bytes, offset + done, count));
    }
  }

  @Override
  public FileChannel channel() {
    return channel;
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
