package dev.jlua.vm.host.error;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.value.HeapExhausted;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the last few Java exceptions that became Lua errors, until the host's call ends. An
 * error that reaches Java with one's text has that one as its cause, even if the script caught it
 * and raised it again with more words.
 *
 * <p>A script chooses how long the messages are and how often one error becomes the cause of the
 * next. So large exceptions are charged to its heap, and chains of causes are kept short.
 */
public final class CauseMemory {
  private static final int REMEMBERED = 8;
  private static final int MAX_CHAIN = 32;

  /** What the books assume that an exception and its Java stack trace take. */
  private static final int EXCEPTION_BYTES = 2048;

  /** An exception up to this size is not charged, so it is kept even if the heap is full. */
  private static final int FREE_BYTES = 16 << 10;

  private final ErrorTypes api;
  private final Heap heap;
  private final List<Crossing> crossings = new ArrayList<>();

  /** An exception, the value as which it entered Lua, and what the heap was charged for both. */
  private record Crossing(Throwable thrown, @Nullable Object value, long charge) {}

  public CauseMemory(ErrorTypes api, Heap heap) {
    this.api = api;
    this.heap = heap;
  }

  /** Notes an exception, unless the heap has no room for it. This may collect. */
  public void remember(Throwable thrown, @Nullable Object value) {
    if (crossings.size() == REMEMBERED) {
      forgetOldest();
    }
    long charge = Math.max(0, sizeOf(value) + sizeOfChain(thrown) - FREE_BYTES);
    // The script has more use for its memory than the host has for old causes.
    while (charge > 0 && !crossings.isEmpty() && !hasPlentyOfRoomFor(charge)) {
      forgetOldest();
    }
    try {
      if (charge > 0) {
        heap.charge(charge);
      }
      crossings.add(new Crossing(thrown, value, charge));
    } catch (HeapExhausted noRoom) {
      // The error goes on without a cause.
    }
  }

  private boolean hasPlentyOfRoomFor(long charge) {
    return heap.bytesInUse() + charge < heap.limit() / 4;
  }

  public void forget() {
    while (!crossings.isEmpty()) {
      forgetOldest();
    }
  }

  private void forgetOldest() {
    Crossing oldest = crossings.remove(0);
    heap.refund(oldest.charge());
    api.release(oldest.value());
  }

  /** Returns the exception from which an error with this value and message stems, or null. */
  public @Nullable Throwable causeOf(@Nullable Object value, String message) {
    for (int index = crossings.size() - 1; index >= 0; index--) {
      Object entered = crossings.get(index).value();
      if (entered instanceof String text && !text.isEmpty()
          ? message.contains(text)
          : Objects.deepEquals(entered, value)) {
        return shorten(crossings.get(index).thrown());
      }
    }
    return null;
  }

  /** Leaves the outer half out of a chain that is too long. The first causes say the most. */
  private static Throwable shorten(Throwable thrown) {
    List<Throwable> chain = chainOf(thrown);
    return chain.size() < MAX_CHAIN ? thrown : chain.get(MAX_CHAIN / 2);
  }

  private static List<Throwable> chainOf(Throwable thrown) {
    List<Throwable> chain = new ArrayList<>();
    for (Throwable link = thrown; link != null && chain.size() < MAX_CHAIN; ) {
      chain.add(link);
      link = link.getCause();
    }
    return chain;
  }

  private long sizeOfChain(Throwable thrown) {
    long bytes = 0;
    for (Throwable link : chainOf(thrown)) {
      bytes += EXCEPTION_BYTES + sizeOf(link.getMessage());
      Failure failure = api.failureOf(link);
      if (failure != null) {
        bytes += sizeOf(failure.traceback);
        bytes += failure.value == failure.message ? 0 : sizeOf(failure.value);
      }
    }
    return bytes;
  }

  private static long sizeOf(@Nullable Object value) {
    if (value instanceof String text) {
      return 2L * text.length();
    }
    return value instanceof byte[] bytes ? bytes.length : 0;
  }
}
