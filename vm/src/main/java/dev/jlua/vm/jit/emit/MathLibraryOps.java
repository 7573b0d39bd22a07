package dev.jlua.vm.jit.emit;

import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.IAND;
import static org.objectweb.asm.Opcodes.IOR;
import static org.objectweb.asm.Opcodes.ISHL;
import static org.objectweb.asm.Opcodes.ISHR;
import static org.objectweb.asm.Opcodes.IUSHR;
import static org.objectweb.asm.Opcodes.IXOR;
import static org.objectweb.asm.Opcodes.L2I;

import dev.jlua.vm.interpreter.operation.Arithmetic;
import dev.jlua.vm.jit.analysis.RegisterValue.Form;
import dev.jlua.vm.jit.runtime.CompiledArithmetic;

/** The {@link LibraryOps} of the {@code math} and {@code bit} libraries. */
final class MathLibraryOps {
  private final Pass pass;
  private final BytecodeWriter code;
  private final RegisterMover registers;

  MathLibraryOps(Pass pass) {
    this.pass = pass;
    this.code = pass.code;
    this.registers = pass.registers;
  }

  static boolean covers(String name, int argumentCount) {
    return switch (name) {
      case "math.floor", "math.ceil", "math.abs", "math.sqrt", "bit.tobit", "bit.bnot" ->
          argumentCount == 1;
      case "bit.lshift", "bit.rshift", "bit.arshift", "bit.rol", "bit.ror" -> argumentCount == 2;
      case "math.min", "math.max", "bit.band", "bit.bor", "bit.bxor" -> argumentCount >= 1;
      default -> false;
    };
  }

  int translate(String name, int a, int count) {
    boolean areWhole = true;
    for (int register = a + 1; register <= a + count; register++) {
      pass.requireNumber(register);
      areWhole &= registers.get(register).isInteger();
    }
    String function = name.substring(name.indexOf('.') + 1);
    if (name.startsWith("bit.")) {
      onBits(function, a, count);
      registers.store(a, Form.INTEGER);
      return 1;
    }
    Form form = areWhole && !function.equals("sqrt") ? Form.INTEGER : Form.NUMBER;
    String helper = form == Form.INTEGER ? function + "Whole" : function;
    registers.push(a + 1, form);
    for (int register = a + 2; register <= a + count; register++) {
      registers.push(register, form).call(CompiledArithmetic.class, helper);
    }
    boolean rounds = function.equals("floor") || function.equals("ceil");
    if (function.equals("abs") || function.equals("sqrt") || (rounds && form == Form.NUMBER)) {
      code.call(CompiledArithmetic.class, helper);
    }
    registers.store(a, form);
    return 1;
  }

  private void onBits(String function, int a, int count) {
    pushBits(a + 1);
    for (int register = a + 2; register <= a + count; register++) {
      pushBits(register);
      switch (function) {
        case "band" -> code.op(IAND);
        case "bor" -> code.op(IOR);
        case "bxor" -> code.op(IXOR);
        case "lshift" -> code.op(ISHL);
        case "rshift" -> code.op(IUSHR);
        case "arshift" -> code.op(ISHR);
        case "rol" -> code.call(Integer.class, "rotateLeft");
        default -> code.call(Integer.class, "rotateRight");
      }
    }
    if (function.equals("bnot")) {
      code.integer(-1).op(IXOR);
    }
    code.op(I2L);
  }

  private void pushBits(int register) {
    if (registers.get(register).isInteger()) {
      registers.pushInteger(register).op(L2I);
    } else {
      registers.pushNumber(register).call(Arithmetic.class, "toBits");
    }
  }
}
