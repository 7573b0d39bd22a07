package dev.jlua.tools.jluac;

import dev.jlua.chunk.Constant;
import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.LocalVariable;
import dev.jlua.chunk.Opcode;
import dev.jlua.chunk.Prototype;
import dev.jlua.chunk.format.ChunkFormat;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * The input files as one chunk.
 *
 * @param main the one file's function, or a function that runs each file in turn
 * @param format the format to write it in
 */
record Bundle(Prototype main, ChunkFormat format) {
  static Bundle of(List<Input> inputs, Target target) throws JluacException {
    ChunkFormat format = target.formatFor(formatOfFirstChunk(inputs, target));
    Prototype[] functions = new Prototype[inputs.size()];
    for (int i = 0; i < functions.length; i++) {
      functions[i] = inputs.get(i).load(format, target);
      if (functions.length > 1 && functions[i].upvalueCount() > 0) {
        throw new JluacException(
            inputs.get(i).name() + ": a function with upvalues cannot be combined");
      }
    }
    return new Bundle(functions.length == 1 ? functions[0] : callEach(functions), format);
  }

  private static ChunkFormat formatOfFirstChunk(List<Input> inputs, Target target)
      throws JluacException {
    for (Input input : inputs) {
      if (input.isChunk()) {
        return input.format(target.readOpcodes());
      }
    }
    return ChunkFormat.LE64;
  }

  private static Prototype callEach(Prototype[] functions) {
    int[] code = new int[2 * functions.length + 1];
    for (int i = 0; i < functions.length; i++) {
      code[2 * i] = Instruction.abx(Opcode.OP_CLOSURE, 0, i);
      code[2 * i + 1] = Instruction.abc(Opcode.OP_CALL, 0, 1, 1);
    }
    code[code.length - 1] = Instruction.abc(Opcode.OP_RETURN, 0, 1, 0);
    return new Prototype(
        "=(luac)".getBytes(StandardCharsets.ISO_8859_1),
        /* lineDefined= */ 0,
        /* lastLineDefined= */ 0,
        /* upvalueCount= */ 0,
        /* parameterCount= */ 0,
        /* varargFlags= */ 0,
        /* maxStackSize= */ 1,
        code,
        new Constant[0],
        functions,
        new int[0],
        new LocalVariable[0],
        new byte[0][]);
  }
}
