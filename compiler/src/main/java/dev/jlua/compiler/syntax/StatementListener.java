package dev.jlua.compiler.syntax;

import dev.jlua.compiler.codegen.Compilation;
import dev.jlua.compiler.codegen.ControlFlow;
import dev.jlua.compiler.codegen.Statements;
import dev.jlua.grammar.LuaParser;
import dev.jlua.grammar.LuaParser.AssignmentContext;
import dev.jlua.grammar.LuaParser.BlockContext;
import dev.jlua.grammar.LuaParser.BranchesContext;
import dev.jlua.grammar.LuaParser.BreakStatementContext;
import dev.jlua.grammar.LuaParser.ConditionContext;
import dev.jlua.grammar.LuaParser.ElseBranchContext;
import dev.jlua.grammar.LuaParser.ElseifBranchContext;
import dev.jlua.grammar.LuaParser.ExpressionListContext;
import dev.jlua.grammar.LuaParser.ExpressionStatementContext;
import dev.jlua.grammar.LuaParser.ForBlockContext;
import dev.jlua.grammar.LuaParser.ForBodyContext;
import dev.jlua.grammar.LuaParser.ForStatementContext;
import dev.jlua.grammar.LuaParser.ForValueContext;
import dev.jlua.grammar.LuaParser.FunctionBodyContext;
import dev.jlua.grammar.LuaParser.FunctionStatementContext;
import dev.jlua.grammar.LuaParser.FurtherTargetContext;
import dev.jlua.grammar.LuaParser.GenericForContext;
import dev.jlua.grammar.LuaParser.IteratorContext;
import dev.jlua.grammar.LuaParser.LastStatementContext;
import dev.jlua.grammar.LuaParser.LocalFunctionContext;
import dev.jlua.grammar.LuaParser.LocalFunctionNameContext;
import dev.jlua.grammar.LuaParser.LocalNameContext;
import dev.jlua.grammar.LuaParser.LocalVariablesContext;
import dev.jlua.grammar.LuaParser.MethodNameContext;
import dev.jlua.grammar.LuaParser.NumericForContext;
import dev.jlua.grammar.LuaParser.ParametersContext;
import dev.jlua.grammar.LuaParser.RepeatStatementContext;
import dev.jlua.grammar.LuaParser.ReturnStatementContext;
import dev.jlua.grammar.LuaParser.ScopedBlockContext;
import dev.jlua.grammar.LuaParser.StatementContext;
import dev.jlua.grammar.LuaParser.VarargParameterContext;
import dev.jlua.grammar.LuaParser.WhileLoopContext;
import dev.jlua.grammar.LuaParser.WhileStatementContext;

/** Adds the rules for blocks, statements and functions to those for expressions. */
final class StatementListener extends ExpressionListener {
  private final Statements statements;
  private final ControlFlow control;
  private final SyntaxErrors errors;

  // Each of these passes from the end of one rule to the very next event that asks for it.
  private boolean afterLastStatement;
  private boolean afterAssignment;
  private boolean afterMethodName;
  private int valueCount;

  StatementListener(Tokens tokens, Compilation compilation, SyntaxErrors errors) {
    super(tokens, compilation);
    this.statements = new Statements(compilation);
    this.control = new ControlFlow(compilation);
    this.errors = errors;
  }

  int functionLine() {
    return statements.functionLine();
  }

  @Override
  public void enterBlock(BlockContext rule) {
    compilation.enterLevel();
  }

  @Override
  public void exitBlock(BlockContext rule) {
    if (!afterLastStatement && !atEndOfBlock()) {
      throw errors.unexpectedSymbol();
    }
    afterLastStatement = false;
    compilation.leaveLevel();
  }

  @Override
  public void enterScopedBlock(ScopedBlockContext rule) {
    control.enterScope();
  }

  @Override
  public void exitScopedBlock(ScopedBlockContext rule) {
    control.leaveScope();
  }

  @Override
  public void exitStatement(StatementContext rule) {
    statements.endStatement();
  }

  @Override
  public void exitLastStatement(LastStatementContext rule) {
    statements.endStatement();
    afterLastStatement = true;
  }

  @Override
  public void enterReturnStatement(ReturnStatementContext rule) {
    beginList();
  }

  @Override
  public void exitReturnStatement(ReturnStatementContext rule) {
    int count = endList();
    if (count == 0 && !atEndOfBlock() && tokens.current().type != LuaParser.SEMICOLON) {
      throw errors.missingExpression();
    }
    statements.returnValues(count);
  }

  @Override
  public void exitBreakStatement(BreakStatementContext rule) {
    control.breakLoop();
  }

  @Override
  public void enterExpressionStatement(ExpressionStatementContext rule) {
    beginList();
  }

