package dev.jlua.chunk.view;

import dev.jlua.chunk.Constant;
import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.LocalVariable;
import dev.jlua.chunk.Opcode;
import dev.jlua.chunk.Prototype;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/**
 * Says what each instruction does, in words close to Lua. A register goes by the name of its local
 * variable, or else as {@code r0}, {@code r1} and so on.
 */
public final class PlainForm {
  private static final Pattern IDENTIFIER = Pattern.compile("[A-Za-z_][A-Za-z_0-9]*");

  /**
   * One instruction.
   *
   * @param pc its place, from 0
   * @param instruction its word
   * @param meaning what it does
   */
  public record Step(int pc, int instruction, String meaning) {}

  /** Takes steps one at a time, since a data file can have millions. */
  public interface Sink<E extends Exception> {
    void accept(Step step) throws E;
  }

  private final NamedFunction named;
  private final Prototype function;

  /** The locals that are live at this instruction, and those that are live after it. */
  private List<LocalVariable> live = List.of();

  private List<LocalVariable> liveAfter = List.of();
  private int pc;

  /** The first register of the open list of values that the last instruction left. */
  private int openList;

  private PlainForm(NamedFunction named) {
    this.named = named;
    this.function = named.function();
  }

  /** Gives {@code sink} each instruction in order. The count word of a SETLIST is none. */
  public static <E extends Exception> void describe(NamedFunction named, Sink<E> sink) throws E {
    new PlainForm(named).walk(sink);
  }

  private <E extends Exception> void walk(Sink<E> sink) throws E {
    int[] code = function.code();
    liveAfter = liveAt(0);
    for (pc = 0; pc < code.length; pc += function.widthAt(pc)) {
      live = liveAfter;
      liveAfter = liveAt(pc + function.widthAt(pc));
      sink.accept(new Step(pc, code[pc], meaning(code[pc])));
      openList = Instruction.a(code[pc]);
      if (Opcode.of(code[pc]) == Opcode.CLOSURE) {
        for (int at = pc + 1; at < pc + function.widthAt(pc); at++) {
          int b = Instruction.b(code[at]);
          String variable = Opcode.of(code[at]) == Opcode.MOVE ? target(b) : upvalue(b);
          sink.accept(new Step(at, code[at], "  which shares " + variable));
        }
      }
    }
  }

  private List<LocalVariable> liveAt(int at) {
    List<LocalVariable> result = new ArrayList<>();
    for (LocalVariable local : function.locals()) {
      if (local.startPc() <= at && at < local.endPc()) {
        result.add(local);
      }
    }
    return result;
  }

  private String meaning(int instruction) {
    int a = Instruction.a(instruction);
    int b = Instruction.b(instruction);
    int c = Instruction.c(instruction);
    int bx = Instruction.bx(instruction);
    String set = target(a) + " = ";
    return switch (Opcode.of(instruction)) {
      case MOVE -> set + register(b);
      case LOADK -> set + Text.brief(function.constants()[bx]);
      case LOADBOOL -> set + (b != 0) + (c == 0 ? "" : "; " + jump(pc));
      case LOADNIL -> targets(a, b - a + 1) + " = nil";
      case GETUPVAL -> set + upvalue(b);
      case GETGLOBAL -> set + global(bx);
      case GETTABLE -> set + field(b, c);
      case SETGLOBAL -> global(bx) + " = " + register(a);
      case SETUPVAL -> upvalue(b) + " = " + register(a);
      case SETTABLE -> field(a, b) + " = " + value(c);
      case NEWTABLE -> set + "{}";
      case SELF -> targets(a, 2) + " = " + field(b, c) + ", " + register(b);
      case ADD -> set + value(b) + " + " + value(c);
      case SUB -> set + value(b) + " - " + value(c);
      case MUL -> set + value(b) + " * " + value(c);
      case DIV -> set + value(b) + " / " + value(c);
      case MOD -> set + value(b) + " % " + value(c);
      case POW -> set + value(b) + " ^ " + value(c);
      case UNM -> set + "-" + register(b);
      case NOT -> set + "not " + register(b);
      case LEN -> set + "#" + register(b);
      case CONCAT -> set + registers(b, c - b + 1, " .. ");
      case JMP -> jump(pc);
      case EQ -> branch(value(b) + (a == 0 ? " ~= " : " == ") + value(c), "");
      case LT -> branch(negatedIf(a == 0, value(b) + " < " + value(c)), "");
      case LE -> branch(negatedIf(a == 0, value(b) + " <= " + value(c)), "");
      case TEST -> branch((c == 0 ? "not " : "") + register(a), "");
      case TESTSET -> branch((c == 0 ? "not " : "") + register(b), set + register(b) + "; ");
      case CALL -> results(a, c) + register(a) + "(" + list(a + 1, b) + ")";
      case TAILCALL -> "return " + register(a) + "(" + list(a + 1, b) + ")";
      case RETURN -> ("return " + list(a, b)).strip();
      case FORPREP -> "start a loop over " + registers(a, 3, ", ") + "; " + jump(pc);
      case FORLOOP ->
          register(a)
              + " += "
              + register(a + 2)
              + "; if within "
              + register(a + 1)
              + " then "
              + loopVariables(pc, a + 3, 1)
              + " = "
              + register(a)
              + "; "
              + jump(pc);
      case TFORLOOP ->
          loopVariables(pc + 1, a + 3, c)
              + " = "
              + register(a)
              + "("
              + registers(a + 1, 2, ", ")
              + "); "
              + branch(loopVariables(pc + 1, a + 3, 1) + " ~= nil", "");
      case SETLIST -> setList(a, b, c == 0 ? function.code()[pc + 1] : c);
      case CLOSE -> "close the shared variables from r" + a + " up";
      case CLOSURE -> set + "function " + named.child(bx).path();
      case VARARG -> results(a, b) + "...";
    };
  }

