package dev.jlua.compiler.syntax;

import dev.jlua.compiler.codegen.Compilation;
import dev.jlua.compiler.codegen.Expressions;
import dev.jlua.compiler.codegen.Operator;
import dev.jlua.compiler.codegen.Symbol;
import dev.jlua.compiler.codegen.Tables;
import dev.jlua.grammar.LuaParser;
import dev.jlua.grammar.LuaParser.ArgumentListContext;
import dev.jlua.grammar.LuaParser.ArgumentsContext;
import dev.jlua.grammar.LuaParser.BinaryOperatorContext;
import dev.jlua.grammar.LuaParser.CallContext;
import dev.jlua.grammar.LuaParser.ExpressionContext;
import dev.jlua.grammar.LuaParser.FieldContext;
import dev.jlua.grammar.LuaParser.FieldNameContext;
import dev.jlua.grammar.LuaParser.FieldValueContext;
import dev.jlua.grammar.LuaParser.FurtherExpressionContext;
import dev.jlua.grammar.LuaParser.IndexContext;
import dev.jlua.grammar.LuaParser.KeyContext;
import dev.jlua.grammar.LuaParser.ListFieldContext;
import dev.jlua.grammar.LuaParser.LiteralContext;
import dev.jlua.grammar.LuaParser.MemberContext;
import dev.jlua.grammar.LuaParser.MethodSelectorContext;
import dev.jlua.grammar.LuaParser.ParenthesizedContext;
import dev.jlua.grammar.LuaParser.StringArgumentContext;
import dev.jlua.grammar.LuaParser.TableConstructorContext;
import dev.jlua.grammar.LuaParser.UnaryOperatorContext;
import dev.jlua.grammar.LuaParser.VariableContext;
import dev.jlua.grammar.LuaParserBaseListener;
import java.util.Arrays;

/** Tells the code generator of the rules for expressions, as the parser enters and leaves them. */
class ExpressionListener extends LuaParserBaseListener {
  final Tokens tokens;
  final Compilation compilation;
  final Expressions expressions;
  private final Tables tables;

  /** The height of the operand stack at the start of each list that is open. */
  private int[] listStarts = new int[16];

  private int openLists;

  ExpressionListener(Tokens tokens, Compilation compilation) {
    this.tokens = tokens;
    this.compilation = compilation;
    this.expressions = new Expressions(compilation);
    this.tables = new Tables(compilation);
  }

  /** Starts to count expressions. */
  final void beginList() {
    if (openLists == listStarts.length) {
      listStarts = Arrays.copyOf(listStarts, openLists * 2);
    }
    listStarts[openLists++] = compilation.height();
  }

  /** Returns how many expressions the innermost open list has so far. */
  final int listLength() {
    return compilation.height() - listStarts[openLists - 1];
  }

  final int endList() {
    return compilation.height() - listStarts[--openLists];
  }

  /** Returns the name that was just read. */
  final Symbol name() {
    return tokens.previous().symbol();
  }

  /** Indexes the last expression with the name that was just read. */
  final void indexByName() {
    expressions.string(name());
    expressions.endIndex();
  }

  @Override
  public void enterExpression(ExpressionContext rule) {
    expressions.begin();
  }

  @Override
  public void exitExpression(ExpressionContext rule) {
    expressions.end();
  }

  @Override
  public void enterFurtherExpression(FurtherExpressionContext rule) {
    expressions.pushValue();
  }

  @Override
  public void exitUnaryOperator(UnaryOperatorContext rule) {
    expressions.unaryOperator(
        switch (tokens.previous().type) {
          case LuaParser.NOT -> Operator.NOT;
          case LuaParser.MINUS -> Operator.NEGATE;
          default -> Operator.LENGTH;
        });
  }

  @Override
  public void enterBinaryOperator(BinaryOperatorContext rule) {
    expressions.beforeBinaryOperator(binaryOperator(tokens.current().type));
  }

