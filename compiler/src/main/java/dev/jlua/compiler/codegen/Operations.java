package dev.jlua.compiler.codegen;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.compiler.codegen.Operand.Kind;

/** Emits the code for operators and conditions. */
final class Operations {
  private final Code code;
  private final Registers registers;
  private final Values values;
  private final Arithmetic arithmetic;

  Operations(Code code, Registers registers, Values values, Arithmetic arithmetic) {
    this.code = code;
    this.registers = registers;
    this.values = values;
    this.arithmetic = arithmetic;
  }

  void unary(Operator operator, Operand operand) {
    if (operator == Operator.NOT) {
      not(operand);
    } else if (operator == Operator.NEGATE && operand.isFoldable()) {
      operand.number = arithmetic.negate(operand.number);
    } else {
      values.toRegister(operand);
      emitUnary(operator.opcode, operand);
    }
  }

  /** Does what must be done with the left operand before the right one is evaluated. */
  void prepareLeft(Operator operator, Operand left) {
    if (operator == Operator.AND) {
      continueIfTrue(left);
    } else if (operator == Operator.OR) {
      continueIfFalse(left);
    } else if (operator == Operator.CONCAT) {
      values.push(left);
    } else if (!operator.isArithmetic() || !left.isFoldable()) {
      values.toRegisterOrConstant(left);
    }
  }

  /** Returns the result, which is one of the two operands, changed. */
  Operand binary(Operator operator, Operand left, Operand right) {
    if (operator == Operator.AND || operator == Operator.OR) {
      // The left operand has only the jumps that skip the right one.
      values.read(right);
      right.whenFalse = code.join(right.whenFalse, left.whenFalse);
      right.whenTrue = code.join(right.whenTrue, left.whenTrue);
      return right;
    }
    if (operator == Operator.CONCAT) {
      concatenate(left, right);
    } else if (!operator.isArithmetic()) {
      compare(operator, left, right);
    } else if (!left.isFoldable()
        || !right.isFoldable()
        || !arithmetic.fold(operator, left, right)) {
      emitBinary(operator.opcode, left, right);
    }
    return left;
  }

  /** Goes on here if the operand is true; its {@code whenFalse} jumps are taken if not. */
  void continueIfTrue(Operand operand) {
    values.read(operand);
    if (operand.kind == Kind.COMPARISON) {
      code.negateComparison(operand.index);
    }
    if (!operand.isAlwaysTrue()) {
      Jumps jump = jumpIf(false, operand);
      operand.whenFalse = code.join(operand.whenFalse, jump);
    }
    code.patchToHere(operand.whenTrue);
    operand.whenTrue = Jumps.NONE;
  }

  private void continueIfFalse(Operand operand) {
    values.read(operand);
    if (!operand.isAlwaysFalse()) {
      Jumps jump = jumpIf(true, operand);
      operand.whenTrue = code.join(operand.whenTrue, jump);
    }
    code.patchToHere(operand.whenFalse);
    operand.whenFalse = Jumps.NONE;
  }

  private Jumps jumpIf(boolean truth, Operand operand) {
    if (operand.kind == Kind.COMPARISON) {
      return Jumps.of(operand.index);
    }
    if (isUnplaced(operand, Opcode.OP_NOT)) {
      int negated = Instruction.b(code.get(operand.index));
      code.removeLast();
      return code.emitTest(Opcode.OP_TEST, negated, 0, truth ? 0 : 1);
    }
    int register = values.lastStepToRegister(operand);
    registers.release(operand);
    return code.emitTest(Opcode.OP_TESTSET, Code.NO_REGISTER, register, truth ? 1 : 0);
  }

  private void not(Operand operand) {
    values.read(operand);
    if (operand.isAlwaysFalse()) {
      operand.kind = Kind.TRUE;
    } else if (operand.isAlwaysTrue()) {
      operand.kind = Kind.FALSE;
    } else if (operand.kind == Kind.COMPARISON) {
      code.negateComparison(operand.index);
    } else {
      values.lastStepToRegister(operand);
      emitUnary(Opcode.OP_NOT, operand);
    }
    Jumps nowFalse = operand.whenTrue;
    operand.whenTrue = operand.whenFalse;
    operand.whenFalse = nowFalse;
    code.dropValues(operand.whenFalse);
    code.dropValues(operand.whenTrue);
  }

  /** A chain of concatenations is one instruction over a range of registers. */
  private void concatenate(Operand left, Operand right) {
    values.settle(right);
    if (isUnplaced(right, Opcode.OP_CONCAT)) {
      registers.release(left);
      code.set(right.index, Instruction.withB(code.get(right.index), left.index));
      left.become(Kind.UNPLACED, right.index);
    } else {
      values.push(right);
      emitBinary(Opcode.OP_CONCAT, left, right);
    }
  }

  private void compare(Operator operator, Operand left, Operand right) {
    int first = values.toRegisterOrConstant(left);
    int second = values.toRegisterOrConstant(right);
    registers.release(right);
    registers.release(left);
    boolean swap = operator == Operator.GREATER || operator == Operator.GREATER_EQUAL;
    int wanted = operator == Operator.NOT_EQUAL ? 0 : 1;
    Jumps jump =
        code.emitTest(operator.opcode, wanted, swap ? second : first, swap ? first : second);
    left.become(Kind.COMPARISON, jump.first());
  }

  private void emitUnary(int opcode, Operand inRegister) {
    registers.release(inRegister);
    inRegister.become(Kind.UNPLACED, code.emit(opcode, 0, inRegister.index, 0));
  }

  private void emitBinary(int opcode, Operand left, Operand right) {
    // The right one first: a numeral on the left has waited in case it could be folded.
    int second = values.toRegisterOrConstant(right);
    int first = values.toRegisterOrConstant(left);
    registers.release(right);
    registers.release(left);
    left.become(Kind.UNPLACED, code.emit(opcode, 0, first, second));
  }

  private boolean isUnplaced(Operand operand, int opcode) {
    return operand.kind == Kind.UNPLACED && Instruction.opcode(code.get(operand.index)) == opcode;
  }
}
