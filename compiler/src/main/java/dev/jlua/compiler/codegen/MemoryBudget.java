package dev.jlua.compiler.codegen;

/** The bytes that a compilation may still allocate for what it keeps. Charges come before use. */
public final class MemoryBudget {
  private long left;

  /** Ends a compilation that has used up its budget. */
  public static final class Exceeded extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Exceeded() {
      super(null, null, false, false);
    }
  }

  public MemoryBudget(long bytes) {
    left = bytes;
  }

  public void charge(long bytes) {
    if (bytes > left) {
      throw new Exceeded();
    }
    left -= bytes;
  }

  /** Gives back what was charged for something that is now garbage. */
  public void refund(long bytes) {
    left += bytes;
  }
}
