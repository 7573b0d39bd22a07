package dev.jlua.compiler.syntax;

import dev.jlua.compiler.codegen.CompileError;
import dev.jlua.compiler.codegen.Cursor;
import dev.jlua.grammar.LuaParser;
import org.antlr.v4.runtime.RuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.TokenSource;
import org.antlr.v4.runtime.TokenStream;
import org.antlr.v4.runtime.misc.Interval;
import org.jspecify.annotations.Nullable;

/**
 * The parser's window on the tokens: the one just read, the current one, and sometimes the next. It
 * cannot go back, which the {@link Predictor} never asks for.
 */
final class Tokens implements TokenStream, Cursor {
  private final Scanner scanner;
  private final Messages messages;
  private LuaToken previous;
  private LuaToken current;
  private @Nullable LuaToken ahead;
  private int lastLine = 1;

  Tokens(Scanner scanner, Messages messages) {
    this.scanner = scanner;
    this.messages = messages;
    this.current = scanner.next();
    this.previous = current;
  }

  LuaToken previous() {
    return previous;
  }

  LuaToken current() {
    return current;
  }

  @Override
  public void consume() {
    previous = current;
    if (ahead == null) {
      lastLine = previous.line;
      current = scanner.next();
    } else {
      // Where luac looks past a name, in a constructor, the name takes the next token's line.
      lastLine = previous.type == LuaParser.NAME ? ahead.line : previous.line;
      current = ahead;
      ahead = null;
    }
  }

  @Override
  public int LA(int distance) {
    return distance == 1 ? current.type : LT(distance).type;
  }

  @Override
  public LuaToken LT(int distance) {
    if (distance == 1 || distance == -1) {
      return distance == 1 ? current : previous;
    }
    if (distance != 2) {
      throw notKept();
    }
    if (ahead == null) {
      ahead = scanner.next();
    }
    return ahead;
  }

  @Override
  public int lastLine() {
    return lastLine;
  }

  @Override
  public CompileError errorNearToken(String message) {
    return messages.near(scanner.line(), current, message);
  }

  @Override
  public CompileError error(String message) {
    return errorAt(scanner.line(), message);
  }

  @Override
  public CompileError errorAt(int line, String message) {
    return messages.at(line, current.start, message);
  }

  @Override
  public CompileError errorWithoutPlace(String message) {
    return new CompileError(message, current.start);
  }

  @Override
  public String getSourceName() {
    return UNKNOWN_SOURCE_NAME;
  }

  @Override
  public Token get(int index) {
    throw notKept();
  }

  @Override
  public TokenSource getTokenSource() {
    throw notKept();
  }

  @Override
  public String getText() {
    throw notKept();
  }

  @Override
  public String getText(Interval interval) {
    throw notKept();
  }

  @Override
  public String getText(RuleContext context) {
    throw notKept();
  }

  @Override
  public String getText(Token start, Token stop) {
    throw notKept();
  }

  @Override
  public int mark() {
    throw notKept();
  }

  @Override
  public void release(int marker) {
    throw notKept();
  }

  @Override
  public int index() {
    throw notKept();
  }

  @Override
  public void seek(int index) {
    throw notKept();
  }

  @Override
  public int size() {
    throw notKept();
  }

  private static UnsupportedOperationException notKept() {
    return new UnsupportedOperationException("tokens are not kept");
  }
}
