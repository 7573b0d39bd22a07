package dev.jlua.vm.jit.emit;

import static org.objectweb.asm.Opcodes.D2I;
import static org.objectweb.asm.Opcodes.DADD;
import static org.objectweb.asm.Opcodes.DDIV;
import static org.objectweb.asm.Opcodes.DMUL;
import static org.objectweb.asm.Opcodes.DSUB;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.I2D;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.IAND;
import static org.objectweb.asm.Opcodes.IFGE;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.IOR;
import static org.objectweb.asm.Opcodes.ISHL;
import static org.objectweb.asm.Opcodes.ISHR;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.IUSHR;
import static org.objectweb.asm.Opcodes.IXOR;
import static org.objectweb.asm.Opcodes.L2I;
import static org.objectweb.asm.Opcodes.LADD;
import static org.objectweb.asm.Opcodes.LCMP;
import static org.objectweb.asm.Opcodes.LMUL;
import static org.objectweb.asm.Opcodes.LSUB;
import static org.objectweb.asm.Opcodes.LUSHR;

import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.operation.Arithmetic;
import dev.jlua.vm.jit.ir.Form;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import dev.jlua.vm.jit.runtime.CompiledArithmetic;
import java.util.Locale;

/** Writes arithmetic, in the form that each node has been found to have. */
final class NumberCode {
  private final BytecodeWriter code;
  private final Operands operands;
  private final ExitWriter exits;

  NumberCode(MethodWriter method) {
    code = method.code;
    operands = method.operands;
    exits = method.exits;
  }

  void write(Node node) {
    if (node.op == Op.TO_NUMBER) {
      operands.boxed(node.input(0)).compare(Values.FIRST_NON_NUMBER, IFGE, exits.of(node));
      operands.number(node.input(0));
    } else if (node.op == Op.TO_WHOLE) {
      // Through an int, so that HotSpot knows the range. Comparing bits leaves out negative zero.
      operands.number(node.input(0)).op(D2I).op(DUP).local(ISTORE, BytecodeWriter.SPARE);
      code.op(I2D).call(Double.class, "doubleToRawLongBits");
      operands.boxed(node.input(0)).op(LCMP).jump(IFNE, exits.of(node));
      code.local(ILOAD, BytecodeWriter.SPARE).op(I2L);
    } else if (node.op.form == Form.WHOLE) {
      onBits(node);
    } else {
      calculate(node, node.form == Form.WHOLE);
    }
    operands.store(node);
    if (node.exit != null && node.op.isArithmetic()) {
      long bound = 1L << CompiledArithmetic.WHOLE_BITS;
      operands
          .push(node)
          .word(bound)
          .op(LADD)
          .integer(CompiledArithmetic.WHOLE_BITS + 1)
          .op(LUSHR)
          .op(L2I);
      code.jump(IFNE, exits.of(node));
    }
  }

  private void calculate(Node node, boolean isWhole) {
    for (int index = 0; index < Math.min(2, node.inputCount()); index++) {
      operands.push(node.input(index), node.form);
    }
    switch (node.op) {
      case ADD, ADVANCE -> code.op(isWhole ? LADD : DADD);
      case SUBTRACT, STEP_BACK -> code.op(isWhole ? LSUB : DSUB);
      case MULTIPLY -> code.op(isWhole ? LMUL : DMUL);
      case DIVIDE -> code.op(DDIV);
      case MODULO -> code.call(isWhole ? CompiledArithmetic.class : Arithmetic.class, "modulo");
      case POWER -> code.call(Arithmetic.class, "power");
      case NEGATE -> code.call(Arithmetic.class, "negate");
      case FLOOR -> code.call(Math.class, "floor");
      case CEIL -> code.call(Math.class, "ceil");
      default ->
          code.call(
              CompiledArithmetic.class,
              node.op.name().toLowerCase(Locale.ROOT) + (isWhole ? "Whole" : ""));
    }
  }

  private void onBits(Node node) {
    for (int index = 0; index < 2; index++) {
      if (node.input(index).form == Form.WHOLE) {
        operands.push(node.input(index)).op(L2I);
      } else {
        operands.number(node.input(index)).call(Arithmetic.class, "toBits");
      }
    }
    switch (node.op) {
      case BAND -> code.op(IAND);
      case BOR -> code.op(IOR);
      case BXOR -> code.op(IXOR);
      case LSHIFT -> code.op(ISHL);
      case RSHIFT -> code.op(IUSHR);
      case ARSHIFT -> code.op(ISHR);
      case ROL -> code.call(Integer.class, "rotateLeft");
      default -> code.call(Integer.class, "rotateRight");
    }
    code.op(I2L);
  }
}
