package dev.jlua.chunk.verify;

import static dev.jlua.chunk.Opcode.OP_ADD;
import static dev.jlua.chunk.Opcode.OP_CALL;
import static dev.jlua.chunk.Opcode.OP_CLOSE;
import static dev.jlua.chunk.Opcode.OP_CLOSURE;
import static dev.jlua.chunk.Opcode.OP_CONCAT;
import static dev.jlua.chunk.Opcode.OP_DIV;
import static dev.jlua.chunk.Opcode.OP_EQ;
import static dev.jlua.chunk.Opcode.OP_FORLOOP;
import static dev.jlua.chunk.Opcode.OP_FORPREP;
import static dev.jlua.chunk.Opcode.OP_GETGLOBAL;
import static dev.jlua.chunk.Opcode.OP_GETTABLE;
import static dev.jlua.chunk.Opcode.OP_GETUPVAL;
import static dev.jlua.chunk.Opcode.OP_JMP;
import static dev.jlua.chunk.Opcode.OP_LE;
import static dev.jlua.chunk.Opcode.OP_LEN;
import static dev.jlua.chunk.Opcode.OP_LOADBOOL;
import static dev.jlua.chunk.Opcode.OP_LOADK;
import static dev.jlua.chunk.Opcode.OP_LOADNIL;
import static dev.jlua.chunk.Opcode.OP_LT;
import static dev.jlua.chunk.Opcode.OP_MOD;
import static dev.jlua.chunk.Opcode.OP_MOVE;
import static dev.jlua.chunk.Opcode.OP_MUL;
import static dev.jlua.chunk.Opcode.OP_NEWTABLE;
import static dev.jlua.chunk.Opcode.OP_NOT;
import static dev.jlua.chunk.Opcode.OP_POW;
import static dev.jlua.chunk.Opcode.OP_RETURN;
import static dev.jlua.chunk.Opcode.OP_SELF;
import static dev.jlua.chunk.Opcode.OP_SETGLOBAL;
import static dev.jlua.chunk.Opcode.OP_SETLIST;
import static dev.jlua.chunk.Opcode.OP_SETTABLE;
import static dev.jlua.chunk.Opcode.OP_SETUPVAL;
import static dev.jlua.chunk.Opcode.OP_SUB;
import static dev.jlua.chunk.Opcode.OP_TAILCALL;
import static dev.jlua.chunk.Opcode.OP_TEST;
import static dev.jlua.chunk.Opcode.OP_TESTSET;
import static dev.jlua.chunk.Opcode.OP_TFORLOOP;
import static dev.jlua.chunk.Opcode.OP_UNM;
import static dev.jlua.chunk.Opcode.OP_VARARG;

import dev.jlua.chunk.Constant;
import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.chunk.Prototype;

/** The {@link Verifier}'s checks of one function's operands, groups of words and jumps. */
final class CodeCheck {
  private final Prototype function;
  private final Verifier verifier;
  private final int[] code;

  /** The words that control may jump to. */
  private final boolean[] isEntry;

  private int pc;

  CodeCheck(Prototype function, Verifier verifier) {
    this.function = function;
    this.verifier = verifier;
    this.code = function.code();
    this.isEntry = new boolean[code.length];
  }

  void run() {
    int previous = -1;
    for (pc = 0; pc < code.length && !verifier.isFull(); pc += function.widthAt(pc)) {
      checkOperands(code[pc]);
      checkGroup(previous);
      previous = pc;
    }
    if (previous < 0 || Instruction.opcode(code[previous]) != OP_RETURN) {
      verifier.report(function, -1, "its code does not end in RETURN");
    }
    for (pc = 0; pc < code.length && !verifier.isFull(); pc += function.widthAt(pc)) {
      checkJump(code[pc]);
    }
  }

  private void checkOperands(int instruction) {
    int a = Instruction.a(instruction);
    int b = Instruction.b(instruction);
    int c = Instruction.c(instruction);
    switch (Instruction.opcode(instruction)) {
      case OP_JMP -> {}
      case OP_NEWTABLE, OP_CLOSE, OP_LOADBOOL -> register(a);
      case OP_MOVE, OP_UNM, OP_NOT, OP_LEN -> register(Math.max(a, b));
      case OP_LOADK -> {
        register(a);
        constant(Instruction.bx(instruction));
      }
      case OP_GETGLOBAL, OP_SETGLOBAL -> {
        register(a);
        globalName(Instruction.bx(instruction));
      }
      case OP_LOADNIL -> {
        register(b);
        require(a <= b, "has an empty range of registers");
      }
      case OP_GETUPVAL, OP_SETUPVAL -> {
        register(a);
        upvalue(b);
      }
      case OP_GETTABLE, OP_SELF -> {
        register(Math.max(Instruction.opcode(instruction) == OP_SELF ? a + 1 : a, b));
        registerOrConstant(c);
      }
      case OP_SETTABLE, OP_ADD, OP_SUB, OP_MUL, OP_DIV, OP_MOD, OP_POW -> {
        register(a);
        registerOrConstant(b);
        registerOrConstant(c);
      }
      case OP_CONCAT -> {
        register(Math.max(a, c));
        require(b < c, "needs at least two values");
      }
      case OP_EQ, OP_LT, OP_LE -> {
        require(a <= 1, "has a flag that is neither 0 nor 1");
        registerOrConstant(b);
        registerOrConstant(c);
      }
      case OP_TEST, OP_TESTSET -> {
        register(Instruction.opcode(instruction) == OP_TEST ? a : Math.max(a, b));
        require(c <= 1, "has a flag that is neither 0 nor 1");
      }
      case OP_CALL, OP_TAILCALL -> register(a + Math.max(0, Math.max(b - 1, c - 2)));
      case OP_RETURN -> register(a + Math.max(0, b - 2));
      case OP_FORLOOP, OP_FORPREP -> register(a + 3);
      case OP_TFORLOOP -> {
        register(a + 2 + Math.max(c, 3));
        require(c > 0, "has no loop variable");
      }
      case OP_SETLIST -> {
        register(a + b);
        require(c > 0 || (pc + 1 < code.length && code[pc + 1] > 0), "has no valid count word");
      }
      case OP_CLOSURE -> {
        register(a);
        checkCaptures(Instruction.bx(instruction));
      }
      case OP_VARARG -> {
        register(a + Math.max(0, b - 2));
        require(
            function.isVararg() && (function.varargFlags() & Prototype.NEEDS_ARG) == 0,
            "is in a function that has no '...'");
      }
      default ->
          verifier.report(function, pc, "there is no opcode " + Instruction.opcode(instruction));
    }
  }

