package dev.jlua.vm.library.system;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A file channel that interrupts cannot reach.
 *
 * <p>Java closes a channel when a thread that is using it is interrupted, and a host may interrupt
 * at any moment. So each operation runs on a thread that nobody else knows. That is slow, and so a
 * {@link Descriptor} comes here only for what {@code java.io} cannot do.
 */
final class ShelteredChannel implements Device {
  /** Its threads end soon after their work, so that they keep no class loader alive. */
  private static final ExecutorService SHELTER =
      new ThreadPoolExecutor(
          0,
          Integer.MAX_VALUE,
          1,
          TimeUnit.SECONDS,
          new SynchronousQueue<>(),
          ShelteredChannel::newThread);

  private final FileChannel channel;

  ShelteredChannel(FileChannel channel) {
    this.channel = channel;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    return perform(() -> channel.read(ByteBuffer.wrap(bytes, offset, length)));
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    ByteBuffer rest = ByteBuffer.wrap(bytes, offset, length);
    while (rest.hasRemaining()) {
      perform(() -> channel.write(rest));
    }
  }

  @Override
  public long position() throws IOException {
    return perform(channel::position);
  }

  @Override
  public void moveTo(long position) throws IOException {
    perform(() -> channel.position(position));
  }

  @Override
  public long size() throws IOException {
    return perform(channel::size);
  }

  /** Returns null if another process is in the way. Java lets no interrupt disturb this. */
  @Nullable FileLock tryLock(long start, long length, boolean shared) throws IOException {
    return channel.tryLock(start, length, shared);
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  private static Thread newThread(Runnable work) {
    Thread thread = new Thread(null, work, "jlua file access", 0, false);
    thread.setDaemon(true);
    return thread;
  }

  private static <T> T perform(Callable<T> operation) throws IOException {
    Future<T> result = SHELTER.submit(operation);
    boolean wasInterrupted = false;
    try {
      while (true) {
        try {
          return result.get();
        } catch (InterruptedException e) {
          wasInterrupted = true;
        }
      }
    } catch (ExecutionException e) {
      throw e.getCause() instanceof IOException failure ? failure : new IOException(e.getCause());
    } finally {
      if (wasInterrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
