package dev.jlua.compiler.syntax;

import dev.jlua.compiler.codegen.CompileError;
import dev.jlua.compiler.codegen.GeneratorContext;
import dev.jlua.compiler.codegen.StatementGenerator;

/**
 * Chooses luac's message for a token that the grammar does not allow.
 *
 * <p>Where a part is optional, the parser skips it unless the token can start it, while luac reads
 * it unless the token can follow it. So luac often complains of the part where the parser misses
 * what comes after.
 */
final class SyntaxErrorChooser {
  private static final String BAD_PARAMETER = "<name> or '...' expected";

  private final TokenWindow tokens;
  private final GeneratorContext context;
  private final StatementGenerator statements;

  /** Whether the parser is reading the names of parameters. */
  boolean inParameters;

  SyntaxErrorChooser(TokenWindow tokens, GeneratorContext context, StatementGenerator statements) {
    this.tokens = tokens;
    this.context = context;
    this.statements = statements;
  }

  /** No alternative of {@code rule} starts with the current token. */
  CompileError noAlternative(int rule) {
    return switch (rule) {
      case RuleParser.RULE_forStatement -> tokens.errorNearToken("'=' or 'in' expected");
      case RuleParser.RULE_arguments -> tokens.errorNearToken("function arguments expected");
      case RuleParser.RULE_localStatement -> expected(TokenType.NAME);
      case RuleParser.RULE_parameters -> tokens.errorNearToken(BAD_PARAMETER);
      default -> unexpectedSymbol();
    };
  }

  /** {@code rule}, which began at {@code start}, needs a token of another type. */
  CompileError mismatch(int rule, LuaToken start, int wanted) {
    boolean isEmpty = start == tokens.previous;
    if (rule == RuleParser.RULE_localName && inParameters) {
      return tokens.errorNearToken(BAD_PARAMETER);
    }
    if (rule == RuleParser.RULE_functionBody) {
      if (wanted == TokenType.END) {
        return unclosed(wanted, TokenType.FUNCTION, statements.functionLine());
      }
      return isEmpty ? tokens.errorNearToken(BAD_PARAMETER) : expected(wanted);
    }
    if (isEmpty && (rule == RuleParser.RULE_arguments || wanted == TokenType.CLOSE_BRACE)) {
      return missingExpression();
    }
    boolean closes =
        wanted == TokenType.END
            || wanted == TokenType.UNTIL
            || wanted == TokenType.CLOSE_PAREN
            || wanted == TokenType.CLOSE_BRACE;
    return closes ? unclosed(wanted, start.type, start.line) : expected(wanted);
  }

  CompileError expected(int type) {
    return tokens.errorNearToken(quote(type) + " expected");
  }

  CompileError unexpectedSymbol() {
    return tokens.errorNearToken("unexpected symbol");
  }

  /** luac starts on an expression here, and may run out of levels before it sees the token. */
  CompileError missingExpression() {
    context.enterLevel();
    return unexpectedSymbol();
  }

  private CompileError unclosed(int closer, int opener, int line) {
    if (line == tokens.current.line) {
      return expected(closer);
    }
    return tokens.errorNearToken(
        quote(closer) + " expected (to close " + quote(opener) + " at line " + line + ")");
  }

  private static String quote(int type) {
    return "'" + ErrorWording.nameOf(type) + "'";
  }
}
