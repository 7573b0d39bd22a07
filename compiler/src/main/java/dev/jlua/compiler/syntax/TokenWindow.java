package dev.jlua.compiler.syntax;

import dev.jlua.compiler.codegen.CompileError;
import dev.jlua.compiler.codegen.SourceCursor;
import org.jspecify.annotations.Nullable;

/**
 * The parser's window on the tokens: the one just read, the current one, and sometimes the next.
 */
final class TokenWindow implements SourceCursor {
  // Others read these without a call, which counts while the JVM still interprets the parser.
  LuaToken previous;
  LuaToken current;

  /** The type of the current token. */
  int type;

  private final Scanner scanner;
  private final ErrorWording wording;
  private @Nullable LuaToken ahead;
  private int lastLine = 1;

  TokenWindow(Scanner scanner, ErrorWording wording) {
    this.scanner = scanner;
    this.wording = wording;
    this.current = scanner.next();
    this.previous = current;
    this.type = current.type;
  }

  void consume() {
    previous = current;
    if (ahead == null) {
      lastLine = previous.line;
      current = scanner.next();
    } else {
      // Where luac looks past a name, in a constructor, the name takes the next token's line.
      lastLine = type == TokenType.NAME ? ahead.line : previous.line;
      current = ahead;
      ahead = null;
    }
    type = current.type;
  }

  /** Scans the token after the current one, and returns its type. */
  int peek() {
    if (ahead == null) {
      ahead = scanner.next();
    }
    return ahead.type;
  }

  @Override
  public int lastLine() {
    return lastLine;
  }

  @Override
  public CompileError errorNearToken(String message) {
    return wording.near(scanner.line(), current, message);
  }

  @Override
  public CompileError error(String message) {
    return errorAt(scanner.line(), message);
  }

  @Override
  public CompileError errorAt(int line, String message) {
    return wording.at(line, current.start, message);
  }

  @Override
  public CompileError errorWithoutPlace(String message) {
    return new CompileError(message, current.start);
  }
}
