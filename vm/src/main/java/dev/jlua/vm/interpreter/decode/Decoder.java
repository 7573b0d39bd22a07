package dev.jlua.vm.interpreter.decode;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.value.Values;

/**
 * Rewrites an instruction, when it first runs, in the form that {@link FastLoop} takes.
 *
 * <pre>
 * | extra (32) | C (8) | B (8) | A (8) | operation (8) |
 * </pre>
 *
 * <p>Each mix of register (R) and constant (K) operands is an operation of its own. A test is fused
 * with its JMP: the extra holds two 16-bit distances, for true and for false. A key that is a
 * constant string keeps its remembered slot there, and a call the native function that it saw.
 */
public final class Decoder {
  public static final int UNDECODED = 0;
  public static final int GENERAL = 1;
  public static final int MOVE = 2;
  public static final int LOAD_K = 3;
  public static final int LOAD_BOOL = 4;
  public static final int LOAD_NIL = 5;
  public static final int GET_UPVALUE = 6;
  public static final int SET_UPVALUE = 7;
  public static final int GET_GLOBAL = 8;
  public static final int SET_GLOBAL = 9;
  public static final int GET_FIELD = 10;
  public static final int SELF = 11;
  public static final int GET_R = 12;
  public static final int GET_K = 13;
  public static final int SET_FIELD_R = 14;
  public static final int SET_FIELD_K = 15;
  public static final int SET = 16;
  public static final int NEW_TABLE = 17;

  /** Each arithmetic operation is followed by its RK and KR forms, in the order of the opcodes. */
  public static final int ADD_RR = 18;

  public static final int ADD_RK = 19;
  public static final int ADD_KR = 20;
  public static final int SUB_RR = 21;
  public static final int SUB_RK = 22;
  public static final int SUB_KR = 23;
  public static final int MUL_RR = 24;
  public static final int MUL_RK = 25;
  public static final int MUL_KR = 26;
  public static final int DIV_RR = 27;
  public static final int DIV_RK = 28;
  public static final int DIV_KR = 29;
  public static final int MOD_RR = 30;
  public static final int MOD_RK = 31;
  public static final int NEGATE = 32;
  public static final int NOT = 33;
  public static final int LENGTH = 34;
  public static final int JUMP = 35;
  public static final int LOOP = 36;
  public static final int EQ_RR = 37;
  public static final int EQ_BITS = 38;
  public static final int LT_RR = 39;
  public static final int LT_RK = 40;
  public static final int LT_KR = 41;
  public static final int LE_RR = 42;
  public static final int LE_RK = 43;
  public static final int LE_KR = 44;
  public static final int EQ_RK = 45;
  public static final int TEST = 46;
  public static final int TEST_SET = 47;
  public static final int CALL = 48;
  public static final int TAIL_CALL = 49;
  public static final int RETURN = 50;
  public static final int FOR_PREPARE = 51;
  public static final int FOR_LOOP = 52;
  public static final int FOR_EACH = 53;
  public static final int CONCAT = 54;
  public static final int CLOSURE = 55;
  public static final int CLOSE = 56;
  public static final int VARARG = 57;
  public static final int SET_LIST = 58;

  /** What the field operations turn into once a table has lacked the key. Extra is its hash. */
  public static final int GET_HASHED = 59;

  public static final int SELF_HASHED = 60;
  public static final int SET_HASHED_R = 61;
  public static final int SET_HASHED_K = 62;

  /** In the extra of {@link #SET}. */
  public static final int B_IS_CONSTANT = 1;

  public static final int C_IS_CONSTANT = 2;

  /** As a call's extra: it has seen more than one native function. */
  public static final int MANY_NATIVES = -1;

  private Decoder() {}

  public static int operation(long word) {
    return (int) word & 0xFF;
  }

  public static int a(long word) {
    return (int) word >>> 8 & 0xFF;
  }

  public static int b(long word) {
    return (int) word >>> 16 & 0xFF;
  }

  public static int c(long word) {
    return (int) word >>> 24;
  }

  /** Returns B and C as one number. */
  public static int wide(long word) {
    return (int) word >>> 16;
  }

  public static int extra(long word) {
    return (int) (word >> 32);
  }

  public static long withExtra(long word, int extra) {
    return (long) extra << 32 | (word & 0xFFFF_FFFFL);
  }

  public static int ifTrue(long word) {
    return (char) (word >>> 32);
  }

  public static int ifFalse(long word) {
    return (int) (word >>> 48);
  }

