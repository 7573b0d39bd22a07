package dev.jlua.chunk;

import java.nio.charset.StandardCharsets;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Builds small functions by hand: 8 registers, 1 upvalue, 2 constants and 1 child. */
public final class Assembler {
  private Assembler() {}

  /** Takes such as {@code "LOADK 0 1; RETURN 0 1"}; a bare number is a raw word. */
  public static Prototype function(String code) {
    return function(
        code, Prototype.IS_VARARG, new Prototype[] {function("RETURN 0 1", 0, new Prototype[0])});
  }

  public static Prototype function(String text, int varargFlags, Prototype[] children) {
    int[] code = Stream.of(text.split("; ")).mapToInt(Assembler::word).toArray();
    return new Prototype(
        bytes("@sample.lua"),
        0,
        0,
        1,
        0,
        varargFlags,
        8,
        code,
        new Constant[] {Constant.ofString(bytes("name")), Constant.ofNumber(-3)},
        children,
        IntStream.range(10, 10 + code.length).toArray(),
        new LocalVariable[] {new LocalVariable(bytes("local"), 0, 1)},
        new byte[][] {bytes("up")});
  }

  public static byte[] bytes(String text) {
    return text.getBytes(StandardCharsets.ISO_8859_1);
  }

  public static String text(byte[] bytes) {
    return new String(bytes, StandardCharsets.ISO_8859_1);
  }

  private static int word(String line) {
    String[] parts = (line + " 0 0 0").split(" ");
    if (!Character.isLetter(line.charAt(0))) {
      return Integer.parseInt(parts[0]);
    }
    Opcode opcode = Opcode.valueOf(parts[0]);
    int a = Integer.parseInt(parts[1]);
    int b = Integer.parseInt(parts[2]);
    return switch (opcode.layout()) {
      case ABC -> Instruction.abc(opcode.ordinal(), a, b, Integer.parseInt(parts[3]));
      case ABX -> Instruction.abx(opcode.ordinal(), a, b);
      case ASBX -> Instruction.asbx(opcode.ordinal(), a, b);
    };
  }
}
