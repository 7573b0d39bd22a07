package dev.jlua.vm.library.system;

import java.io.IOException;
import java.nio.channels.FileChannel;
import org.jspecify.annotations.Nullable;

/** What lies under a {@link Stream}'s buffer: a file, a pipe, or a stream of the host's. */
interface Device {
  /** Reads what is ready, waiting for at least one byte. Returns -1 at the end. */
  int read(byte[] bytes, int offset, int length) throws IOException;

  /** Writes all the bytes. */
  void write(byte[] bytes, int offset, int length) throws IOException;

  /** The channel that seeks and locks, or null if there is none. */
  @Nullable FileChannel channel();

  void close() throws IOException;
}
