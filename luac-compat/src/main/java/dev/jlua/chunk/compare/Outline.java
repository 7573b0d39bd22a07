package dev.jlua.chunk.compare;

import dev.jlua.chunk.Constant;
import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.LocalVariable;
import dev.jlua.chunk.NumberType;
import dev.jlua.chunk.Opcode;
import dev.jlua.chunk.Prototype;
import dev.jlua.chunk.view.Listing;
import dev.jlua.chunk.view.NamedFunction;
import dev.jlua.chunk.view.PlainForm;
import dev.jlua.chunk.view.Text;
import java.util.ArrayList;
import java.util.List;

/**
 * The parts of a function as rows that can be compared across formats.
 *
 * <p>An instruction is compared by the values of its constants, not their indexes, so that one new
 * constant does not make every later instruction differ.
 */
final class Outline {
  /** What is compared, and what is shown if it differs. */
  record Row(Object key, String text) {}

  private final NamedFunction named;
  private final Prototype function;
  private final boolean roundToFloat;

  Outline(NamedFunction named, boolean roundToFloat) {
    this.named = named;
    this.function = named.function();
    this.roundToFloat = roundToFloat;
  }

  /** Returns a value that is equal for functions with the same code, wherever they stand. */
  Object signature() {
    return keys(code());
  }

  static List<Object> keys(List<Row> rows) {
    return rows.stream().map(Row::key).toList();
  }

  List<Row> fields() {
    return List.of(
        row(Text.count(function.parameterCount(), "parameter")),
        row("vararg flags " + function.varargFlags()),
        row(Text.count(function.maxStackSize(), "register")),
        row(Text.count(function.upvalueCount(), "upvalue")));
  }

  List<Row> code() {
    List<Row> rows = new ArrayList<>();
    PlainForm.describe(
        named,
        step -> {
          int line = function.lineAt(step.pc());
          String place = (step.pc() + 1) + (line == 0 ? "" : " [" + line + "]");
          String listed = Listing.instruction(step.instruction());
          rows.add(
              new Row(key(step.pc()), "%-11s %-22s %s".formatted(place, listed, step.meaning())));
        });
    return rows;
  }

  List<Row> constants() {
    List<Row> rows = new ArrayList<>();
    for (Constant constant : function.constants()) {
      rows.add(new Row(value(constant), (rows.size() + 1) + "  " + Text.exact(constant)));
    }
    return rows;
  }

  List<Row> names() {
    List<Row> rows = new ArrayList<>();
    for (LocalVariable local : function.locals()) {
      rows.add(row("local " + Text.escaped(local.name())));
    }
    for (byte[] name : function.upvalueNames()) {
      rows.add(row("upvalue " + Text.escaped(name)));
    }
    return rows;
  }

  /** Returns the lines and lifetimes, which are worth comparing only if the code is the same. */
  List<Row> places() {
    List<Row> rows = new ArrayList<>();
    rows.add(row("defined on lines " + function.lineDefined() + "-" + function.lastLineDefined()));
    for (int pc = 0; pc < function.lines().length; pc++) {
      rows.add(row("instruction " + (pc + 1) + " is on line " + function.lines()[pc]));
    }
    for (int i = 0; i < function.locals().length; i++) {
      LocalVariable local = function.locals()[i];
      rows.add(row("local " + i + " lives from " + (local.startPc() + 1) + " to " + local.endPc()));
    }
    return rows;
  }

  private static Row row(String text) {
    return new Row(text, text);
  }

  private Object key(int pc) {
    int instruction = function.code()[pc];
    Opcode opcode = Opcode.of(instruction);
    int a = Instruction.a(instruction);
    if (opcode.layout() == Opcode.Layout.ABC) {
      int c =
          Instruction.hasCountWord(instruction)
              ? function.code()[pc + 1]
              : Instruction.c(instruction);
      return List.of(
          opcode, a, operand(opcode.b(), Instruction.b(instruction)), operand(opcode.c(), c));
    }
    int bx = Instruction.bx(instruction);
    return List.of(
        opcode, a, opcode.b() == Opcode.Operand.CONSTANT ? value(function.constants()[bx]) : bx);
  }

  private Object operand(Opcode.Operand meaning, int operand) {
    return meaning == Opcode.Operand.CONSTANT && Instruction.isConstant(operand)
        ? value(function.constants()[Instruction.constantIndex(operand)])
        : operand;
  }

  /** Returns a constant in one form, however its format stores numbers. */
  private Constant value(Constant constant) {
    if (constant.kind() != Constant.Kind.NUMBER) {
      return constant;
    }
    if (roundToFloat) {
      return Constant.ofNumber((float) constant.number());
    }
    boolean isWhole =
        !constant.isInteger()
            && NumberType.INT64.holds(constant)
            && Double.compare(constant.number(), -0.0) != 0;
    return isWhole ? Constant.ofInteger((long) constant.number()) : constant;
  }
}
