package dev.jlua.compiler.codegen;

import dev.jlua.chunk.Opcode;

/**
 * The operators and their precedence. An operator takes its right operand up to the first operator
 * whose {@code left} is no more than its own {@code right}.
 */
public enum Operator {
  OR(1, 1, Opcode.OP_TESTSET),
  AND(2, 2, Opcode.OP_TESTSET),
  LESS(3, 3, Opcode.OP_LT),
  GREATER(3, 3, Opcode.OP_LT),
  LESS_EQUAL(3, 3, Opcode.OP_LE),
  GREATER_EQUAL(3, 3, Opcode.OP_LE),
  NOT_EQUAL(3, 3, Opcode.OP_EQ),
  EQUAL(3, 3, Opcode.OP_EQ),
  CONCAT(5, 4, Opcode.OP_CONCAT),
  ADD(6, 6, Opcode.OP_ADD),
  SUBTRACT(6, 6, Opcode.OP_SUB),
  MULTIPLY(7, 7, Opcode.OP_MUL),
  DIVIDE(7, 7, Opcode.OP_DIV),
  MODULO(7, 7, Opcode.OP_MOD),
  NOT(0, 8, Opcode.OP_NOT),
  NEGATE(0, 8, Opcode.OP_UNM),
  LENGTH(0, 8, Opcode.OP_LEN),
  POWER(10, 9, Opcode.OP_POW),
  /** No operator: it marks the start of an expression among those that wait for an operand. */
  START(0, 0, Opcode.OP_MOVE);

  final int left;
  final int right;
  final int opcode;

  Operator(int left, int right, int opcode) {
    this.left = left;
    this.right = right;
    this.opcode = opcode;
  }

  boolean isUnary() {
    return left == 0;
  }

  boolean isArithmetic() {
    return opcode >= Opcode.OP_ADD && opcode <= Opcode.OP_POW;
  }
}
