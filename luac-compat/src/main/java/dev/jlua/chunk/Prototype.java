package dev.jlua.chunk;

import org.jspecify.annotations.Nullable;

/**
 * A compiled function. The arrays are shared, not copied: nobody may change them.
 *
 * @param source the chunk's name, such as {@code @file.lua}; children carry it too. Null in a
 *     stripped chunk, which the reference calls {@code =?}
 * @param lineDefined the line of {@code function}, or 0 for a main function
 * @param lastLineDefined the line of its {@code end}, or 0 for a main function
 * @param upvalueCount how many upvalues it has; a dumped function may have some at top level
 * @param parameterCount how many named parameters it has, without {@code arg}
 * @param varargFlags 0, or a sum of {@link #HAS_ARG}, {@link #IS_VARARG} and {@link #NEEDS_ARG}
 * @param maxStackSize how many registers it uses
 * @param code the instructions; see {@link Instruction}
 * @param constants the constant table
 * @param children the functions defined in this one
 * @param lines the source line of each instruction; empty when stripped
 * @param locals in order of declaration; empty when stripped
 * @param upvalueNames one for each upvalue; empty when stripped
 */
public record Prototype(
    byte @Nullable [] source,
    int lineDefined,
    int lastLineDefined,
    int upvalueCount,
    int parameterCount,
    int varargFlags,
    int maxStackSize,
    int[] code,
    Constant[] constants,
    Prototype[] children,
    int[] lines,
    LocalVariable[] locals,
    byte[][] upvalueNames) {

  /** The register after the parameters is the local {@code arg}. */
  public static final int HAS_ARG = 1;

  /** The function takes extra arguments. */
  public static final int IS_VARARG = 2;

  /** The function never says {@code ...}, so a call fills {@code arg} with a table. */
  public static final int NEEDS_ARG = 4;

  /** The most registers that a function may use. */
  public static final int MAX_REGISTERS = 250;

  /** What {@link #jumpTargetAt} returns for an instruction that does not jump. */
  public static final int NO_TARGET = Integer.MIN_VALUE;

  public boolean isVararg() {
    return varargFlags != 0;
  }

  /** Returns the function without debug information, as it reads back from a stripped chunk. */
  public Prototype stripped() {
    Prototype[] strippedChildren = new Prototype[children.length];
    for (int i = 0; i < children.length; i++) {
      strippedChildren[i] = children[i].stripped();
    }
    return new Prototype(
        null,
        lineDefined,
        lastLineDefined,
        upvalueCount,
        parameterCount,
        varargFlags,
        maxStackSize,
        code,
        constants,
        strippedChildren,
        new int[0],
        new LocalVariable[0],
        new byte[0][]);
  }

  /** Returns the source line of an instruction, or 0 if the function is stripped. */
  public int lineAt(int pc) {
    return lines.length == 0 ? 0 : lines[pc];
  }

  /** Returns how many words the instruction takes, with a count word or a closure's captures. */
  public int widthAt(int pc) {
    int instruction = code[pc];
    if (Instruction.opcode(instruction) == Opcode.OP_CLOSURE
        && Instruction.bx(instruction) < children.length) {
      return 1 + children[Instruction.bx(instruction)].upvalueCount;
    }
    return Instruction.hasCountWord(instruction) ? 2 : 1;
  }

  /** Returns where a JMP, FORPREP, FORLOOP or skipping LOADBOOL goes, or {@link #NO_TARGET}. */
  public int jumpTargetAt(int pc) {
    int instruction = code[pc];
    return switch (Instruction.opcode(instruction)) {
      case Opcode.OP_JMP, Opcode.OP_FORPREP, Opcode.OP_FORLOOP ->
          pc + 1 + Instruction.sbx(instruction);
      case Opcode.OP_LOADBOOL -> Instruction.c(instruction) == 0 ? NO_TARGET : pc + 2;
      default -> NO_TARGET;
    };
  }
}
