package dev.jlua.vm.interpreter.error;

import dev.jlua.chunk.Constant;
import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.LocalVariable;
import dev.jlua.chunk.Opcode;
import dev.jlua.chunk.Prototype;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * What the program calls the value in a register, worked out from the code.
 *
 * @param kind {@code local}, {@code global}, {@code field}, {@code upvalue} or {@code method}
 * @param name the name, one char a byte
 */
public record VariableName(String kind, String name) {
  public static @Nullable VariableName ofRegister(Prototype function, int pc, int register) {
    String local = localName(function, pc, register);
    if (local != null) {
      return new VariableName("local", local);
    }
    int writer = lastWriter(function, pc, register);
    if (writer < 0) {
      return null;
    }
    int instruction = function.code()[writer];
    int b = Instruction.b(instruction);
    return switch (Instruction.opcode(instruction)) {
      case Opcode.OP_MOVE -> b < Instruction.a(instruction) ? ofRegister(function, pc, b) : null;
      case Opcode.OP_GETGLOBAL ->
          new VariableName(
              "global", text(function.constants()[Instruction.bx(instruction)].bytes()));
      case Opcode.OP_GETTABLE -> new VariableName("field", keyName(function, instruction));
      case Opcode.OP_SELF -> new VariableName("method", keyName(function, instruction));
      case Opcode.OP_GETUPVAL ->
          new VariableName(
              "upvalue",
              b < function.upvalueNames().length ? text(function.upvalueNames()[b]) : "?");
      default -> null;
    };
  }

  /** Returns the name of the local variable that is in a register at an instruction, if any. */
  public static @Nullable String localName(Prototype function, int pc, int register) {
    int live = 0;
    for (LocalVariable local : function.locals()) {
      if (local.startPc() > pc) {
        break;
      }
      if (pc < local.endPc() && live++ == register) {
        return text(local.name());
      }
    }
    return null;
  }

  /** Reads up to {@code end}, taking each forward jump that does not pass it. */
  private static int lastWriter(Prototype function, int end, int register) {
    int writer = -1;
    for (int pc = 0; pc < end; ) {
      int instruction = function.code()[pc];
      if (writes(instruction, register)) {
        writer = pc;
      }
      int opcode = Instruction.opcode(instruction);
      int target = pc + 1 + Instruction.sbx(instruction);
      if ((opcode == Opcode.OP_JMP || opcode == Opcode.OP_FORPREP)
          && pc < target
          && target <= end) {
        pc = target;
      } else if (opcode == Opcode.OP_CLOSURE) {
        pc += 1 + function.children()[Instruction.bx(instruction)].upvalueCount();
      } else {
        pc += Instruction.hasCountWord(instruction) ? 2 : 1;
      }
    }
    return writer;
  }

  private static boolean writes(int instruction, int register) {
    int a = Instruction.a(instruction);
    return switch (Instruction.opcode(instruction)) {
      case Opcode.OP_LOADNIL -> a <= register && register <= Instruction.b(instruction);
      case Opcode.OP_SELF -> register == a || register == a + 1;
      case Opcode.OP_CALL, Opcode.OP_TAILCALL -> register >= a;
      case Opcode.OP_TFORLOOP -> register >= a + 2;
      case Opcode.OP_SETGLOBAL, Opcode.OP_SETUPVAL, Opcode.OP_SETTABLE, Opcode.OP_SETLIST -> false;
      case Opcode.OP_JMP, Opcode.OP_EQ, Opcode.OP_LT, Opcode.OP_LE -> false;
      case Opcode.OP_RETURN, Opcode.OP_CLOSE -> false;
      default -> register == a;
    };
  }

  private static String keyName(Prototype function, int instruction) {
    int key = Instruction.c(instruction);
    if (!Instruction.isConstant(key)) {
      return "?";
    }
    Constant constant = function.constants()[Instruction.constantIndex(key)];
    return constant.kind() == Constant.Kind.STRING ? text(constant.bytes()) : "?";
  }

  /** In the reference, a name is a C string, which ends at a zero byte. */
  private static String text(byte[] bytes) {
    int length = 0;
    while (length < bytes.length && bytes[length] != 0) {
      length++;
    }
    return new String(bytes, 0, length, StandardCharsets.ISO_8859_1);
  }
}
