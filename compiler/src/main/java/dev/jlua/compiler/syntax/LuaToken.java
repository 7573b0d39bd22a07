package dev.jlua.compiler.syntax;

import dev.jlua.chunk.Constant;
import dev.jlua.compiler.codegen.Symbol;
import java.util.Objects;
import org.antlr.v4.runtime.CharStream;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.TokenSource;
import org.jspecify.annotations.Nullable;

/** A token with its decoded value. Its line is the one on which it ends, as luac counts. */
final class LuaToken implements Token {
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

  @Override
  public int getType() {
    return type;
  }

  @Override
  public int getLine() {
    return line;
  }

  @Override
  public int getStartIndex() {
    return start;
  }

  @Override
  public int getStopIndex() {
    return end - 1;
  }

  @Override
  public int getChannel() {
    return DEFAULT_CHANNEL;
  }

  // The rest is optional in ANTLR, and the parser does not ask for it.

  @Override
  public @Nullable String getText() {
    return null;
  }

  @Override
  public int getCharPositionInLine() {
    return -1;
  }

  @Override
  public int getTokenIndex() {
    return -1;
  }

  @Override
  public @Nullable TokenSource getTokenSource() {
    return null;
  }

  @Override
  public @Nullable CharStream getInputStream() {
    return null;
  }
}
