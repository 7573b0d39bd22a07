package dev.jlua.compiler.syntax;

import dev.jlua.compiler.codegen.CompileError;
import dev.jlua.compiler.codegen.SourceCursor;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The parser's window on the tokens: the one just read, the current one, and sometimes the next.
 */
final class TokenWindow implements SourceCursor {
  private static final byte[] GOTO = {'g', 'o', 't', 'o'};

  // Others read these without a call, which counts while the JVM still interprets the parser.
  LuaToken previous;
  LuaToken current;

  /** The type of the current token. */
  int type;

  private final Scanner scanner;
  private final ErrorWording wording;
  private @Nullable LuaToken ahead;
  private int lastLine = 1;
  private boolean hasLookedForGoto;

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
      lastLine = type == TokenType.NAME && !hasLookedForGoto ? ahead.line : previous.line;
      hasLookedForGoto = false;
      current = ahead;
      ahead = null;
    }
    type = current.type;
  }

  boolean isExtended() {
    return scanner.isExtended;
  }

  /**
   * Gives the current token its type as the start of a statement. No statement of Lua 5.1 starts
   * with two names, so {@code goto} stays usable as one.
   */
  void startExtendedStatement() {
    if (type == TokenType.SEMICOLON) {
      type = TokenType.EMPTY;
    } else if (type == TokenType.BREAK) {
      type = TokenType.INNER_BREAK;
    } else if (type == TokenType.NAME && Arrays.equals(current.symbol().bytes(), GOTO)) {
      hasLookedForGoto = true;
      type = peek() == TokenType.NAME ? TokenType.GOTO : TokenType.NAME;
    }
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
