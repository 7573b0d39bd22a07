package dev.jlua.vm.library.system;

import java.io.IOException;

/**
 * What lies under a {@link Stream}'s buffer: a file, a pipe, or a stream of the host's. An
 * interrupt of the calling thread must not close it.
 */
interface Device {
  /** Reads what is ready, waiting for at least one byte. Returns -1 at the end. */
  int read(byte[] bytes, int offset, int length) throws IOException;

  /** Writes all the bytes. */
  void write(byte[] bytes, int offset, int length) throws IOException;

  /** The offset of the next byte. Only a file has one. */
  default long position() throws IOException {
    throw SystemException.asIoException(SystemException.ILLEGAL_SEEK);
  }

  default void moveTo(long position) throws IOException {
    throw SystemException.asIoException(SystemException.ILLEGAL_SEEK);
  }

  default long size() throws IOException {
    throw SystemException.asIoException(SystemException.ILLEGAL_SEEK);
  }

  void close() throws IOException;
}
