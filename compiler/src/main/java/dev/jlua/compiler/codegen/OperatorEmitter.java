package dev.jlua.compiler.codegen;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.compiler.codegen.Operand.Kind;

/** Emits the code for operators and conditions. */
final class OperatorEmitter {
  private final InstructionBuffer code;
  private final RegisterAllocator registers;
  private final OperandPlacer placer;
  private final ConstantFolder folder;

  OperatorEmitter(
      InstructionBuffer code,
      RegisterAllocator registers,
      OperandPlacer placer,
      ConstantFolder folder) {
    this.code = code;
    this.registers = registers;
    this.placer = placer;
    this.folder = folder;
  }

  void unary(Operator operator, Operand operand) {
    if (operator == Operator.NOT) {
      not(operand);
    } else if (operator == Operator.NEGATE && operand.isFoldable()) {
      operand.number = folder.negate(operand.number);
    } else {
      placer.toRegister(operand);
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
      placer.push(left);
    } else if (!operator.isArithmetic() || !left.isFoldable()) {
      placer.toRegisterOrConstant(left);
    }
  }

  /** Returns the result, which is one of the two operands, changed. */
  Operand binary(Operator operator, Operand left, Operand right) {
    if (operator == Operator.AND || operator == Operator.OR) {
      // The left operand has only the jumps that skip the right one.
      placer.read(right);
      right.whenFalse = code.join(right.whenFalse, left.whenFalse);
      right.whenTrue = code.join(right.whenTrue, left.whenTrue);
      return right;
    }
    if (operator == Operator.CONCAT) {
      concatenate(left, right);
    } else if (!operator.isArithmetic()) {
      compare(operator, left, right);
    } else if (!left.isFoldable() || !right.isFoldable() || !folder.fold(operator, left, right)) {
      emitBinary(operator.opcode, left, right);
    }
    return left;
  }

  /** Goes on here if the operand is true; its {@code whenFalse} jumps are taken if not. */
  void continueIfTrue(Operand operand) {
    placer.read(operand);
    if (operand.kind == Kind.COMPARISON) {
      code.negateComparison(operand.index);
    }
    if (!operand.isAlwaysTrue()) {
      JumpList jump = jumpIf(false, operand);
      operand.whenFalse = code.join(operand.whenFalse, jump);
    }
    code.patchToHere(operand.whenTrue);
    operand.whenTrue = JumpList.NONE;
  }

  private void continueIfFalse(Operand operand) {
    placer.read(operand);
    if (!operand.isAlwaysFalse()) {
      JumpList jump = jumpIf(true, operand);
      operand.whenTrue = code.join(operand.whenTrue, jump);
    }
    code.patchToHere(operand.whenFalse);
    operand.whenFalse = JumpList.NONE;
  }

  private JumpList jumpIf(boolean truth, Operand operand) {
    if (operand.kind == Kind.COMPARISON) {
      return JumpList.of(operand.index);
    }
    if (isUnplaced(operand, Opcode.OP_NOT)) {
      int negated = Instruction.b(code.get(operand.index));
      code.removeLast();
      return code.emitTest(Opcode.OP_TEST, negated, 0, truth ? 0 : 1);
    }
    int register = placer.lastStepToRegister(operand);
    registers.release(operand);
    return code.emitTest(Opcode.OP_TESTSET, InstructionBuffer.NO_REGISTER, register, truth ? 1 : 0);
  }

  private void not(Operand operand) {
    placer.read(operand);
    if (operand.isAlwaysFalse()) {
      operand.kind = Kind.TRUE;
    } else if (operand.isAlwaysTrue()) {
      operand.kind = Kind.FALSE;
    } else if (operand.kind == Kind.COMPARISON) {
      code.negateComparison(operand.index);
    } else {
      placer.lastStepToRegister(operand);
      emitUnary(Opcode.OP_NOT, operand);
    }
    JumpList nowFalse = operand.whenTrue;
    operand.whenTrue = operand.whenFalse;
    operand.whenFalse = nowFalse;
    code.dropValues(operand.whenFalse);
    code.dropValues(operand.whenTrue);
  }

  /** A chain of concatenations is one instruction over a range of registers. */
  private void concatenate(Operand left, Operand right) {
    placer.settle(right);
    if (isUnplaced(right, Opcode.OP_CONCAT)) {
      registers.release(left);
      code.set(right.index, Instruction.withB(code.get(right.index), left.index));
      left.become(Kind.UNPLACED, right.index);
    } else {
      placer.push(right);
      emitBinary(Opcode.OP_CONCAT, left, right);
    }
  }

  private void compare(Operator operator, Operand left, Operand right) {
    int first = placer.toRegisterOrConstant(left);
    int second = placer.toRegisterOrConstant(right);
    registers.release(right);
    registers.release(left);
    boolean swap = operator == Operator.GREATER || operator == Operator.GREATER_EQUAL;
    int wanted = operator == Operator.NOT_EQUAL ? 0 : 1;
    JumpList jump =
        code.emitTest(operator.opcode, wanted, swap ? second : first, swap ? first : second);
    left.become(Kind.COMPARISON, jump.first());
  }

  private void emitUnary(int opcode, Operand inRegister) {
    registers.release(inRegister);
    inRegister.become(Kind.UNPLACED, code.emit(opcode, 0, inRegister.index, 0));
  }

  private void emitBinary(int opcode, Operand left, Operand right) {
    // The right one first: a numeral on the left has waited in case it could be folded.
    int second = placer.toRegisterOrConstant(right);
    int first = placer.toRegisterOrConstant(left);
    registers.release(right);
    registers.release(left);
    left.become(Kind.UNPLACED, code.emit(opcode, 0, first, second));
  }

  private boolean isUnplaced(Operand operand, int opcode) {
    return operand.kind == Kind.UNPLACED && Instruction.opcode(code.get(operand.index)) == opcode;
  }
}
