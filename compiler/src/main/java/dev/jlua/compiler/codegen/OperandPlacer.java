package dev.jlua.compiler.codegen;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.compiler.codegen.Operand.Kind;

/** Emits the code that brings an {@link Operand} to where it is wanted, and stores into one. */
final class OperandPlacer {
  /** The count of results that means "all of them". */
  static final int ALL = -1;

  private static final int MAX_INLINE_CONSTANT = Instruction.CONSTANT_BIT - 1;

  private final InstructionBuffer code;
  private final RegisterAllocator registers;
  private final ConstantPool constants;
  private final ConstantFolder folder;

  OperandPlacer(
      InstructionBuffer code,
      RegisterAllocator registers,
      ConstantPool constants,
      ConstantFolder folder) {
    this.code = code;
    this.registers = registers;
    this.constants = constants;
    this.folder = folder;
  }

  /** Reads a variable, and cuts a call or {@code ...} to one value. */
  void read(Operand operand) {
    int index = operand.index;
    switch (operand.kind) {
      case LOCAL -> operand.kind = Kind.REGISTER;
      case UPVALUE -> operand.become(Kind.UNPLACED, code.emit(Opcode.OP_GETUPVAL, 0, index, 0));
      case GLOBAL ->
          operand.become(Kind.UNPLACED, code.emit(Instruction.abx(Opcode.OP_GETGLOBAL, 0, index)));
      case FIELD -> {
        registers.release(operand.key);
        registers.release(index);
        operand.become(Kind.UNPLACED, code.emit(Opcode.OP_GETTABLE, 0, index, operand.key));
      }
      case CALL -> operand.become(Kind.REGISTER, Instruction.a(code.get(index)));
      case VARARG -> {
        code.set(index, Instruction.withB(code.get(index), 2));
        operand.kind = Kind.UNPLACED;
      }
      default -> {}
    }
  }

  /** Makes a call or {@code ...} give {@code count} values, or {@link #ALL}. */
  void setResultCount(Operand operand, int count) {
    int instruction = code.get(operand.index);
    if (operand.kind == Kind.CALL) {
      code.set(operand.index, Instruction.withC(instruction, count + 1));
    } else {
      int placed = Instruction.withA(instruction, registers.take(1));
      code.set(operand.index, Instruction.withB(placed, count + 1));
    }
  }

  /** Puts the value in a new register at the top. */
  void push(Operand operand) {
    read(operand);
    registers.release(operand);
    place(operand, registers.take(1));
  }

  /** Returns a register with the value: the one that it is in, or else a new one. */
  int toRegister(Operand operand) {
    read(operand);
    if (operand.kind != Kind.REGISTER) {
      push(operand);
    } else if (operand.hasJumps() && operand.index >= registers.locals) {
      place(operand, operand.index);
    } else if (operand.hasJumps()) {
      // The jumps deliver other values, which must not overwrite the local.
      push(operand);
    }
    return operand.index;
  }

  /** Leaves a plain value: no variable, and no jumps. */
  void settle(Operand operand) {
    if (operand.hasJumps()) {
      toRegister(operand);
    } else {
      read(operand);
    }
  }

  /** Returns the value as a B or C operand: a constant if it is one within reach, or a register. */
  int toRegisterOrConstant(Operand operand) {
    settle(operand);
    if (constants.size() <= MAX_INLINE_CONSTANT) {
      switch (operand.kind) {
        case NIL -> operand.become(Kind.CONSTANT, constants.nil());
        case TRUE, FALSE -> operand.become(Kind.CONSTANT, constants.bool(operand.isAlwaysTrue()));
        case NUMERAL -> operand.become(Kind.CONSTANT, constantFor(operand));
        default -> {}
      }
    }
    if (operand.kind == Kind.CONSTANT && operand.index <= MAX_INLINE_CONSTANT) {
      return operand.index | Instruction.CONSTANT_BIT;
    }
    return toRegister(operand);
  }

  /** Returns a register with the value of the last step, and leaves the jumps waiting. */
  int lastStepToRegister(Operand operand) {
    if (operand.kind != Kind.REGISTER) {
      placeLastStep(operand, registers.take(1));
    }
    return operand.index;
  }

  void store(Operand variable, Operand value) {
    switch (variable.kind) {
      case LOCAL -> {
        registers.release(value);
        place(value, variable.index);
        return;
      }
      case UPVALUE -> code.emit(Opcode.OP_SETUPVAL, toRegister(value), variable.index, 0);
      case GLOBAL ->
          code.emit(Instruction.abx(Opcode.OP_SETGLOBAL, toRegister(value), variable.index));
      default ->
          code.emit(Opcode.OP_SETTABLE, variable.index, variable.key, toRegisterOrConstant(value));
    }
    registers.release(value);
  }

  /**
   * Ends a list of expressions that is {@code missing} values short: a last call or {@code ...}
   * makes them up, or else nil does. {@code missing} is negative if the list is too long.
   */
  void pushAndPad(Operand last, int missing) {
    if (last.hasManyValues()) {
      setResultCount(last, Math.max(0, missing + 1));
      registers.take(Math.max(0, missing));
    } else {
      push(last);
      pushNils(missing);
    }
  }

  void pushNils(int count) {
    if (count > 0) {
      code.emitNil(registers.take(count), count, registers.locals);
    }
  }

  /** Brings the value to {@code register} on every path through the expression. */
  private void place(Operand operand, int register) {
    placeLastStep(operand, register);
    if (operand.kind == Kind.COMPARISON) {
      operand.whenTrue = code.join(operand.whenTrue, JumpList.of(operand.index));
    }
    if (operand.hasJumps()) {
      gatherJumps(operand, register);
    }
    operand.become(Kind.REGISTER, register);
  }

  /** A jump that carries no value goes to a LOADBOOL that makes one. */
  private void gatherJumps(Operand operand, int register) {
    int loadFalse = -1;
    int loadTrue = -1;
    if (!code.allCarryValues(operand.whenTrue) || !code.allCarryValues(operand.whenFalse)) {
      JumpList around = operand.kind == Kind.COMPARISON ? JumpList.NONE : code.emitJump();
      loadFalse = code.label();
      code.emit(Opcode.OP_LOADBOOL, register, 0, 1);
      loadTrue = code.label();
      code.emit(Opcode.OP_LOADBOOL, register, 1, 0);
      code.patchToHere(around);
    }
    int end = code.label();
    code.patch(operand.whenFalse, end, register, loadFalse);
    code.patch(operand.whenTrue, end, register, loadTrue);
    operand.whenTrue = JumpList.NONE;
    operand.whenFalse = JumpList.NONE;
  }

  private void placeLastStep(Operand operand, int register) {
    read(operand);
    int index = operand.index;
    switch (operand.kind) {
      case NIL -> code.emitNil(register, 1, registers.locals);
      case TRUE, FALSE ->
          code.emit(Opcode.OP_LOADBOOL, register, operand.isAlwaysTrue() ? 1 : 0, 0);
      case CONSTANT -> code.emit(Instruction.abx(Opcode.OP_LOADK, register, index));
      case NUMERAL -> code.emit(Instruction.abx(Opcode.OP_LOADK, register, constantFor(operand)));
      case UNPLACED -> code.set(index, Instruction.withA(code.get(index), register));
      case REGISTER -> {
        if (index != register) {
          code.emit(Opcode.OP_MOVE, register, index, 0);
        }
      }
      default -> {
        return;
      }
    }
    operand.become(Kind.REGISTER, register);
  }

  private int constantFor(Operand numeral) {
    return constants.number(folder.checked(numeral));
  }
}
