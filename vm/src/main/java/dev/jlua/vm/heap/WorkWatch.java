package dev.jlua.vm.heap;

import dev.jlua.vm.heap.memory.Copyable;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps time-outs prompt where one step can take long: comparing megabyte strings, scanning an
 * emptied table, collecting at the limit, or a function of thousands of such instructions.
 *
 * <p>Such work is noted here, and after a megabyte or so of it the state is asked whether it should
 * stop. Nothing is counted as steps, so the tiers need not agree on how often they come here.
 */
public final class WorkWatch extends Copyable {
  private static final int PATIENCE = 256;
  private static final int UNIT_BITS = 12;

  private transient @Nullable BooleanSupplier isStopDue;
  private int patience = PATIENCE;
  private boolean isStopping;

  WorkWatch() {}

  /** Names whom to ask. It must not throw or touch the heap. */
  public void attach(BooleanSupplier question) {
    isStopDue = question;
  }

  /** Notes work on so many bytes. */
  public void note(long bytes) {
    patience -= (int) Math.min(bytes >> UNIT_BITS, PATIENCE);
    if (patience <= 0) {
      ask();
    }
  }

  /** Notes an operation of unknown length, and says whether the script is to be stopped. */
  public boolean noteOperation() {
    return --patience <= 0 && ask();
  }

  /** Whether long work should be refused, so that the script soon comes to where it can stop. */
  public boolean isStopping() {
    return isStopping;
  }

  public void reset() {
    isStopping = false;
  }

  private boolean ask() {
    isStopping = isStopDue != null && isStopDue.getAsBoolean();
    patience = isStopping ? 0 : PATIENCE;
    return isStopping;
  }
}
