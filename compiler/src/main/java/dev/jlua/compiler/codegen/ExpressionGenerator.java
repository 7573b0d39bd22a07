package dev.jlua.compiler.codegen;

import dev.jlua.chunk.Constant;
import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.chunk.Prototype;
import dev.jlua.compiler.codegen.Operand.Kind;
import java.util.Arrays;

/** Generates expressions from their parts, which it is given in source order. */
public final class ExpressionGenerator {
  private final GeneratorContext context;

  /** The operators that wait for their right operand. Each one is a level of nesting. */
  private Operator[] waiting = new Operator[8];

  private int waitingCount;

  public ExpressionGenerator(GeneratorContext context) {
    this.context = context;
  }

  public void begin() {
    await(Operator.START);
  }

  public void end() {
    applyWhileTighterThan(0);
    waitingCount--;
    context.leaveLevel();
  }

  public void unaryOperator(Operator operator) {
    await(operator);
  }

  /** A binary operator comes next, so its left operand is complete. */
  public void beforeBinaryOperator(Operator operator) {
    applyWhileTighterThan(operator.left - 1);
  }

  public void afterBinaryOperator(Operator operator) {
    context.function.operators.prepareLeft(operator, context.top());
    await(operator);
  }

  private void await(Operator operator) {
    context.enterLevel();
    if (waitingCount == waiting.length) {
      waiting = Arrays.copyOf(waiting, 2 * waitingCount);
    }
    waiting[waitingCount++] = operator;
  }

  private void applyWhileTighterThan(int precedence) {
    while (waiting[waitingCount - 1].right > precedence) {
      Operator operator = waiting[--waitingCount];
      OperatorEmitter operators = context.function.operators;
      context.leaveLevel();
      if (operator.isUnary()) {
        operators.unary(operator, context.top());
      } else {
        Operand right = context.pop();
        context.push(operators.binary(operator, context.pop(), right));
      }
    }
  }

  public void nil() {
    context.push(new Operand(Kind.NIL, 0));
  }

  public void bool(boolean value) {
    context.push(new Operand(value ? Kind.TRUE : Kind.FALSE, 0));
  }

  public void number(Constant number, int line) {
    context.push(Operand.numeral(number, line));
  }

  public void string(Symbol text) {
    context.push(stringOperand(text));
  }

  public void vararg() {
    FunctionBuilder function = context.function;
    if (function.varargFlags == 0) {
      throw context.cursor.errorNearToken("cannot use '...' outside a vararg function");
    }
    function.varargFlags &= ~Prototype.NEEDS_ARG;
    context.push(new Operand(Kind.VARARG, function.code.emit(Opcode.OP_VARARG, 0, 1, 0)));
  }

  public void variable(Symbol name) {
    context.push(context.function.variable(name));
  }

  /** Parentheses make one value of many, and a value of a variable. */
  public void parenthesized() {
    context.function.placer.read(context.top());
  }

  /** The last expression is a table that is about to be indexed. */
  public void beginIndex() {
    context.function.placer.toRegister(context.top());
  }

  /** The expression between brackets has ended. */
  public void endKey() {
    context.function.placer.settle(context.top());
  }

  public void endIndex() {
    int key = context.function.placer.toRegisterOrConstant(context.pop());
    Operand table = context.top();
    table.kind = Kind.FIELD;
    table.key = key;
  }

  /** Puts the last expression in the next register: it is a callee, or not the last of a list. */
  public void pushValue() {
    context.function.placer.push(context.top());
  }

  public void selectMethod(Symbol name) {
    FunctionBuilder function = context.function;
    Operand key = stringOperand(name);
    Operand receiver = context.top();
    int object = function.placer.toRegister(receiver);
    function.registers.release(receiver);
    int base = function.registers.take(2);
    function.code.emit(Opcode.OP_SELF, base, object, function.placer.toRegisterOrConstant(key));
    function.registers.release(key);
    receiver.become(Kind.REGISTER, base);
  }

  /** A last argument that is a call or {@code ...} passes all its values. */
  public void endArgumentList() {
    if (context.top().hasManyValues()) {
      context.function.placer.setResultCount(context.top(), OperandPlacer.ALL);
    }
  }

  /** Calls with the last {@code argumentCount} expressions, which start on {@code line}. */
  public void call(int argumentCount, int line) {
    FunctionBuilder function = context.function;
    boolean open = argumentCount > 0 && context.top().hasManyValues();
    if (argumentCount > 0 && !open) {
      pushValue();
    }
    context.drop(argumentCount);
    Operand callee = context.top();
    int base = callee.index;
    int size = open ? 0 : function.registers.firstFree - base;
    callee.become(Kind.CALL, function.code.emit(Instruction.abc(Opcode.OP_CALL, base, size, 2)));
    function.code.setLineOfLast(line);
    function.registers.firstFree = base + 1;
  }

  private Operand stringOperand(Symbol text) {
    return new Operand(Kind.CONSTANT, context.function.constants.string(text));
  }
}
