package dev.jlua.vm.library.system;

import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Copies a child's output to a stream that the host supplied, for as long as any process can write
 * to the pipe. That may be long after the child has ended.
 */
final class OutputCopier extends Thread {
  private static final long SHORTEST_WAIT_MICROSECONDS = 50;
  private static final long LONGEST_WAIT_MICROSECONDS = 20_000;

  private final Process child;
  private final InputStream from;
  private final Device to;
  private final byte[] buffer = new byte[Stream.MAX_BUFFER];
  private final CountDownLatch caughtUp = new CountDownLatch(1);

  OutputCopier(Process child, InputStream from, Device to) {
    super("jlua child output");
    setDaemon(true);
    this.child = child;
    this.from = from;
    this.to = to;
  }

  /** Waits until the child has ended, and all that it wrote is copied. */
  void awaitChildsOutput() throws InterruptedException {
    caughtUp.await();
  }

  @Override
  public void run() {
    try (from) {
      copyWhileChildLives();
      copy(from.available());
      caughtUp.countDown();
      copy(Long.MAX_VALUE);
    } catch (IOException | InterruptedException e) {
      // The pipe is closed now, which tells the writers that nobody is listening.
    } finally {
      caughtUp.countDown();
    }
  }

  /** A read that waits would not notice the child's end, so this reads only what is ready. */
  private void copyWhileChildLives() throws IOException, InterruptedException {
    long wait = 0;
    while (!child.waitFor(wait, TimeUnit.MICROSECONDS)) {
      int ready = from.available();
      copy(ready);
      wait =
          ready > 0
              ? 0
              : Math.min(2 * wait + SHORTEST_WAIT_MICROSECONDS, LONGEST_WAIT_MICROSECONDS);
    }
  }

  private void copy(long most) throws IOException {
    for (long left = most; left > 0; ) {
      int count = from.read(buffer, 0, (int) Math.min(left, buffer.length));
      if (count < 0) {
        return;
      }
      to.write(buffer, 0, count);
      left -= count;
    }
  }
}
