package dev.jlua.vm.library.system;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;

/** One opening of a file, through whichever of Java's classes could open it that way. */
interface Descriptor extends Device {
  /** The channel, for what only a channel can do. */
  ShelteredChannel channel();

  @Override
  default int read(byte[] bytes, int offset, int length) throws IOException {
    return channel().read(bytes, offset, length);
  }

  @Override
  default void write(byte[] bytes, int offset, int length) throws IOException {
    channel().write(bytes, offset, length);
  }

  @Override
  default long position() throws IOException {
    return channel().position();
  }

  @Override
  default void moveTo(long position) throws IOException {
    channel().moveTo(position);
  }

  @Override
  default long size() throws IOException {
    return channel().size();
  }

  /** The usual case, which needs a channel only to lock. */
  record OfRandomAccess(RandomAccessFile file) implements Descriptor {
    @Override
    public ShelteredChannel channel() {
      return new ShelteredChannel(file.getChannel());
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      return file.read(bytes, offset, length);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      file.write(bytes, offset, length);
    }

    @Override
    public long position() throws IOException {
      return file.getFilePointer();
    }

    @Override
    public void moveTo(long position) throws IOException {
      file.seek(position);
    }

    @Override
    public long size() throws IOException {
      return file.length();
    }

    @Override
    public void close() throws IOException {
      file.close();
    }
  }

  /** For appending, and for writing to what must not be opened for reading, such as a pipe. */
  record OfOutput(FileOutputStream out) implements Descriptor {
    @Override
    public ShelteredChannel channel() {
      return new ShelteredChannel(out.getChannel());
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      out.write(bytes, offset, length);
    }

    @Override
    public void close() throws IOException {
      out.close();
    }
  }

  /** For what {@code java.io} cannot open: a folder, or a name that the locale cannot spell. */
  record OfChannel(FileChannel file) implements Descriptor {
    @Override
    public ShelteredChannel channel() {
      return new ShelteredChannel(file);
    }

    @Override
    public void close() throws IOException {
      file.close();
    }
  }
}