  private void checkCaptures(int child) {
    if (!index("function", child, function.children().length)) {
      return;
    }
    for (int at = pc + 1; at < pc + function.widthAt(pc); at++) {
      int opcode = at < code.length ? Instruction.opcode(code[at]) : -1;
      if (opcode == OP_MOVE) {
        register(Instruction.b(code[at]));
      } else if (opcode == OP_GETUPVAL) {
        upvalue(Instruction.b(code[at]));
      } else {
        fail("is not followed by a MOVE or GETUPVAL for each upvalue");
        return;
      }
    }
  }

  /** Checks that the instruction belongs with its neighbours, and notes if it may be jumped to. */
  private void checkGroup(int previous) {
    int instruction = code[pc];
    int opcode = Instruction.opcode(instruction);
    boolean hasNext = pc + 1 < code.length;
    if (Opcode.isTest(opcode)) {
      require(
          pc + 2 < code.length && Instruction.opcode(code[pc + 1]) == OP_JMP,
          "is not followed by a JMP");
    }
    if (leavesOpenList(instruction)) {
      require(
          hasNext && Instruction.takesOpenList(code[pc + 1]), "leaves values that nothing takes");
    }
    if (opcode == OP_TAILCALL && hasNext) {
      require(
          Instruction.opcode(code[pc + 1]) == OP_RETURN,
          "is not followed by the RETURN of its results");
    }
    if (!Instruction.takesOpenList(instruction)) {
      isEntry[pc] = previous < 0 || !Opcode.isTest(Instruction.opcode(code[previous]));
    } else if (previous < 0 || !leavesOpenList(code[previous])) {
      fail("takes an open list of values that nothing left");
    } else {
      int firstValue = Instruction.a(instruction) + (opcode == OP_RETURN ? 0 : 1);
      require(firstValue <= Instruction.a(code[previous]), "starts above the values that it takes");
    }
  }

  private static boolean leavesOpenList(int instruction) {
    int opcode = Instruction.opcode(instruction);
    return opcode == OP_TAILCALL
        || (opcode == OP_CALL && Instruction.c(instruction) == 0)
        || (opcode == OP_VARARG && Instruction.b(instruction) == 0);
  }

  private void checkJump(int instruction) {
    int opcode = Instruction.opcode(instruction);
    int target = function.jumpTargetAt(pc);
    if (target == Prototype.NO_TARGET) {
      return;
    }
    if (target < 0 || target >= code.length) {
      fail("jumps to " + (target + 1) + ", outside the code");
    } else if (!isEntry[target]) {
      fail("jumps to " + (target + 1) + ", into a group of words that belong together");
    } else if (opcode == OP_FORPREP) {
      require(
          Instruction.opcode(code[target]) == OP_FORLOOP
              && Instruction.a(code[target]) == Instruction.a(instruction),
          "does not jump to its FORLOOP");
    }
  }

  private void registerOrConstant(int operand) {
    if (Instruction.isConstant(operand)) {
      constant(Instruction.constantIndex(operand));
    } else {
      register(operand);
    }
  }

  private void register(int register) {
    index("register", register, function.maxStackSize());
  }

  private void upvalue(int upvalue) {
    index("upvalue", upvalue, function.upvalueCount());
  }

  private boolean constant(int constant) {
    return index("constant", constant, function.constants().length);
  }

  private void globalName(int constant) {
    if (constant(constant)) {
      require(
          function.constants()[constant].kind() == Constant.Kind.STRING,
          "names a global with a constant that is no string");
    }
  }

  private boolean index(String kind, int index, int count) {
    if (index >= count) {
      fail("uses " + kind + " " + index + ", but the function has " + count);
    }
    return index < count;
  }

  private void require(boolean condition, String problem) {
    if (!condition) {
      fail(problem);
    }
  }

  private void fail(String problem) {
    boolean known = Instruction.opcode(code[pc]) < Opcode.COUNT;
    verifier.report(function, pc, (known ? Opcode.of(code[pc]).name() : "it") + " " + problem);
  }
}
