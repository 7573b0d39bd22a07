package dev.jlua.vm.jit.analysis;

import static dev.jlua.chunk.Instruction.a;
import static dev.jlua.chunk.Instruction.b;
import static dev.jlua.chunk.Instruction.c;
import static dev.jlua.chunk.Instruction.opcode;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.chunk.Prototype;
import java.util.BitSet;

/** Which registers an instruction reads and writes. */
public final class RegisterEffects {
  private static final int ALL = Prototype.MAX_REGISTERS;

  private RegisterEffects() {}

  /** Returns the first of the run of registers that an instruction may change. */
  public static int writesStart(int instruction) {
    return switch (opcode(instruction)) {
      case Opcode.OP_TFORLOOP -> a(instruction) + 2;
      case Opcode.OP_CONCAT -> Math.min(a(instruction), b(instruction));
      default -> a(instruction);
    };
  }

  /** Returns the end of that run, which may lie past the function's registers. */
  public static int writesEnd(int instruction) {
    int a = a(instruction);
    return switch (opcode(instruction)) {
      case Opcode.OP_SETGLOBAL,
          Opcode.OP_SETUPVAL,
          Opcode.OP_SETTABLE,
          Opcode.OP_JMP,
          Opcode.OP_EQ,
          Opcode.OP_LT,
          Opcode.OP_LE,
          Opcode.OP_TEST,
          Opcode.OP_RETURN,
          Opcode.OP_SETLIST,
          Opcode.OP_CLOSE ->
          0;
      case Opcode.OP_CALL, Opcode.OP_TAILCALL, Opcode.OP_TFORLOOP -> ALL;
      case Opcode.OP_LOADNIL -> b(instruction) + 1;
      case Opcode.OP_SELF -> a + 2;
      case Opcode.OP_CONCAT -> Math.max(a, c(instruction)) + 1;
      case Opcode.OP_FORLOOP, Opcode.OP_FORPREP -> a + 4;
      case Opcode.OP_VARARG -> b(instruction) == 0 ? ALL : a + b(instruction) - 1;
      default -> a + 1;
    };
  }

  /**
   * Is {@link #writesEnd}, but with the registers that a collection in the instruction may clear.
   */
  static int disturbsEnd(int instruction) {
    return switch (opcode(instruction)) {
      case Opcode.OP_NEWTABLE, Opcode.OP_CONCAT, Opcode.OP_SETLIST -> ALL;
      default -> writesEnd(instruction);
    };
  }

  /** Takes the registers that an instruction always overwrites out of a set. */
  static void removeOverwritten(int instruction, BitSet registers) {
    int a = a(instruction);
    switch (opcode(instruction)) {
      case Opcode.OP_TESTSET, Opcode.OP_FORPREP -> {}
      case Opcode.OP_CONCAT -> registers.clear(a);
      case Opcode.OP_FORLOOP -> registers.clear(a + 3);
      case Opcode.OP_TFORLOOP -> registers.clear(a + 3, Math.max(a + 3, ALL));
      default -> registers.clear(a, Math.max(a, writesEnd(instruction)));
    }
  }

  /** Adds the registers that the instruction at {@code pc} reads to a set. */
  public static void addRead(Prototype function, int pc, BitSet registers) {
    int[] code = function.code();
    int instruction = code[pc];
    int a = a(instruction);
    int b = b(instruction);
    switch (opcode(instruction)) {
      case Opcode.OP_MOVE, Opcode.OP_UNM, Opcode.OP_NOT, Opcode.OP_LEN, Opcode.OP_TESTSET ->
          registers.set(b);
      case Opcode.OP_SETGLOBAL, Opcode.OP_SETUPVAL, Opcode.OP_TEST -> registers.set(a);
      case Opcode.OP_SETTABLE -> {
        registers.set(a);
        addOperands(instruction, registers);
      }
      case Opcode.OP_GETTABLE,
          Opcode.OP_SELF,
          Opcode.OP_ADD,
          Opcode.OP_SUB,
          Opcode.OP_MUL,
          Opcode.OP_DIV,
          Opcode.OP_MOD,
          Opcode.OP_POW,
          Opcode.OP_EQ,
          Opcode.OP_LT,
          Opcode.OP_LE ->
          addOperands(instruction, registers);
      case Opcode.OP_CONCAT -> registers.set(b, c(instruction) + 1);
      case Opcode.OP_CALL, Opcode.OP_TAILCALL ->
          registers.set(a, b == 0 ? a(code[pc - 1]) + 1 : a + b);
      case Opcode.OP_RETURN -> registers.set(a, b == 0 ? a(code[pc - 1]) + 1 : a + b - 1);
      case Opcode.OP_SETLIST -> registers.set(a, b == 0 ? a(code[pc - 1]) + 1 : a + b + 1);
      case Opcode.OP_FORLOOP, Opcode.OP_FORPREP, Opcode.OP_TFORLOOP -> registers.set(a, a + 3);
      default -> {}
    }
  }

  /** Returns the registers that the CLOSURE at {@code pc} captures. */
  static BitSet captured(Prototype function, int pc) {
    BitSet registers = new BitSet();
    for (int at = pc + 1; at < pc + function.widthAt(pc); at++) {
      if (opcode(function.code()[at]) == Opcode.OP_MOVE) {
        registers.set(b(function.code()[at]));
      }
    }
    return registers;
  }

  private static void addOperands(int instruction, BitSet registers) {
    if (!Instruction.isConstant(b(instruction))) {
      registers.set(b(instruction));
    }
    if (!Instruction.isConstant(c(instruction))) {
      registers.set(c(instruction));
    }
  }

  /**
   * Returns below which register an instruction shows everything to the collector or a debugger. A
   * stripped chunk names no locals, so this is how a variable that is not read again lives on.
   */
  static int showsBelow(int instruction) {
    return switch (opcode(instruction)) {
      case Opcode.OP_CALL, Opcode.OP_TFORLOOP, Opcode.OP_NEWTABLE, Opcode.OP_CLOSURE ->
          a(instruction);
      case Opcode.OP_CONCAT -> b(instruction);
      default -> 0;
    };
  }

  /** Whether an instruction may collect or call a metamethod with locals above its operands. */
  static boolean mayCollectAmongLocals(int instruction) {
    int opcode = opcode(instruction);
    return (opcode >= Opcode.OP_GETGLOBAL
            && opcode <= Opcode.OP_LE
            && opcode != Opcode.OP_SETUPVAL
            && opcode != Opcode.OP_NEWTABLE
            && opcode != Opcode.OP_NOT
            && opcode != Opcode.OP_CONCAT
            && opcode != Opcode.OP_JMP)
        || opcode == Opcode.OP_CLOSURE;
  }
}
