package dev.jlua.compiler;

import dev.jlua.chunk.Prototype;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Parses on a thread with a large stack, while the caller waits.
 *
 * <p>A checkpoint may look at the current thread, so the parser hands each one back to the caller.
 * The two take turns, and the semaphores make what one wrote visible to the other.
 */
final class ParserThread {
  private static final long STACK_BYTES = 4 << 20;

  private final Semaphore callersTurn = new Semaphore(0);
  private final Semaphore parsersTurn = new Semaphore(0);
  private @Nullable Prototype result;
  private @Nullable Throwable failure;
  private boolean abandoned;

  private ParserThread() {}

  /** Calls {@code parse} with a checkpoint that runs {@code checkpoint} on the calling thread. */
  static Prototype run(Function<Runnable, Prototype> parse, Runnable checkpoint) {
    ParserThread parser = new ParserThread();
    new Thread(null, () -> parser.parse(parse), "jlua parser", STACK_BYTES).start();
    return parser.await(checkpoint);
  }

  private Prototype await(Runnable checkpoint) {
    try {
      callersTurn.acquireUninterruptibly();
      while (result == null && failure == null) {
        checkpoint.run();
        parsersTurn.release();
        callersTurn.acquireUninterruptibly();
      }
    } finally {
      abandoned = true;
      parsersTurn.release();
    }
    if (failure instanceof Error error) {
      throw error;
    }
    if (failure instanceof RuntimeException exception) {
      throw exception;
    }
    return Objects.requireNonNull(result);
  }

  private void parse(Function<Runnable, Prototype> parse) {
    try {
      result = parse.apply(this::waitForCheckpoint);
    } catch (RuntimeException | Error e) {
      failure = e;
    } finally {
      callersTurn.release();
    }
  }

  private void waitForCheckpoint() {
    callersTurn.release();
    parsersTurn.acquireUninterruptibly();
    if (abandoned) {
      throw new CancellationException();
    }
  }
}
