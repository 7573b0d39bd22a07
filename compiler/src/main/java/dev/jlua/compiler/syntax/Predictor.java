package dev.jlua.compiler.syntax;

import dev.jlua.grammar.LuaParser;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.TokenStream;
import org.antlr.v4.runtime.atn.ParserATNSimulator;
import org.antlr.v4.runtime.dfa.DFA;

/**
 * Makes the four decisions of the grammar that one token does not settle.
 *
 * <p>ANTLR's adaptive prediction reaches the same answers on valid source, but it is slow until it
 * has warmed up, shares its cache between threads, and on invalid source reads further than luac.
 */
final class Predictor extends ParserATNSimulator {
  /** The first alternative; in a loop, "go round again". */
  private static final int FIRST = 1;

  private static final int SECOND = 2;

  private final SourceParser source;

  Predictor(SourceParser source) {
    super(source, source.getATN(), new DFA[0], null);
    this.source = source;
  }

  @Override
  public int adaptivePredict(TokenStream tokens, int decision, ParserRuleContext context) {
    int next = tokens.LA(1);
    boolean first =
        switch (context.getRuleIndex()) {
          case LuaParser.RULE_suffixedExpression -> startsSuffix(next);
          case LuaParser.RULE_field ->
              next == LuaParser.OPEN_BRACKET
                  || (next == LuaParser.NAME && source.lookPastCurrent() == LuaParser.ASSIGN);
          case LuaParser.RULE_fields ->
              (next == LuaParser.COMMA || next == LuaParser.SEMICOLON)
                  && source.lookPastCurrent() != LuaParser.CLOSE_BRACE;
          case LuaParser.RULE_namedParameters ->
              next == LuaParser.COMMA && source.lookPastCurrent() != LuaParser.ELLIPSIS;
          default -> throw new AssertionError("the grammar has a new decision: " + decision);
        };
    return first ? FIRST : SECOND;
  }

  private static boolean startsSuffix(int type) {
    return type == LuaParser.DOT
        || type == LuaParser.OPEN_PAREN
        || type == LuaParser.OPEN_BRACKET
        || type == LuaParser.COLON
        || type == LuaParser.STRING
        || type == LuaParser.OPEN_BRACE;
  }
}
