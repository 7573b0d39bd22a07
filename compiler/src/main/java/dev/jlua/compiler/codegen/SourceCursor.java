package dev.jlua.compiler.codegen;

/** Where reading has got to. The code generator takes lines and the places of errors from it. */
public interface SourceCursor {
  /** Returns the line for an instruction that is emitted now. */
  int lastLine();

  /** Returns {@code file:line: message near 'token'}. */
  CompileError errorNearToken(String message);

  /** Returns {@code file:line: message}. */
  CompileError error(String message);

  /** Returns {@code file:line: message} for an earlier line. */
  CompileError errorAt(int line, String message);

  /** Returns the bare message, as luac gives it when one of a function's tables is full. */
  CompileError errorWithoutPlace(String message);
}
