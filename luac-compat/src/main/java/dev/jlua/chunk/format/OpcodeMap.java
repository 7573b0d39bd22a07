package dev.jlua.chunk.format;

import dev.jlua.chunk.ChunkException;
import dev.jlua.chunk.Instruction;
import java.util.Arrays;

/** The numbers that a firmware gives to the opcodes. */
public final class OpcodeMap {
  /** The reference's own numbers. */
  public static final OpcodeMap STANDARD = new OpcodeMap(new int[0]);

  /** How many numbers the opcode field can hold. */
  public static final int NUMBERS = 64;

  private final int[] numberOfOpcode;
  private final int[] opcodeOfNumber = new int[NUMBERS];

  /** Takes a distinct number below {@link #NUMBERS} for each opcode, in the standard order. */
  public OpcodeMap(int[] numberOfOpcode) {
    this.numberOfOpcode = numberOfOpcode.clone();
    Arrays.fill(opcodeOfNumber, -1);
    for (int opcode = 0; opcode < numberOfOpcode.length; opcode++) {
      opcodeOfNumber[numberOfOpcode[opcode]] = opcode;
    }
  }

  /** Gives {@code code} the standard numbers, in place. */
  void decode(int[] code, int offset) throws ChunkException {
    if (this == STANDARD) {
      return;
    }
    for (int pc = 0; pc < code.length; pc += Instruction.hasCountWord(code[pc]) ? 2 : 1) {
      int number = Instruction.opcode(code[pc]);
      if (opcodeOfNumber[number] < 0) {
        throw ChunkException.of(
            "bad code",
            "opcode " + number + " at byte " + (offset + 4 * pc) + " is not in the opcode map");
      }
      code[pc] = Instruction.withOpcode(code[pc], opcodeOfNumber[number]);
    }
  }

  /** Returns verified {@code code} with the firmware's numbers. */
  int[] encode(int[] code) {
    if (this == STANDARD) {
      return code;
    }
    int[] result = code.clone();
    for (int pc = 0; pc < code.length; pc += Instruction.hasCountWord(code[pc]) ? 2 : 1) {
      result[pc] = Instruction.withOpcode(code[pc], numberOfOpcode[Instruction.opcode(code[pc])]);
    }
    return result;
  }
}
