package dev.jlua.chunk.source;

/** Compiling would take more memory than the caller allows. */
public final class MemoryBudgetException extends Exception {
  private static final long serialVersionUID = 1L;

  public MemoryBudgetException() {
    super("not enough memory", null, false, false);
  }
}
