package dev.jlua.vm.library.system;

import java.io.IOException;

/**
 * An open file. Java cannot open one to both read and append, so in that mode it has a descriptor
 * for each, and the one that reads holds the position.
 */
final class FileDevice implements Device {
  /** The JVM copies each transfer through a native buffer of its size. */
  private static final int MAX_TRANSFER = 1 << 16;

  /** What is equal for all openings of one file. */
  final Object identity;

  private final Descriptor reader;
  private final Descriptor writer;
  private boolean hasAppended;

  FileDevice(Object identity, Descriptor reader, Descriptor writer) {
    this.identity = identity;
    this.reader = reader;
    this.writer = writer;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    followWriter();
    return reader.read(bytes, offset, Math.min(length, MAX_TRANSFER));
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // The question is whether there are two descriptors.
  public void write(byte[] bytes, int offset, int length) throws IOException {
    hasAppended = writer != reader;
    for (int done = 0, count; done < length; done += count) {
      count = Math.min(length - done, MAX_TRANSFER);
      writer.write(bytes, offset + done, count);
    }
  }

  @Override
  public long position() throws IOException {
    followWriter();
    return reader.position();
  }

  @Override
  public void moveTo(long position) throws IOException {
    hasAppended = false;
    reader.moveTo(position);
  }

  @Override
  public long size() throws IOException {
    return reader.size();
  }

  /** The channel that can take a lock of the given kind. */
  ShelteredChannel channelToLock(boolean shared) {
    return (shared ? reader : writer).channel();
  }

  @Override
  public void close() throws IOException {
    try {
      writer.close();
    } finally {
      reader.close();
    }
  }

  private void followWriter() throws IOException {
    if (hasAppended) {
      moveTo(reader.size());
    }
  }
}