  @Override
  public void enterAssignment(AssignmentContext rule) {
    if (statements.isCall()) {
      // The call is a whole statement, and none starts with a comma or an equals sign.
      throw errors.unexpectedSymbol();
    }
    statements.requireVariable();
  }

  @Override
  public void exitFurtherTarget(FurtherTargetContext rule) {
    statements.furtherTarget(listLength() - 1);
  }

  @Override
  public void enterExpressionList(ExpressionListContext rule) {
    beginList();
  }

  @Override
  public void exitExpressionList(ExpressionListContext rule) {
    valueCount = endList();
  }

  @Override
  public void exitAssignment(AssignmentContext rule) {
    statements.assign(listLength() - valueCount, valueCount);
    afterAssignment = true;
  }

  @Override
  public void exitExpressionStatement(ExpressionStatementContext rule) {
    endList();
    if (afterAssignment) {
      afterAssignment = false;
    } else if (statements.isCall()) {
      statements.endCall();
    } else {
      statements.requireVariable();
      throw errors.expected(LuaParser.ASSIGN);
    }
  }

  @Override
  public void enterLocalVariables(LocalVariablesContext rule) {
    beginList();
  }

  @Override
  public void exitLocalName(LocalNameContext rule) {
    statements.declareLocal(name());
  }

  @Override
  public void exitLocalVariables(LocalVariablesContext rule) {
    statements.endLocals(endList());
  }

  @Override
  public void exitLocalFunctionName(LocalFunctionNameContext rule) {
    statements.beginLocalFunction(name());
  }

  @Override
  public void exitLocalFunction(LocalFunctionContext rule) {
    statements.endLocalFunction();
  }

  @Override
  public void enterBranches(BranchesContext rule) {
    control.beginIf();
  }

  @Override
  public void exitCondition(ConditionContext rule) {
    control.condition();
  }

  @Override
  public void enterElseifBranch(ElseifBranchContext rule) {
    control.nextBranch();
  }

  @Override
  public void enterElseBranch(ElseBranchContext rule) {
    control.nextBranch();
  }

  @Override
  public void exitBranches(BranchesContext rule) {
    control.endIf();
  }

  @Override
  public void enterWhileLoop(WhileLoopContext rule) {
    control.beginWhile();
  }

  @Override
  public void exitWhileLoop(WhileLoopContext rule) {
    control.endWhileBody();
  }

  @Override
  public void exitWhileStatement(WhileStatementContext rule) {
    control.endWhile();
  }

  @Override
  public void enterRepeatStatement(RepeatStatementContext rule) {
    control.beginRepeat();
  }

  @Override
  public void exitRepeatStatement(RepeatStatementContext rule) {
    control.endRepeat();
  }

  @Override
  public void enterNumericFor(NumericForContext rule) {
    control.beginNumericFor(name(), rule.getParent().start.getLine());
  }

  @Override
  public void exitForValue(ForValueContext rule) {
    control.forValue();
  }

  @Override
  public void enterGenericFor(GenericForContext rule) {
    control.beginGenericFor(name());
  }

  @Override
  public void exitIterator(IteratorContext rule) {
    control.iterator(valueCount, rule.start.getLine());
  }

  @Override
  public void enterForBody(ForBodyContext rule) {
    control.endForHeader();
  }

  @Override
  public void enterForBlock(ForBlockContext rule) {
    control.beginForBody();
  }

  @Override
  public void exitForBlock(ForBlockContext rule) {
    control.endForBody();
  }

  @Override
  public void exitForStatement(ForStatementContext rule) {
    control.endFor();
  }

  @Override
  public void enterMethodName(MethodNameContext rule) {
    expressions.beginIndex();
  }

  @Override
  public void exitMethodName(MethodNameContext rule) {
    indexByName();
    afterMethodName = true;
  }

  @Override
  public void exitFunctionStatement(FunctionStatementContext rule) {
    statements.endFunctionStatement(rule.start.getLine());
  }

  @Override
  public void enterFunctionBody(FunctionBodyContext rule) {
    // A function statement starts at its keyword, any other function at its parameters.
    boolean isStatement = rule.getParent() instanceof FunctionStatementContext;
    int line = (isStatement ? rule.getParent() : rule).start.getLine();
    statements.beginFunction(line, afterMethodName);
    afterMethodName = false;
  }

  @Override
  public void exitVarargParameter(VarargParameterContext rule) {
    statements.varargParameter();
  }

  @Override
  public void exitParameters(ParametersContext rule) {
    statements.endParameters();
  }

  @Override
  public void exitFunctionBody(FunctionBodyContext rule) {
    statements.endFunction(tokens.previous().line);
  }

  private boolean atEndOfBlock() {
    int type = tokens.current().type;
    return type == LuaParser.END
        || type == LuaParser.ELSE
        || type == LuaParser.ELSEIF
        || type == LuaParser.UNTIL
        || type == LuaParser.EOF;
  }
}
