package dev.jlua.compiler.fuzz;

import dev.jlua.chunk.Constant;
import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.LocalVariable;
import dev.jlua.chunk.Opcode;
import dev.jlua.chunk.Prototype;
import dev.jlua.chunk.verify.Verifier;
import java.io.IOException;
import java.util.Arrays;

/**
 * Turns bytes into a function with small operands, so that many get deep into the verifier. One
 * that passes must be safe to show, and control must stay inside its code.
 */
public final class VerifierFuzzer {
  private static final int RETURN = Instruction.abc(Opcode.OP_RETURN, 0, 1, 0);
  private static final Constant[] CONSTANTS = {
    Constant.ofString(new byte[] {'k'}), Constant.ofNumber(1), Constant.NIL, Constant.TRUE
  };

  private VerifierFuzzer() {}

  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    if (bytes.length < 4) {
      return;
    }
    int[] code = new int[bytes.length / 4];
    Arrays.setAll(code, pc -> pc == code.length - 1 ? RETURN : word(bytes, 4 * pc + 4));
    Prototype[] children = new Prototype[3];
    Arrays.setAll(
        children,
        upvalues ->
            function(new byte[] {(byte) upvalues, 0, 0, 2}, new int[] {RETURN}, new Prototype[0]));
    Prototype main = function(bytes, code, children);
    if (Verifier.findings(main, 10).isEmpty()) {
      for (int pc = 0; pc < code.length; pc += main.widthAt(pc)) {
        int target = main.jumpTargetAt(pc);
        if (target != Prototype.NO_TARGET && Instruction.opcode(code[target]) >= Opcode.COUNT) {
          throw new AssertionError("a jump leads to a word that is no instruction");
        }
      }
      ReaderFuzzer.showEveryWay(main);
    }
  }

  private static int word(byte[] bytes, int at) {
    int opcode = bytes[at] & 63;
    int a = bytes[at + 1] & 0xFF;
    Opcode.Layout layout = opcode < Opcode.COUNT ? Opcode.of(opcode).layout() : Opcode.Layout.ABC;
    return switch (layout) {
      case ABC -> Instruction.abc(opcode, a, operand(bytes[at + 2]), operand(bytes[at + 3]));
      case ABX -> Instruction.abx(opcode, a, bytes[at + 2] & 0xFF);
      case ASBX -> Instruction.asbx(opcode, a, bytes[at + 2]);
    };
  }

  private static int operand(byte value) {
    return value < 0 ? Instruction.CONSTANT_BIT + (-1 - value) : value;
  }

  private static Prototype function(byte[] fields, int[] code, Prototype[] children) {
    return new Prototype(
        null,
        0,
        0,
        fields[0] & 3,
        fields[1] & 7,
        fields[2] & 7,
        fields[3] & 0xFF,
        code,
        CONSTANTS,
        children,
        new int[0],
        new LocalVariable[0],
        new byte[0][]);
  }
}