  public static long decode(Proto proto, int pc) {
    int instruction = proto.prototype.code()[pc];
    int opcode = Instruction.opcode(instruction);
    int b = Instruction.b(instruction);
    int c = Instruction.c(instruction);
    int bx = Instruction.bx(instruction);
    int sbx = Instruction.sbx(instruction);
    long plain = Instruction.a(instruction) << 8 | (b & 0xFF) << 16 | (long) (c & 0xFF) << 24;
    long wide = Instruction.a(instruction) << 8 | (long) bx << 16;
    return switch (opcode) {
      case Opcode.OP_MOVE -> plain | MOVE;
      case Opcode.OP_LOADK -> withExtra(plain | LOAD_K, bx);
      case Opcode.OP_LOADBOOL ->
          withExtra(plain & 0xFFFF | LOAD_BOOL | (b != 0 ? 0 : 1 << 16), c != 0 ? 1 : 0);
      case Opcode.OP_LOADNIL -> plain | LOAD_NIL;
      case Opcode.OP_GETUPVAL -> plain | GET_UPVALUE;
      case Opcode.OP_SETUPVAL -> plain | SET_UPVALUE;
      case Opcode.OP_GETGLOBAL -> bx > 0xFFFF ? GENERAL : wide | GET_GLOBAL;
      case Opcode.OP_SETGLOBAL -> bx > 0xFFFF ? GENERAL : wide | SET_GLOBAL;
      case Opcode.OP_GETTABLE -> decodeGet(proto, plain, c);
      case Opcode.OP_SELF -> isName(proto, c) ? plain | SELF : GENERAL;
      case Opcode.OP_SETTABLE -> decodeSet(proto, plain, b, c);
      case Opcode.OP_NEWTABLE ->
          b < 16 && c < 16
              ? plain + ((long) (ConstructorSizes.itemHint(proto.prototype, pc) - b) << 16)
                  | NEW_TABLE
              : GENERAL;
      case Opcode.OP_ADD, Opcode.OP_SUB, Opcode.OP_MUL, Opcode.OP_DIV ->
          withForm(plain, ADD_RR + 3 * (opcode - Opcode.OP_ADD), b, c);
      case Opcode.OP_MOD -> Instruction.isConstant(b) ? GENERAL : withForm(plain, MOD_RR, b, c);
      case Opcode.OP_UNM -> plain | NEGATE;
      case Opcode.OP_NOT -> plain | NOT;
      case Opcode.OP_LEN -> plain | LENGTH;
      case Opcode.OP_JMP -> withExtra(sbx < 0 ? LOOP : JUMP, sbx);
      case Opcode.OP_EQ -> fuse(proto, pc, decodeEqual(proto, b, c), Instruction.a(instruction));
      case Opcode.OP_LT ->
          fuse(proto, pc, withForm(plain, LT_RR, b, c), Instruction.a(instruction));
      case Opcode.OP_LE ->
          fuse(proto, pc, withForm(plain, LE_RR, b, c), Instruction.a(instruction));
      case Opcode.OP_TEST -> fuse(proto, pc, plain | TEST, c);
      case Opcode.OP_TESTSET -> c > 1 ? GENERAL : fuse(proto, pc, plain | TEST_SET, 1);
      case Opcode.OP_CALL -> plain | CALL;
      case Opcode.OP_TAILCALL -> plain | TAIL_CALL;
      case Opcode.OP_RETURN -> plain | RETURN;
      case Opcode.OP_FORPREP -> withExtra(plain | FOR_PREPARE, sbx);
      case Opcode.OP_FORLOOP -> withExtra(plain | FOR_LOOP, sbx);
      case Opcode.OP_TFORLOOP -> plain | FOR_EACH;
      case Opcode.OP_CONCAT -> plain | CONCAT;
      case Opcode.OP_CLOSURE -> withExtra(plain | CLOSURE, proto.prototype.widthAt(pc) - 1);
      case Opcode.OP_CLOSE -> plain | CLOSE;
      case Opcode.OP_VARARG -> plain | VARARG;
      case Opcode.OP_SETLIST -> c == 1 ? plain | SET_LIST : GENERAL;
      default -> GENERAL;
    };
  }

  public static boolean isHashed(long word) {
    return operation(word) >= GET_HASHED;
  }

  /** Returns the form of a field operation that does not remember a slot. */
  public static long hashed(long word, int hash) {
    int operation = operation(word);
    boolean hasOne = operation >= GET_FIELD && operation <= SET_FIELD_K;
    int change = operation <= SELF ? GET_HASHED - GET_FIELD : SET_HASHED_R - SET_FIELD_R;
    return hasOne ? withExtra(word + change, hash) : word;
  }

  private static boolean isName(Proto proto, int operand) {
    return Instruction.isConstant(operand) && Values.isString(constant(proto, operand));
  }

  private static long constant(Proto proto, int operand) {
    return proto.constants[Instruction.constantIndex(operand)];
  }

  private static long decodeGet(Proto proto, long plain, int key) {
    if (!Instruction.isConstant(key)) {
      return plain | GET_R;
    }
    return plain | (isName(proto, key) ? GET_FIELD : GET_K);
  }

  private static long decodeSet(Proto proto, long plain, int key, int value) {
    boolean isConstantValue = Instruction.isConstant(value);
    if (isName(proto, key)) {
      return plain | (isConstantValue ? SET_FIELD_K : SET_FIELD_R);
    }
    int forms = Instruction.isConstant(key) ? B_IS_CONSTANT : 0;
    return withExtra(plain | SET, forms | (isConstantValue ? C_IS_CONSTANT : 0));
  }

  private static long withForm(long plain, int operation, int left, int right) {
    if (Instruction.isConstant(left)) {
      return Instruction.isConstant(right) ? GENERAL : plain | (operation + 2);
    }
    return plain | (Instruction.isConstant(right) ? operation + 1 : operation);
  }

  /** Constants have no {@code __eq}, so the order of the operands does not matter. */
  private static long decodeEqual(Proto proto, int left, int right) {
    if (Instruction.isConstant(left)) {
      return Instruction.isConstant(right) ? GENERAL : decodeEqual(proto, right, left);
    }
    long operands = left << 16 | (long) (right & 0xFF) << 24;
    if (!Instruction.isConstant(right)) {
      return operands | EQ_RR;
    }
    return operands | (Values.equalsOnlyItself(constant(proto, right)) ? EQ_BITS : EQ_RK);
  }

  /** A jump that is backward, or too far, is left to the JMP itself. */
  private static long fuse(Proto proto, int pc, long word, int jumpsIf) {
    if (word == GENERAL) {
      return GENERAL;
    }
    int distance = Instruction.sbx(proto.prototype.code()[pc + 1]);
    int taken = distance >= 0 && distance < 0xFFFF ? distance + 1 : 0;
    return withExtra(word, jumpsIf != 0 ? 1 << 16 | taken : taken << 16 | 1);
  }
}
