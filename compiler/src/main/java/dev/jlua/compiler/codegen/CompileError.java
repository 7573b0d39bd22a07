package dev.jlua.compiler.codegen;

/** Ends a compilation. It is unchecked because it has to pass through the generated parser. */
public final class CompileError extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int offset;

  public CompileError(String message, int offset) {
    super(message, null, false, false);
    this.offset = offset;
  }

  /** Returns where in the source the token starts that was being read. */
  public int offset() {
    return offset;
  }
}
