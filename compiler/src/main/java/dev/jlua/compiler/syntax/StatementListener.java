package dev.jlua.compiler.syntax;

import dev.jlua.compiler.codegen.ControlFlowGenerator;
import dev.jlua.compiler.codegen.GeneratorContext;
import dev.jlua.compiler.codegen.StatementGenerator;

/** Adds the rules for blocks, statements and functions to those for expressions. */
final class StatementListener extends ExpressionListener {
  private final StatementGenerator statements;
  private final ControlFlowGenerator control;
  private final SyntaxErrorChooser errors;
  private final boolean isExtended;

  // Each of these passes from one event to the very next event that asks for it.
  private boolean afterLastStatement;
  private boolean afterAssignment;
  private boolean afterMethodName;
  private int valueCount;
  private int forLine;

  /** The line of the function statement whose body comes next, or 0. */
  private int functionStatementLine;

  StatementListener(
      TokenWindow tokens,
      GeneratorContext context,
      StatementGenerator statements,
      SyntaxErrorChooser errors,
      int maxDepth) {
    super(tokens, context, maxDepth);
    this.statements = statements;
    this.control = new ControlFlowGenerator(context);
    this.errors = errors;
    this.isExtended = tokens.isExtended();
  }

  @Override
  void enterBlock() {
    descend();
    context.enterLevel();
    if (isExtended) {
      tokens.startExtendedStatement();
    }
  }

  @Override
  void exitBlock(LuaToken start) {
    if (!afterLastStatement && !atEndOfBlock()) {
      throw errors.unexpectedSymbol();
    }
    afterLastStatement = false;
    context.leaveLevel();
    ascend();
  }

  @Override
  void enterScopedBlock() {
    control.enterScope();
  }

  @Override
  void exitScopedBlock(LuaToken start) {
    control.leaveScope();
  }

  @Override
  void exitStatement(LuaToken start) {
    statements.endStatement();
    if (isExtended) {
      tokens.startExtendedStatement();
      // The condition of a repeat can see the body's locals.
      if (tokens.type != TokenType.EMPTY && tokens.type != TokenType.LABEL_MARK) {
        control.endLabels(atEndOfBlock() && tokens.type != TokenType.UNTIL);
      }
    }
  }

  @Override
  void exitGotoStatement(LuaToken start) {
    control.jump(name(), start.line);
  }

  @Override
  void exitLabelName(LuaToken start) {
    control.label(name(), start.line);
  }

  @Override
  void exitInnerBreak(LuaToken start) {
    control.breakLoop();
  }

  @Override
  void exitLastStatement(LuaToken start) {
    statements.endStatement();
    afterLastStatement = true;
  }

  @Override
  void enterReturnStatement() {
    beginList();
  }

  @Override
  void exitReturnStatement(LuaToken start) {
    int count = endList();
    if (count == 0 && !atEndOfBlock() && tokens.type != TokenType.SEMICOLON) {
      throw errors.missingExpression();
    }
    statements.returnValues(count);
  }

  @Override
  void exitBreakStatement(LuaToken start) {
    control.breakLoop();
  }

  @Override
  void enterExpressionStatement() {
    beginList();
  }

  @Override
  void enterAssignment() {
    if (statements.isCall()) {
      // The call is a whole statement, and none starts with a comma or an equals sign.
      throw errors.unexpectedSymbol();
    }
    statements.requireVariable();
  }

  @Override
  void exitFurtherTarget(LuaToken start) {
    statements.furtherTarget(listLength() - 1);
  }

  @Override
  void enterExpressionList() {
    beginList();
  }

  @Override
  void exitExpressionList(LuaToken start) {
    valueCount = endList();
  }

  @Override
  void exitAssignment(LuaToken start) {
    statements.assign(listLength() - valueCount, valueCount);
    afterAssignment = true;
  }

  @Override
  void exitExpressionStatement(LuaToken start) {
    endList();
    if (afterAssignment) {
      afterAssignment = false;
    } else if (statements.isCall()) {
      statements.endCall();
    } else {
      statements.requireVariable();
      throw errors.expected(TokenType.ASSIGN);
    }
  }

  @Override
  void enterLocalVariables() {
    beginList();
  }

  @Override
  void exitLocalName(LuaToken start) {
    statements.declareLocal(name());
  }

  @Override
  void exitLocalVariables(LuaToken start) {
    statements.endLocals(endList());
  }

  @Override
  void exitLocalFunctionName(LuaToken start) {
    statements.beginLocalFunction(name());
  }

  @Override
  void exitLocalFunction(LuaToken start) {
    statements.endLocalFunction();
  }

  @Override
  void enterBranches() {
    control.beginIf();
  }

  @Override
  void exitCondition(LuaToken start) {
    control.condition();
  }

  @Override
  void enterElseifBranch() {
    control.nextBranch();
  }

  @Override
  void enterElseBranch() {
    control.nextBranch();
  }

  @Override
  void exitBranches(LuaToken start) {
    control.endIf();
  }

  @Override
  void enterWhileLoop() {
    control.beginWhile();
  }

  @Override
  void exitWhileLoop(LuaToken start) {
    control.endWhileBody();
  }

  @Override
  void exitWhileStatement(LuaToken start) {
    control.endWhile();
  }

  @Override
  void enterRepeatStatement() {
    control.beginRepeat();
  }

  @Override
  void exitRepeatStatement(LuaToken start) {
    control.endRepeat();
  }

  @Override
  void enterForStatement() {
    forLine = tokens.current.line;
  }

  @Override
  void enterNumericFor() {
    control.beginNumericFor(name(), forLine);
  }

  @Override
  void exitForValue(LuaToken start) {
    control.forValue();
  }

  @Override
  void enterGenericFor() {
    control.beginGenericFor(name());
  }

  @Override
  void exitIterator(LuaToken start) {
    control.iterator(valueCount, start.line);
  }

  @Override
  void enterForBody() {
    control.endForHeader();
  }

  @Override
  void enterForBlock() {
    control.beginForBody();
  }

  @Override
  void exitForBlock(LuaToken start) {
    control.endForBody();
  }

  @Override
  void exitForStatement(LuaToken start) {
    control.endFor();
  }

  @Override
  void enterFunctionStatement() {
    functionStatementLine = tokens.current.line;
  }

  @Override
  void enterMethodName() {
    expressions.beginIndex();
  }

  @Override
  void exitMethodName(LuaToken start) {
    indexByName();
    afterMethodName = true;
  }

  @Override
  void exitFunctionStatement(LuaToken start) {
    statements.endFunctionStatement(start.line);
  }

  @Override
  void enterFunctionBody() {
    // A function statement starts at its keyword, any other function at its parameters.
    int line = functionStatementLine > 0 ? functionStatementLine : tokens.current.line;
    functionStatementLine = 0;
    statements.beginFunction(line, afterMethodName);
    afterMethodName = false;
  }

  @Override
  void enterNamedParameters() {
    errors.inParameters = true;
  }

  @Override
  void exitNamedParameters(LuaToken start) {
    errors.inParameters = false;
  }

  @Override
  void exitVarargParameter(LuaToken start) {
    statements.varargParameter();
  }

  @Override
  void exitParameters(LuaToken start) {
    statements.endParameters();
  }

  @Override
  void exitFunctionBody(LuaToken start) {
    statements.endFunction(tokens.previous.line);
  }

  private boolean atEndOfBlock() {
    int type = tokens.type;
    return type == TokenType.END
        || type == TokenType.ELSE
        || type == TokenType.ELSEIF
        || type == TokenType.UNTIL
        || type == TokenType.EOF;
  }
}