  @Override
  public void exitBinaryOperator(BinaryOperatorContext rule) {
    expressions.afterBinaryOperator(binaryOperator(tokens.previous().type));
  }

  @Override
  public void enterLiteral(LiteralContext rule) {
    LuaToken token = tokens.current();
    switch (token.type) {
      case LuaParser.STRING -> expressions.string(token.symbol());
      case LuaParser.NUMBER -> expressions.number(token.number(), token.line);
      case LuaParser.NIL -> expressions.nil();
      case LuaParser.ELLIPSIS -> expressions.vararg();
      default -> expressions.bool(token.type == LuaParser.TRUE);
    }
  }

  @Override
  public void exitVariable(VariableContext rule) {
    expressions.variable(name());
  }

  @Override
  public void exitParenthesized(ParenthesizedContext rule) {
    expressions.parenthesized();
  }

  @Override
  public void enterMember(MemberContext rule) {
    expressions.beginIndex();
  }

  @Override
  public void exitMember(MemberContext rule) {
    indexByName();
  }

  @Override
  public void enterIndex(IndexContext rule) {
    expressions.beginIndex();
  }

  @Override
  public void exitKey(KeyContext rule) {
    expressions.endKey();
  }

  @Override
  public void exitIndex(IndexContext rule) {
    expressions.endIndex();
  }

  @Override
  public void enterCall(CallContext rule) {
    expressions.pushValue();
  }

  @Override
  public void exitMethodSelector(MethodSelectorContext rule) {
    expressions.selectMethod(name());
  }

  @Override
  public void enterArguments(ArgumentsContext rule) {
    LuaToken first = tokens.current();
    if (first.type == LuaParser.OPEN_PAREN && first.line != tokens.lastLine()) {
      throw tokens.errorNearToken("ambiguous syntax (function call x new statement)");
    }
    beginList();
  }

  @Override
  public void exitArgumentList(ArgumentListContext rule) {
    expressions.endArgumentList();
  }

  @Override
  public void enterStringArgument(StringArgumentContext rule) {
    expressions.string(tokens.current().symbol());
  }

  @Override
  public void exitArguments(ArgumentsContext rule) {
    expressions.call(endList(), rule.start.getLine());
  }

  @Override
  public void enterTableConstructor(TableConstructorContext rule) {
    tables.begin();
  }

  @Override
  public void enterField(FieldContext rule) {
    tables.beginField();
  }

  @Override
  public void exitListField(ListFieldContext rule) {
    tables.endListField();
  }

  @Override
  public void exitFieldName(FieldNameContext rule) {
    expressions.string(name());
  }

  @Override
  public void enterFieldValue(FieldValueContext rule) {
    tables.beginFieldValue();
  }

  @Override
  public void exitFieldValue(FieldValueContext rule) {
    tables.endFieldValue();
  }

  @Override
  public void exitTableConstructor(TableConstructorContext rule) {
    tables.end();
  }

  private static Operator binaryOperator(int type) {
    return switch (type) {
      case LuaParser.OR -> Operator.OR;
      case LuaParser.AND -> Operator.AND;
      case LuaParser.LESS -> Operator.LESS;
      case LuaParser.GREATER -> Operator.GREATER;
      case LuaParser.LESS_EQUAL -> Operator.LESS_EQUAL;
      case LuaParser.GREATER_EQUAL -> Operator.GREATER_EQUAL;
      case LuaParser.NOT_EQUAL -> Operator.NOT_EQUAL;
      case LuaParser.EQUAL -> Operator.EQUAL;
      case LuaParser.CONCAT -> Operator.CONCAT;
      case LuaParser.PLUS -> Operator.ADD;
      case LuaParser.MINUS -> Operator.SUBTRACT;
      case LuaParser.STAR -> Operator.MULTIPLY;
      case LuaParser.SLASH -> Operator.DIVIDE;
      case LuaParser.PERCENT -> Operator.MODULO;
      default -> Operator.POWER;
    };
  }
}