  private String setList(int table, int count, int batch) {
    long first = (batch - 1L) * Instruction.FIELDS_PER_FLUSH + 1;
    String keys = count == 1 ? "" : count == 0 ? ".." : ".." + (first + count - 1);
    return target(table)
        + "["
        + first
        + keys
        + "] = "
        + list(table + 1, count == 0 ? 0 : count + 1);
  }

  /** A test decides whether the JMP after it is taken. */
  private String branch(String condition, String effect) {
    return "if " + condition + " then " + effect + jump(pc + 1) + " else goto " + (pc + 3);
  }

  private static String negatedIf(boolean negate, String comparison) {
    return negate ? "not (" + comparison + ")" : comparison;
  }

  private String jump(int from) {
    return "goto " + (function.jumpTargetAt(from) + 1);
  }

  /** Returns the left side for {@code countPlusOne - 1} results, where 0 means all. */
  private String results(int first, int countPlusOne) {
    if (countPlusOne == 0) {
      return register(first) + "... = ";
    }
    return countPlusOne == 1 ? "" : targets(first, countPlusOne - 1) + " = ";
  }

  /**
   * Returns {@code countPlusOne - 1} registers, where 0 means all up to the end of an open list.
   */
  private String list(int first, int countPlusOne) {
    return countPlusOne == 0
        ? registers(first, openList - first + 1, ", ") + "..."
        : registers(first, countPlusOne - 1, ", ");
  }

  private String registers(int first, int count, String separator) {
    return names(live, first, count, separator);
  }

  private String targets(int first, int count) {
    return names(liveAfter.size() > live.size() ? liveAfter : live, first, count, ", ");
  }

  /** A loop's variables are live only in its body, where the instruction {@code jump} leads. */
  private String loopVariables(int jump, int first, int count) {
    return names(liveAt(function.jumpTargetAt(jump)), first, count, ", ");
  }

  private static String names(List<LocalVariable> locals, int first, int count, String separator) {
    StringJoiner names = new StringJoiner(separator);
    for (int register = first; register < first + count; register++) {
      boolean skipped = count > 6 && register > first + 1 && register < first + count - 1;
      if (!skipped) {
        names.add(
            register < locals.size() ? Text.escaped(locals.get(register).name()) : "r" + register);
      } else if (register == first + 2) {
        names.add("(" + (count - 3) + " more)");
      }
    }
    return names.toString();
  }

  private String register(int register) {
    return registers(register, 1, "");
  }

  /** A register that is written may be a local that comes to life with this instruction. */
  private String target(int register) {
    return targets(register, 1);
  }

  private String value(int operand) {
    return Instruction.isConstant(operand) ? Text.brief(constant(operand)) : register(operand);
  }

  private String field(int table, int key) {
    return register(table)
        + (Instruction.isConstant(key) ? selector(constant(key)) : "[" + register(key) + "]");
  }

  private String global(int constant) {
    return "_G" + selector(function.constants()[constant]);
  }

  private static String selector(Constant key) {
    String name = key.bytes().length > 100 ? "" : Text.escaped(key.bytes());
    return IDENTIFIER.matcher(name).matches() ? "." + name : "[" + Text.brief(key) + "]";
  }

  private Constant constant(int operand) {
    return function.constants()[Instruction.constantIndex(operand)];
  }

  private String upvalue(int index) {
    byte[][] names = function.upvalueNames();
    return "upvalue " + (names.length == 0 ? String.valueOf(index) : Text.escaped(names[index]));
  }
}
