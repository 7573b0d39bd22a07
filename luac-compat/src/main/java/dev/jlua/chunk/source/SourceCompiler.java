package dev.jlua.chunk.source;

import dev.jlua.chunk.Prototype;

/**
 * Turns source text into a function. The VM finds an implementation with {@link
 * java.util.ServiceLoader}. Implementations are safe to call from many threads at once.
 */
public interface SourceCompiler {
  /** The budget that sets no limit. */
  long UNLIMITED = Long.MAX_VALUE;

  /** The most native calls and syntax levels, counted together, that may be open at once. */
  int MAX_NESTING = 200;

  /** How much source is read between two checkpoints. */
  int CHECKPOINT_BYTES = 16 << 10;

  /**
   * Compiles {@code source} as {@code loadstring} does: a {@code #!} line or byte-order mark is an
   * error. The result needs no verifying.
   *
   * @param source the text; it is not changed or kept
   * @param chunkName such as {@code @file.lua}, {@code =stdin}, or the text itself
   * @param nestingUsed how much of {@link #MAX_NESTING} the caller's native calls use; luac uses 1
   * @param memoryBudget the most bytes that the result and the work in progress may take, besides
   *     the source
   */
  Prototype compile(byte[] source, byte[] chunkName, int nestingUsed, long memoryBudget)
      throws SyntaxException, MemoryBudgetException;

  /**
   * Compiles as the other method does, and lets the caller give up on a long source.
   *
   * @param checkpoint runs on the calling thread after every {@link #CHECKPOINT_BYTES} of source,
   *     even inside a string or comment; an unchecked exception that it throws ends the compilation
   *     and reaches the caller as it is
   */
  Prototype compile(
      byte[] source, byte[] chunkName, int nestingUsed, long memoryBudget, Runnable checkpoint)
      throws SyntaxException, MemoryBudgetException;

  /** Returns a compiler like this one for a dialect. */
  SourceCompiler in(Dialect dialect);
}
