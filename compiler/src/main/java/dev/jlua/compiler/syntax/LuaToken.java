package dev.jlua.compiler.syntax;

import dev.jlua.chunk.Constant;
import dev.jlua.compiler.codegen.Symbol;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A token with its decoded value. Its line is the one on which it ends, as luac counts. */
final class LuaToken {
  final int type;
  final int start;
  final int end;
  final int line;
  private final @Nullable Object value;

  LuaToken(int type, int start, int end, int line, @Nullable Object value) {
    this.type = type;
    this.start = start;
    this.end = end;
    this.line = line;
    this.value = value;
  }

  /** Returns the text of a name, or the contents of a string. */
  Symbol symbol() {
    return (Symbol) Objects.requireNonNull(value);
  }

  Constant number() {
    return (Constant) Objects.requireNonNull(value);
  }
}
