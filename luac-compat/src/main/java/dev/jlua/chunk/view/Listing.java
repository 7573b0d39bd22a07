package dev.jlua.chunk.view;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.LocalVariable;
import dev.jlua.chunk.Opcode;
import dev.jlua.chunk.Prototype;
import java.io.IOException;
import java.util.IdentityHashMap;

/** The listing of {@code luac -l}. Its addresses only number the functions, so runs agree. */
public final class Listing {
  private static final long FIRST_ADDRESS = 0x1000_0000_0000L;

  private final IdentityHashMap<Prototype, String> addresses = new IdentityHashMap<>();
  private final Appendable out;

  private Listing(Appendable out) {
    this.out = out;
  }

  /** Writes the listing; if {@code full}, with constants, locals and upvalues. */
  public static void write(Prototype main, boolean full, Appendable out) throws IOException {
    Listing listing = new Listing(out);
    for (NamedFunction named : NamedFunction.all(main)) {
      listing.header(named.function());
      listing.code(named.function());
      if (full) {
        listing.tables(named.function());
      }
    }
  }

  /** Returns an instruction's opcode and operands, such as {@code LOADK 0 -1}, in two columns. */
  public static String instruction(int instruction) {
    return Text.padded(Opcode.of(instruction).name(), 10) + operands(instruction);
  }

  private static String operands(int instruction) {
    Opcode opcode = Opcode.of(instruction);
    int a = Instruction.a(instruction);
    int bx = Instruction.bx(instruction);
    return switch (opcode.layout()) {
      case ABC ->
          a
              + operand(opcode.b(), Instruction.b(instruction))
              + operand(opcode.c(), Instruction.c(instruction));
      case ABX -> a + " " + (opcode.b() == Opcode.Operand.CONSTANT ? -1 - bx : bx);
      case ASBX -> (opcode == Opcode.JMP ? "" : a + " ") + Instruction.sbx(instruction);
    };
  }

  private static String operand(Opcode.Operand meaning, int value) {
    if (meaning == Opcode.Operand.UNUSED) {
      return "";
    }
    return " " + (Instruction.isConstant(value) ? -1 - Instruction.constantIndex(value) : value);
  }

  private void header(Prototype function) throws IOException {
    int size = function.code().length;
    out.append(function.lineDefined() == 0 ? "\nmain <" : "\nfunction <")
        .append(sourceName(function))
        .append(":" + function.lineDefined() + "," + function.lastLineDefined() + "> (")
        .append(Text.count(size, "instruction") + ", " + 4L * size + " bytes at ")
        .append(address(function) + ")\n")
        .append(function.parameterCount() + (function.isVararg() ? "+" : ""))
        .append(function.parameterCount() == 1 ? " param, " : " params, ")
        .append(Text.count(function.maxStackSize(), "slot") + ", ")
        .append(Text.count(function.upvalueCount(), "upvalue") + ", ")
        .append(Text.count(function.locals().length, "local") + ", ")
        .append(Text.count(function.constants().length, "constant") + ", ")
        .append(Text.count(function.children().length, "function") + "\n");
  }

  private static String sourceName(Prototype function) {
    String name = function.source() == null ? "=?" : Text.raw(function.source());
    if (name.startsWith("@") || name.startsWith("=")) {
      return name.substring(1);
    }
    return name.startsWith("\033") ? "(bstring)" : "(string)";
  }

  private void code(Prototype function) throws IOException {
    int[] code = function.code();
    for (int pc = 0; pc < code.length; pc += Instruction.hasCountWord(code[pc]) ? 2 : 1) {
      int line = function.lineAt(pc);
      out.append("\t" + (pc + 1) + "\t[" + (line > 0 ? String.valueOf(line) : "-") + "]\t")
          .append(Text.padded(Opcode.of(code[pc]).name(), 9) + "\t" + operands(code[pc]))
          .append(comment(function, pc) + "\n");
    }
  }

  private String comment(Prototype function, int pc) {
    int instruction = function.code()[pc];
    int b = Instruction.b(instruction);
    int c = Instruction.c(instruction);
    int bx = Instruction.bx(instruction);
    byte[][] upvalues = function.upvalueNames();
    return switch (Opcode.of(instruction)) {
      case LOADK -> "\t; " + Text.constant(function.constants()[bx]);
      case GETUPVAL, SETUPVAL -> "\t; " + (upvalues.length > 0 ? Text.raw(upvalues[b]) : "-");
      case GETGLOBAL, SETGLOBAL -> "\t; " + Text.raw(function.constants()[bx].bytes());
      case GETTABLE, SELF -> Instruction.isConstant(c) ? "\t; " + constant(function, c) : "";
      // luac leaves MOD out.
      case SETTABLE, ADD, SUB, MUL, DIV, POW, EQ, LT, LE ->
          Instruction.isConstant(b | c)
              ? "\t; " + constant(function, b) + " " + constant(function, c)
              : "";
      case JMP, FORLOOP, FORPREP -> "\t; to " + (function.jumpTargetAt(pc) + 1);
      case CLOSURE -> "\t; " + address(function.children()[bx]);
      case SETLIST -> "\t; " + (c == 0 ? function.code()[pc + 1] : c);
      default -> "";
    };
  }

  private static String constant(Prototype function, int operand) {
    return Instruction.isConstant(operand)
        ? Text.constant(function.constants()[Instruction.constantIndex(operand)])
        : "-";
  }

  private void tables(Prototype function) throws IOException {
    String owner = ") for " + address(function) + ":\n";
    out.append("constants (" + function.constants().length + owner);
    for (int i = 0; i < function.constants().length; i++) {
      out.append("\t" + (i + 1) + "\t" + Text.constant(function.constants()[i]) + "\n");
    }
    out.append("locals (" + function.locals().length + owner);
    for (int i = 0; i < function.locals().length; i++) {
      LocalVariable local = function.locals()[i];
      out.append("\t" + i + "\t" + Text.raw(local.name()))
          .append("\t" + (local.startPc() + 1) + "\t" + (local.endPc() + 1) + "\n");
    }
    out.append("upvalues (" + function.upvalueNames().length + owner);
    for (int i = 0; i < function.upvalueNames().length; i++) {
      out.append("\t" + i + "\t" + Text.raw(function.upvalueNames()[i]) + "\n");
    }
  }

  private String address(Prototype function) {
    String address = addresses.get(function);
    if (address == null) {
      address = "0x" + Long.toHexString(FIRST_ADDRESS + 0x100L * addresses.size());
      addresses.put(function, address);
    }
    return address;
  }
}
