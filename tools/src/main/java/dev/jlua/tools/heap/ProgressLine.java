package dev.jlua.tools.heap;

import dev.jlua.tools.reader.Progress;
import java.util.function.Consumer;

/**
 * Shows how long work is getting on: on a terminal in one line that is rewritten, and in a log with
 * a line now and then. Quick work shows nothing.
 */
final class ProgressLine implements Progress {
  private static final String ERASE = "\r\033[K";
  private static final long MILLISECOND = 1_000_000;

  private final Consumer<String> error;
  private final boolean isTerminal;
  private long due;
  private boolean isShown;

  ProgressLine(Consumer<String> error, boolean isTerminal) {
    this.error = error;
    this.isTerminal = isTerminal;
    due = System.nanoTime() + (isTerminal ? 500 : 3000) * MILLISECOND;
  }

  @Override
  public void advance(String stage, long done, long total) {
    long now = System.nanoTime();
    if (now - due >= 0) {
      String text = stage + (total == Long.MAX_VALUE ? "..." : ": " + 100 * done / total + "%");
      error.accept(isTerminal ? ERASE + text : HeapCommand.NAME + ": " + text + "\n");
      isShown = isTerminal;
      due = now + (isTerminal ? 100 : 3000) * MILLISECOND;
    }
  }

  void erase() {
    if (isShown) {
      error.accept(ERASE);
      isShown = false;
    }
  }
}
