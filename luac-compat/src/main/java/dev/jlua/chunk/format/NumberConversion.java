package dev.jlua.chunk.format;

import dev.jlua.chunk.ChunkException;
import dev.jlua.chunk.Constant;
import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.NumberType;
import dev.jlua.chunk.Opcode;
import dev.jlua.chunk.Prototype;
import dev.jlua.chunk.number.GeneralNotation;

/** Decides whether a function's numbers can be written in another format. */
public final class NumberConversion {
  private NumberConversion() {}

  /** Throws, with the line of its first use, if {@code format} cannot hold one of the numbers. */
  public static void check(Prototype function, ChunkFormat format) throws ChunkException {
    Constant[] constants = function.constants();
    for (int index = 0; index < constants.length; index++) {
      Constant constant = constants[index];
      if (constant.kind() == Constant.Kind.NUMBER && !keeps(format, constant)) {
        String number =
            constant.isInteger()
                ? Long.toString(constant.integer())
                : GeneralNotation.of(constant.number());
        throw new ChunkException(
            place(function, index) + ": " + refusal(number, format.numberType()));
      }
    }
    for (Prototype child : function.children()) {
      check(child, format);
    }
  }

  /** Returns the words for a number that a type cannot hold. */
  public static String refusal(String number, NumberType type) {
    return "the target's numbers (" + type.label() + ") cannot hold " + number;
  }

  /** Whether an LNUM format stores {@code number} with its integer tag. */
  static boolean isLnumInteger(Constant number, ChunkFormat format) {
    if (number.isInteger()) {
      return format.isLnumInteger(number.integer());
    }
    return NumberType.INT64.holds(number)
        && Double.compare(number.number(), -0.0) != 0
        && format.isLnumInteger((long) number.number());
  }

  private static boolean keeps(ChunkFormat format, Constant number) {
    NumberType type = format.numberType();
    if (number.isInteger() && !type.isIntegral() && !isLnumInteger(number, format)) {
      // An integer was exact where it came from, so it may not be rounded.
      double stored = type == NumberType.FLOAT ? (float) number.number() : number.number();
      return stored < 0x1p63 && (long) stored == number.integer();
    }
    return type.holds(number) || isLnumInteger(number, format);
  }

  private static String place(Prototype function, int constant) {
    int[] code = function.code();
    for (int pc = 0; pc < function.lines().length; ) {
      if (uses(code[pc], constant)) {
        return "line " + function.lines()[pc];
      }
      pc += Instruction.hasCountWord(code[pc]) ? 2 : 1;
    }
    return function.lineDefined() == 0
        ? "main function"
        : "function at line " + function.lineDefined();
  }

  private static boolean uses(int instruction, int constant) {
    Opcode opcode = Opcode.of(instruction);
    if (opcode.layout() != Opcode.Layout.ABC) {
      return opcode.b() == Opcode.Operand.CONSTANT && Instruction.bx(instruction) == constant;
    }
    int operand = constant + Instruction.CONSTANT_BIT;
    return (opcode.b() == Opcode.Operand.CONSTANT && Instruction.b(instruction) == operand)
        || (opcode.c() == Opcode.Operand.CONSTANT && Instruction.c(instruction) == operand);
  }
}
