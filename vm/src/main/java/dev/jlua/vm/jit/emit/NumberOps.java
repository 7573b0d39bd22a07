package dev.jlua.vm.jit.emit;

import static org.objectweb.asm.Opcodes.DADD;
import static org.objectweb.asm.Opcodes.DDIV;
import static org.objectweb.asm.Opcodes.DMUL;
import static org.objectweb.asm.Opcodes.DSUB;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.LADD;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.LMUL;
import static org.objectweb.asm.Opcodes.LSTORE;
import static org.objectweb.asm.Opcodes.LSUB;

import dev.jlua.chunk.Opcode;
import dev.jlua.vm.heap.table.Metatables;
import dev.jlua.vm.interpreter.decode.Feedback;
import dev.jlua.vm.interpreter.operation.Arithmetic;
import dev.jlua.vm.jit.analysis.RegisterValue;
import dev.jlua.vm.jit.analysis.RegisterValue.Form;
import dev.jlua.vm.jit.runtime.CompiledArithmetic;

/** Translates arithmetic. Whole numbers stay whole where that gives the same result as doubles. */
final class NumberOps {
  private final Pass pass;
  private final BytecodeWriter code;
  private final RegisterMover registers;
  private final MetamethodOps metamethods;

  NumberOps(Pass pass, MetamethodOps metamethods) {
    this.pass = pass;
    this.code = pass.code;
    this.registers = pass.registers;
    this.metamethods = metamethods;
  }

  void negate(int a, int operand) {
    if (!isPlain(operand)) {
      pass.stepInGeneral();
      return;
    }
    pass.requireNumber(operand);
    registers.pushNumber(operand).call(Arithmetic.class, "negate");
    registers.store(a, Form.NUMBER);
  }

  void binary(int opcode, int a, int left, int right) {
    if (!isPlain(left) || !isPlain(right)) {
      pass.flushLive();
      code.integer(opcode);
      registers.pushBoxed(left);
      registers.pushBoxed(right).call(CompiledArithmetic.class, "apply");
      metamethods.compute(Metatables.ADD + opcode - Opcode.OP_ADD, a, left, right);
      return;
    }
    if (staysWhole(opcode, registers.get(left), registers.get(right))) {
      onIntegers(opcode, a, left, right);
      return;
    }
    pass.requireNumber(left);
    pass.requireNumber(right);
    registers.pushNumber(left);
    registers.pushNumber(right);
    switch (opcode) {
      case Opcode.OP_ADD -> code.op(DADD);
      case Opcode.OP_SUB -> code.op(DSUB);
      case Opcode.OP_MUL -> code.op(DMUL);
      case Opcode.OP_DIV -> code.op(DDIV);
      case Opcode.OP_MOD -> code.call(Arithmetic.class, "modulo");
      default -> code.call(Arithmetic.class, "power");
    }
    registers.store(a, Form.NUMBER);
  }

  private boolean isPlain(int operand) {
    RegisterValue value = registers.get(operand);
    return value.isNumber() || (value.mayBeNumber() && !pass.saw(Feedback.GENERAL));
  }

  private boolean staysWhole(int opcode, RegisterValue left, RegisterValue right) {
    if (!left.isInteger() || !right.isInteger() || pass.saw(Feedback.GUESSED_WRONG)) {
      return false;
    }
    return switch (opcode) {
      case Opcode.OP_ADD, Opcode.OP_SUB -> true;
      case Opcode.OP_MUL -> isSafeFactor(left) || isSafeFactor(right);
      case Opcode.OP_MOD -> right.isConstant() && right.number() > 0;
      default -> false;
    };
  }

  /** A product with it neither overflows a long nor is negative zero. */
  private static boolean isSafeFactor(RegisterValue value) {
    return value.isConstant()
        && value.number() > 0
        && value.number() < CompiledArithmetic.MAX_FACTOR;
  }

  private void onIntegers(int opcode, int a, int left, int right) {
    registers.pushInteger(left);
    registers.pushInteger(right);
    if (opcode == Opcode.OP_MOD) {
      code.call(CompiledArithmetic.class, "modulo");
    } else {
      code.op(opcode == Opcode.OP_ADD ? LADD : opcode == Opcode.OP_SUB ? LSUB : LMUL);
      code.op(DUP2)
          .local(LSTORE, code.spare)
          .call(CompiledArithmetic.class, "fits")
          .jump(IFEQ, pass.fail());
      code.local(LLOAD, code.spare);
    }
    registers.store(a, Form.INTEGER);
  }
}
