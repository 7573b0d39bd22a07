package dev.jlua.compiler.codegen;

import dev.jlua.chunk.Constant;
import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.chunk.Prototype;
import dev.jlua.chunk.SourceCompiler;
import dev.jlua.compiler.codegen.Operand.Kind;

/** Generates expressions from their parts, which it is given in source order. */
public final class Expressions {
  private final Compilation compilation;

  /** The operators that wait for their right operand. Each one is a level of nesting. */
  private final Operator[] waiting = new Operator[SourceCompiler.MAX_NESTING];

  private int waitingCount;

  public Expressions(Compilation compilation) {
    this.compilation = compilation;
  }

  public void begin() {
    await(Operator.START);
  }

  public void end() {
    applyWhileTighterThan(0);
    waitingCount--;
    compilation.leaveLevel();
  }

  public void unaryOperator(Operator operator) {
    await(operator);
  }

  /** A binary operator comes next, so its left operand is complete. */
  public void beforeBinaryOperator(Operator operator) {
    applyWhileTighterThan(operator.left - 1);
  }

  public void afterBinaryOperator(Operator operator) {
    compilation.function.operations.prepareLeft(operator, compilation.top());
    await(operator);
  }

  private void await(Operator operator) {
    compilation.enterLevel();
    waiting[waitingCount++] = operator;
  }

  private void applyWhileTighterThan(int precedence) {
    while (waiting[waitingCount - 1].right > precedence) {
      Operator operator = waiting[--waitingCount];
      Operations operations = compilation.function.operations;
      compilation.leaveLevel();
      if (operator.isUnary()) {
        operations.unary(operator, compilation.top());
      } else {
        Operand right = compilation.pop();
        compilation.push(operations.binary(operator, compilation.pop(), right));
      }
    }
  }

  public void nil() {
    compilation.push(new Operand(Kind.NIL, 0));
  }

  public void bool(boolean value) {
    compilation.push(new Operand(value ? Kind.TRUE : Kind.FALSE, 0));
  }

  public void number(Constant number, int line) {
    compilation.push(Operand.numeral(number, line));
  }

  public void string(Symbol text) {
    compilation.push(stringOperand(text));
  }

  public void vararg() {
    FunctionBuilder function = compilation.function;
    if (function.varargFlags == 0) {
      throw compilation.cursor.errorNearToken("cannot use '...' outside a vararg function");
    }
    function.varargFlags &= ~Prototype.NEEDS_ARG;
    compilation.push(new Operand(Kind.VARARG, function.code.emit(Opcode.OP_VARARG, 0, 1, 0)));
  }

  public void variable(Symbol name) {
    compilation.push(compilation.function.variable(name));
  }

  /** Parentheses make one value of many, and a value of a variable. */
  public void parenthesized() {
    compilation.function.values.read(compilation.top());
  }

  /** The last expression is a table that is about to be indexed. */
  public void beginIndex() {
    compilation.function.values.toRegister(compilation.top());
  }

  /** The expression between brackets has ended. */
  public void endKey() {
    compilation.function.values.settle(compilation.top());
  }

  public void endIndex() {
    int key = compilation.function.values.toRegisterOrConstant(compilation.pop());
    Operand table = compilation.top();
    table.kind = Kind.FIELD;
    table.key = key;
  }

  /** Puts the last expression in the next register: it is a callee, or not the last of a list. */
  public void pushValue() {
    compilation.function.values.push(compilation.top());
  }

  public void selectMethod(Symbol name) {
    FunctionBuilder function = compilation.function;
    Operand key = stringOperand(name);
    Operand receiver = compilation.top();
    int object = function.values.toRegister(receiver);
    function.registers.release(receiver);
    int base = function.registers.take(2);
    function.code.emit(Opcode.OP_SELF, base, object, function.values.toRegisterOrConstant(key));
    function.registers.release(key);
    receiver.become(Kind.REGISTER, base);
  }

  /** A last argument that is a call or {@code ...} passes all its values. */
  public void endArgumentList() {
    if (compilation.top().hasManyValues()) {
      compilation.function.values.setResultCount(compilation.top(), Values.ALL);
    }
  }

  /** Calls with the last {@code argumentCount} expressions, which start on {@code line}. */
  public void call(int argumentCount, int line) {
    FunctionBuilder function = compilation.function;
    boolean open = argumentCount > 0 && compilation.top().hasManyValues();
    if (argumentCount > 0 && !open) {
      pushValue();
    }
    compilation.drop(argumentCount);
    Operand callee = compilation.top();
    int base = callee.index;
    int size = open ? 0 : function.registers.firstFree - base;
    callee.become(Kind.CALL, function.code.emit(Instruction.abc(Opcode.OP_CALL, base, size, 2)));
    function.code.setLineOfLast(line);
    function.registers.firstFree = base + 1;
  }

  private Operand stringOperand(Symbol text) {
    return new Operand(Kind.CONSTANT, compilation.function.constants.string(text));
  }
}
