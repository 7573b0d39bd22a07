package dev.jlua.compiler.syntax;

import dev.jlua.compiler.codegen.CompileError;
import dev.jlua.compiler.codegen.ConstructorGenerator;
import dev.jlua.compiler.codegen.ExpressionGenerator;
import dev.jlua.compiler.codegen.GeneratorContext;
import dev.jlua.compiler.codegen.Operator;
import dev.jlua.compiler.codegen.Symbol;
import java.util.Arrays;

/** Tells the code generator of the rules for expressions, as the parser enters and leaves them. */
abstract class ExpressionListener extends RuleListener {
  final TokenWindow tokens;
  final GeneratorContext context;
  final ExpressionGenerator expressions;
  private final ConstructorGenerator constructors;

  /** The height of the operand stack at the start of each list that is open. */
  private int[] listStarts = new int[16];

  private int openLists;
  private int depthLeft;

  ExpressionListener(TokenWindow tokens, GeneratorContext context, int maxDepth) {
    this.tokens = tokens;
    this.context = context;
    this.expressions = new ExpressionGenerator(context);
    this.constructors = new ConstructorGenerator(context);
    this.depthLeft = maxDepth;
  }

  /** A block or an expression begins. The parser recurses through no other rule. */
  final void descend() {
    if (--depthLeft < 0) {
      throw new SourceParser.TooDeep();
    }
  }

  final void ascend() {
    depthLeft++;
  }

  /** Starts to count expressions. */
  final void beginList() {
    if (openLists == listStarts.length) {
      listStarts = Arrays.copyOf(listStarts, openLists * 2);
    }
    listStarts[openLists++] = context.height();
  }

  /** Returns how many expressions the innermost open list has so far. */
  final int listLength() {
    return context.height() - listStarts[openLists - 1];
  }

  final int endList() {
    return context.height() - listStarts[--openLists];
  }

  /** Returns the name that was just read. */
  final Symbol name() {
    return tokens.previous.symbol();
  }

  /** Indexes the last expression with the name that was just read. */
  final void indexByName() {
    expressions.string(name());
    expressions.endIndex();
  }

  @Override
  void enterExpression() {
    descend();
    expressions.begin();
  }

  @Override
  void exitExpression(LuaToken start) {
    expressions.end();
    ascend();
  }

  @Override
  void enterFurtherExpression() {
    expressions.pushValue();
  }

  @Override
  void exitUnaryOperator(LuaToken start) {
    expressions.unaryOperator(
        switch (tokens.previous.type) {
          case TokenType.NOT -> Operator.NOT;
          case TokenType.MINUS -> Operator.NEGATE;
          case TokenType.HASH -> Operator.LENGTH;
          default -> throw withoutCode();
        });
  }

  @Override
  void enterBinaryOperator() {
    expressions.beforeBinaryOperator(binaryOperator(tokens.type));
  }

  @Override
  void exitBinaryOperator(LuaToken start) {
    expressions.afterBinaryOperator(binaryOperator(tokens.previous.type));
  }

  @Override
  void enterLiteral() {
    LuaToken token = tokens.current;
    switch (token.type) {
      case TokenType.STRING -> expressions.string(token.symbol());
      case TokenType.NUMBER -> expressions.number(token.number(), token.line);
      case TokenType.NIL -> expressions.nil();
      case TokenType.ELLIPSIS -> expressions.vararg();
      case TokenType.TRUE, TokenType.FALSE -> expressions.bool(token.type == TokenType.TRUE);
      default -> throw withoutCode();
    }
  }

  @Override
  void exitVariable(LuaToken start) {
    expressions.variable(name());
  }

  @Override
  void exitParenthesized(LuaToken start) {
    expressions.parenthesized();
  }

  @Override
  void enterMember() {
    expressions.beginIndex();
  }

  @Override
  void exitMember(LuaToken start) {
    indexByName();
  }

  @Override
  void enterIndex() {
    expressions.beginIndex();
  }

  @Override
  void exitKey(LuaToken start) {
    expressions.endKey();
  }

  @Override
  void exitIndex(LuaToken start) {
    expressions.endIndex();
  }

  @Override
  void enterCall() {
    expressions.pushValue();
  }

  @Override
  void exitMethodSelector(LuaToken start) {
    expressions.selectMethod(name());
  }

  @Override
  void enterArguments() {
    LuaToken first = tokens.current;
    if (first.type == TokenType.OPEN_PAREN && first.line != tokens.lastLine()) {
      throw tokens.errorNearToken("ambiguous syntax (function call x new statement)");
    }
    beginList();
  }

  @Override
  void exitArgumentList(LuaToken start) {
    expressions.endArgumentList();
  }

  @Override
  void enterStringArgument() {
    expressions.string(tokens.current.symbol());
  }

  @Override
  void exitArguments(LuaToken start) {
    expressions.call(endList(), start.line);
  }

  @Override
  void enterTableConstructor() {
    constructors.begin();
  }

  @Override
  void enterField() {
    constructors.beginField();
  }

  @Override
  void exitListField(LuaToken start) {
    constructors.endListField();
  }

  @Override
  void exitFieldName(LuaToken start) {
    expressions.string(name());
  }

  @Override
  void enterFieldValue() {
    constructors.beginFieldValue();
  }

  @Override
  void exitFieldValue(LuaToken start) {
    constructors.endFieldValue();
  }

  @Override
  void exitTableConstructor(LuaToken start) {
    constructors.end();
  }

  private Operator binaryOperator(int type) {
    return switch (type) {
      case TokenType.OR -> Operator.OR;
      case TokenType.AND -> Operator.AND;
      case TokenType.LESS -> Operator.LESS;
      case TokenType.GREATER -> Operator.GREATER;
      case TokenType.LESS_EQUAL -> Operator.LESS_EQUAL;
      case TokenType.GREATER_EQUAL -> Operator.GREATER_EQUAL;
      case TokenType.NOT_EQUAL -> Operator.NOT_EQUAL;
      case TokenType.EQUAL -> Operator.EQUAL;
      case TokenType.CONCAT -> Operator.CONCAT;
      case TokenType.PLUS -> Operator.ADD;
      case TokenType.MINUS -> Operator.SUBTRACT;
      case TokenType.STAR -> Operator.MULTIPLY;
      case TokenType.SLASH -> Operator.DIVIDE;
      case TokenType.PERCENT -> Operator.MODULO;
      case TokenType.CARET -> Operator.POWER;
      default -> throw withoutCode();
    };
  }

  /** The grammar allows an operator or a literal that this class does not know. */
  private CompileError withoutCode() {
    return tokens.errorNearToken("the compiler has no code for what the grammar allows");
  }
}
