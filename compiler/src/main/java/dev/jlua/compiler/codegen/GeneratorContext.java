package dev.jlua.compiler.codegen;

import dev.jlua.chunk.NumberType;
import dev.jlua.chunk.Prototype;
import dev.jlua.chunk.source.SourceCompiler;
import java.util.Arrays;

/**
 * The state that the generators share: the innermost open function, the depth of nesting, and a
 * stack of operands. Each expression that has been read leaves one operand on that stack, and
 * whatever contains the expression takes it off.
 */
public final class GeneratorContext {
  final byte[] chunkName;
  final SourceCursor cursor;
  final SymbolTable symbols;
  final MemoryBudget budget;
  final ConstantFolder folder;
  FunctionBuilder function;

  private Operand[] operands = new Operand[16];
  private int operandCount;
  private int nesting;

  /** Opens the main function. */
  public GeneratorContext(
      byte[] chunkName,
      SourceCursor cursor,
      SymbolTable symbols,
      MemoryBudget budget,
      NumberType numberType,
      int nestingUsed) {
    this.chunkName = chunkName;
    this.cursor = cursor;
    this.symbols = symbols;
    this.budget = budget;
    this.folder = new ConstantFolder(numberType, cursor);
    this.nesting = nestingUsed;
    this.function = new FunctionBuilder(this, null, 0);
    function.varargFlags = Prototype.IS_VARARG;
  }

  /** Closes the main function and returns it. */
  public Prototype finish() {
    return function.finish(0);
  }

  /** A block, an expression or an operator's operand begins. */
  public void enterLevel() {
    if (nesting >= SourceCompiler.MAX_NESTING) {
      throw cursor.error("chunk has too many syntax levels");
    }
    nesting++;
  }

  public void leaveLevel() {
    nesting--;
  }

  int levelsLeft() {
    return SourceCompiler.MAX_NESTING - nesting;
  }

  CompileError limitError(int lineDefined, int limit, String what) {
    String function = lineDefined == 0 ? "main function" : "function at line " + lineDefined;
    return cursor.error(function + " has more than " + limit + " " + what);
  }

  void push(Operand operand) {
    if (operandCount == operands.length) {
      operands = Arrays.copyOf(operands, operandCount * 2);
    }
    operands[operandCount++] = operand;
  }

  Operand pop() {
    return operands[--operandCount];
  }

  Operand top() {
    return operands[operandCount - 1];
  }

  /** Returns the operand that has {@code depth} others above it. */
  Operand peek(int depth) {
    return operands[operandCount - 1 - depth];
  }

  void drop(int count) {
    operandCount -= count;
  }

  /** Returns the height of the operand stack; the length of a list is a difference of two. */
  public int height() {
    return operandCount;
  }
}
