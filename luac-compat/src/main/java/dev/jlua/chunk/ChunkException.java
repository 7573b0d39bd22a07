package dev.jlua.chunk;

/** A chunk cannot be read, written or run. The message says what is wrong and where. */
public final class ChunkException extends Exception {
  private static final long serialVersionUID = 1L;

  public ChunkException(String message) {
    super(message);
  }

  /** Starts with the reference's words for the fault, which scripts may look for. */
  public static ChunkException of(String fault, String detail) {
    return new ChunkException(fault + " in precompiled chunk: " + detail);
  }
}
