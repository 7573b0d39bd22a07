package dev.jlua.chunk;

/**
 * The 38 operations of Lua 5.1. The ordinal is the number in the instruction; the {@code OP_}
 * constants repeat it for use in a {@code switch}.
 */
public enum Opcode {
  MOVE(Layout.ABC, Operand.REGISTER, Operand.UNUSED),
  LOADK(Layout.ABX, Operand.CONSTANT, Operand.UNUSED),
  LOADBOOL(Layout.ABC, Operand.VALUE, Operand.VALUE),
  LOADNIL(Layout.ABC, Operand.REGISTER, Operand.UNUSED),
  GETUPVAL(Layout.ABC, Operand.VALUE, Operand.UNUSED),
  GETGLOBAL(Layout.ABX, Operand.CONSTANT, Operand.UNUSED),
  GETTABLE(Layout.ABC, Operand.REGISTER, Operand.CONSTANT),
  SETGLOBAL(Layout.ABX, Operand.CONSTANT, Operand.UNUSED),
  SETUPVAL(Layout.ABC, Operand.VALUE, Operand.UNUSED),
  SETTABLE(Layout.ABC, Operand.CONSTANT, Operand.CONSTANT),
  NEWTABLE(Layout.ABC, Operand.VALUE, Operand.VALUE),
  SELF(Layout.ABC, Operand.REGISTER, Operand.CONSTANT),
  ADD(Layout.ABC, Operand.CONSTANT, Operand.CONSTANT),
  SUB(Layout.ABC, Operand.CONSTANT, Operand.CONSTANT),
  MUL(Layout.ABC, Operand.CONSTANT, Operand.CONSTANT),
  DIV(Layout.ABC, Operand.CONSTANT, Operand.CONSTANT),
  MOD(Layout.ABC, Operand.CONSTANT, Operand.CONSTANT),
  POW(Layout.ABC, Operand.CONSTANT, Operand.CONSTANT),
  UNM(Layout.ABC, Operand.REGISTER, Operand.UNUSED),
  NOT(Layout.ABC, Operand.REGISTER, Operand.UNUSED),
  LEN(Layout.ABC, Operand.REGISTER, Operand.UNUSED),
  CONCAT(Layout.ABC, Operand.REGISTER, Operand.REGISTER),
  JMP(Layout.ASBX, Operand.VALUE, Operand.UNUSED),
  EQ(Layout.ABC, Operand.CONSTANT, Operand.CONSTANT),
  LT(Layout.ABC, Operand.CONSTANT, Operand.CONSTANT),
  LE(Layout.ABC, Operand.CONSTANT, Operand.CONSTANT),
  TEST(Layout.ABC, Operand.REGISTER, Operand.VALUE),
  TESTSET(Layout.ABC, Operand.REGISTER, Operand.VALUE),
  CALL(Layout.ABC, Operand.VALUE, Operand.VALUE),
  TAILCALL(Layout.ABC, Operand.VALUE, Operand.VALUE),
  RETURN(Layout.ABC, Operand.VALUE, Operand.UNUSED),
  FORLOOP(Layout.ASBX, Operand.VALUE, Operand.UNUSED),
  FORPREP(Layout.ASBX, Operand.VALUE, Operand.UNUSED),
  TFORLOOP(Layout.ABC, Operand.UNUSED, Operand.VALUE),
  SETLIST(Layout.ABC, Operand.VALUE, Operand.VALUE),
  CLOSE(Layout.ABC, Operand.UNUSED, Operand.UNUSED),
  CLOSURE(Layout.ABX, Operand.VALUE, Operand.UNUSED),
  VARARG(Layout.ABC, Operand.VALUE, Operand.UNUSED);

  public static final int OP_MOVE = 0;
  public static final int OP_LOADK = 1;
  public static final int OP_LOADBOOL = 2;
  public static final int OP_LOADNIL = 3;
  public static final int OP_GETUPVAL = 4;
  public static final int OP_GETGLOBAL = 5;
  public static final int OP_GETTABLE = 6;
  public static final int OP_SETGLOBAL = 7;
  public static final int OP_SETUPVAL = 8;
  public static final int OP_SETTABLE = 9;
  public static final int OP_NEWTABLE = 10;
  public static final int OP_SELF = 11;
  public static final int OP_ADD = 12;
  public static final int OP_SUB = 13;
  public static final int OP_MUL = 14;
  public static final int OP_DIV = 15;
  public static final int OP_MOD = 16;
  public static final int OP_POW = 17;
  public static final int OP_UNM = 18;
  public static final int OP_NOT = 19;
  public static final int OP_LEN = 20;
  public static final int OP_CONCAT = 21;
  public static final int OP_JMP = 22;
  public static final int OP_EQ = 23;
  public static final int OP_LT = 24;
  public static final int OP_LE = 25;
  public static final int OP_TEST = 26;
  public static final int OP_TESTSET = 27;
  public static final int OP_CALL = 28;
  public static final int OP_TAILCALL = 29;
  public static final int OP_RETURN = 30;
  public static final int OP_FORLOOP = 31;
  public static final int OP_FORPREP = 32;
  public static final int OP_TFORLOOP = 33;
  public static final int OP_SETLIST = 34;
  public static final int OP_CLOSE = 35;
  public static final int OP_CLOSURE = 36;
  public static final int OP_VARARG = 37;

  /** How many opcodes there are. */
  public static final int COUNT = 38;

  private static final Opcode[] BY_NUMBER = values();

  /** Which fields follow A in an instruction. */
  public enum Layout {
    ABC,
    ABX,
    ASBX
  }

  /** What the B, C or Bx field means. */
  public enum Operand {
    UNUSED,
    /** A count, flag, offset or index. */
    VALUE,
    REGISTER,
    /** A constant; in the ABC layout, a register unless {@link Instruction#isConstant}. */
    CONSTANT
  }

  private final Layout layout;
  private final Operand b;
  private final Operand c;

  Opcode(Layout layout, Operand b, Operand c) {
    this.layout = layout;
    this.b = b;
    this.c = c;
  }

  /** Returns the opcode of an instruction whose opcode field is below {@link #COUNT}. */
  public static Opcode of(int instruction) {
    return BY_NUMBER[Instruction.opcode(instruction)];
  }

  /** Whether the opcode decides if the JMP that must follow it is taken. */
  public static boolean isTest(int opcode) {
    return (opcode >= OP_EQ && opcode <= OP_TESTSET) || opcode == OP_TFORLOOP;
  }

  public Layout layout() {
    return layout;
  }

  /** Returns the meaning of B, Bx or sBx. */
  public Operand b() {
    return b;
  }

  public Operand c() {
    return c;
  }
}
