package dev.jlua.compiler.syntax;

import dev.jlua.compiler.codegen.Compilation;
import dev.jlua.compiler.codegen.CompileError;
import dev.jlua.grammar.LuaParser;
import org.antlr.v4.runtime.ParserRuleContext;

/**
 * Chooses luac's message for a token that the grammar does not allow.
 *
 * <p>Where a part is optional, ANTLR skips it unless the token can start it, while luac reads it
 * unless the token can follow it. So luac often complains of the part where ANTLR misses what comes
 * after.
 */
final class SyntaxErrors {
  private static final String BAD_PARAMETER = "<name> or '...' expected";

  private final Tokens tokens;
  private final Compilation compilation;

  SyntaxErrors(Tokens tokens, Compilation compilation) {
    this.tokens = tokens;
    this.compilation = compilation;
  }

  /** No alternative of {@code rule} starts with the current token. */
  CompileError noAlternative(ParserRuleContext rule) {
    return switch (rule.getRuleIndex()) {
      case LuaParser.RULE_forStatement -> tokens.errorNearToken("'=' or 'in' expected");
      case LuaParser.RULE_arguments -> tokens.errorNearToken("function arguments expected");
      case LuaParser.RULE_localStatement -> expected(LuaParser.NAME);
      case LuaParser.RULE_parameters -> tokens.errorNearToken(BAD_PARAMETER);
      default -> unexpectedSymbol();
    };
  }

  /** {@code rule} needs a token of another type; {@code functionLine} is the open function's. */
  CompileError mismatch(ParserRuleContext rule, int wanted, int functionLine) {
    int index = rule.getRuleIndex();
    boolean isEmpty = rule.start == tokens.previous();
    if (index == LuaParser.RULE_localName
        && rule.parent.getRuleIndex() == LuaParser.RULE_namedParameters) {
      return tokens.errorNearToken(BAD_PARAMETER);
    }
    if (index == LuaParser.RULE_functionBody) {
      if (wanted == LuaParser.END) {
        return unclosed(wanted, LuaParser.FUNCTION, functionLine);
      }
      return isEmpty ? tokens.errorNearToken(BAD_PARAMETER) : expected(wanted);
    }
    if (isEmpty && (index == LuaParser.RULE_arguments || wanted == LuaParser.CLOSE_BRACE)) {
      return missingExpression();
    }
    boolean closes =
        wanted == LuaParser.END
            || wanted == LuaParser.UNTIL
            || wanted == LuaParser.CLOSE_PAREN
            || wanted == LuaParser.CLOSE_BRACE;
    return closes ? unclosed(wanted, rule.start.getType(), rule.start.getLine()) : expected(wanted);
  }

  CompileError expected(int type) {
    return tokens.errorNearToken(quote(type) + " expected");
  }

  CompileError unexpectedSymbol() {
    return tokens.errorNearToken("unexpected symbol");
  }

  /** luac starts on an expression here, and may run out of levels before it sees the token. */
  CompileError missingExpression() {
    compilation.enterLevel();
    return unexpectedSymbol();
  }

  private CompileError unclosed(int closer, int opener, int line) {
    if (line == tokens.current().line) {
      return expected(closer);
    }
    return tokens.errorNearToken(
        quote(closer) + " expected (to close " + quote(opener) + " at line " + line + ")");
  }

  private static String quote(int type) {
    return "'" + Messages.nameOf(type) + "'";
  }
}
