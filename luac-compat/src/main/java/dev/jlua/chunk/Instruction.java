package dev.jlua.chunk;

/**
 * The fields of a 32-bit instruction.
 *
 * <pre>
 * 31       23 22       14 13      6 5    0
 * |    B     |     C     |    A    |  op  |
 * |       Bx or sBx      |    A    |  op  |
 * </pre>
 *
 * <p>sBx is stored as Bx with {@link #MAX_SBX} added. Where B or C may name a register or a
 * constant, its top bit says constant.
 */
public final class Instruction {
  public static final int MAX_A = 255;
  public static final int MAX_B = 511;
  public static final int MAX_C = 511;
  public static final int MAX_BX = (1 << 18) - 1;
  public static final int MAX_SBX = MAX_BX >> 1;

  /** The bit of B or C that marks a constant. */
  public static final int CONSTANT_BIT = 256;

  /** How many list items one SETLIST stores at most; its C counts batches of this size. */
  public static final int FIELDS_PER_FLUSH = 50;

  private Instruction() {}

  public static int opcode(int instruction) {
    return instruction & 0x3F;
  }

  public static int a(int instruction) {
    return (instruction >>> 6) & MAX_A;
  }

  public static int b(int instruction) {
    return instruction >>> 23;
  }

  public static int c(int instruction) {
    return (instruction >>> 14) & MAX_C;
  }

  public static int bx(int instruction) {
    return instruction >>> 14;
  }

  public static int sbx(int instruction) {
    return bx(instruction) - MAX_SBX;
  }

  /** Whether a register-or-constant operand names a constant. */
  public static boolean isConstant(int operand) {
    return (operand & CONSTANT_BIT) != 0;
  }

  /** Returns the constant that a register-or-constant operand names. */
  public static int constantIndex(int operand) {
    return operand & ~CONSTANT_BIT;
  }

  /** Whether this is a SETLIST whose batch number is the next word, which is no instruction. */
  public static boolean hasCountWord(int instruction) {
    return opcode(instruction) == Opcode.OP_SETLIST && c(instruction) == 0;
  }

  public static int abc(int opcode, int a, int b, int c) {
    return opcode | a << 6 | b << 23 | c << 14;
  }

  public static int abx(int opcode, int a, int bx) {
    return opcode | a << 6 | bx << 14;
  }

  public static int asbx(int opcode, int a, int sbx) {
    return abx(opcode, a, sbx + MAX_SBX);
  }

  public static int withOpcode(int instruction, int opcode) {
    return (instruction & ~0x3F) | opcode;
  }

  public static int withA(int instruction, int a) {
    return (instruction & ~(MAX_A << 6)) | a << 6;
  }

  public static int withB(int instruction, int b) {
    return (instruction & ~(MAX_B << 23)) | b << 23;
  }

  public static int withC(int instruction, int c) {
    return (instruction & ~(MAX_C << 14)) | c << 14;
  }

  public static int withSbx(int instruction, int sbx) {
    return (instruction & ~(MAX_BX << 14)) | (sbx + MAX_SBX) << 14;
  }

  /** Whether an instruction reads values up to the top, which the one before it set. */
  public static boolean takesOpenList(int instruction) {
    int opcode = opcode(instruction);
    return b(instruction) == 0
        && (opcode == Opcode.OP_CALL
            || opcode == Opcode.OP_TAILCALL
            || opcode == Opcode.OP_RETURN
            || opcode == Opcode.OP_SETLIST);
  }

  /**
   * Decodes a size hint of NEWTABLE, a tiny float {@code eeeeexxx}: {@code xxx} when the exponent
   * is 0, else {@code 1xxx * 2^(eeeee - 1)}. The result saturates at {@link Integer#MAX_VALUE}. It
   * is only a hint, and the verifier does not bound it.
   */
  public static int decodeSize(int operand) {
    int exponent = (operand >> 3) & 31;
    if (exponent == 0) {
      return operand;
    }
    return (int) Math.min(Integer.MAX_VALUE, ((operand & 7) + 8L) << (exponent - 1));
  }

  /** Encodes a size as a hint of NEWTABLE, rounding up. */
  public static int encodeSize(int size) {
    int exponent = 0;
    int mantissa = size;
    while (mantissa >= 16) {
      mantissa = (mantissa + 1) >>> 1;
      exponent++;
    }
    return mantissa < 8 ? mantissa : (exponent + 1) << 3 | (mantissa - 8);
  }
}
