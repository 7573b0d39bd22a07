package dev.jlua.vm.jit.build;

import dev.jlua.chunk.Opcode;
import dev.jlua.vm.interpreter.decode.Feedback;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import dev.jlua.vm.jit.runtime.Reason;

/** Translates arithmetic. Whether a result stays whole is found out later. */
final class NumberOps {
  private static final Op[] BY_OPCODE = {
    Op.ADD, Op.SUBTRACT, Op.MULTIPLY, Op.DIVIDE, Op.MODULO, Op.POWER
  };

  private final Cursor at;
  private final MetamethodOps metamethods;

  NumberOps(Cursor at, MetamethodOps metamethods) {
    this.at = at;
    this.metamethods = metamethods;
  }

  void negate(int a, int operand) {
    if (isPlain(operand)) {
      at.set(a, at.add(Op.NEGATE, at.number(operand)));
    } else {
      metamethods.calculate(Opcode.OP_UNM, a, at.get(operand), at.get(operand));
    }
  }

  void binary(int opcode, int a, int left, int right) {
    if (!isPlain(left) || !isPlain(right)) {
      metamethods.calculate(opcode, a, at.get(left), at.get(right));
      return;
    }
    Op op = BY_OPCODE[opcode - Opcode.OP_ADD];
    Node result = at.add(op, at.number(left), at.number(right));
    if (opcode <= Opcode.OP_MUL && !at.saw(Feedback.GUESSED_WRONG)) {
      result.orExit(at.before(), Reason.GUESSED_WRONG);
    }
    at.set(a, result);
  }

  private boolean isPlain(int operand) {
    Node value = at.get(operand);
    return value.form.isNumber() || (value.mayBeNumber() && !at.saw(Feedback.GENERAL));
  }
}
