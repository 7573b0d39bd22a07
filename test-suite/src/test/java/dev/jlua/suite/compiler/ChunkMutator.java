package dev.jlua.suite.compiler;

import dev.jlua.chunk.Constant;
import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.LocalVariable;
import dev.jlua.chunk.Opcode;
import dev.jlua.chunk.Prototype;
import dev.jlua.chunk.verify.Verifier;
import java.util.Random;

/** Changes compiled functions into ones that no compiler writes, but that the verifier passes. */
final class ChunkMutator {
  private static final double[] ODD_NUMBERS = {0, -0.0, -1, 0.5, 0x1p31, 0x1p53, 1 / 0.0, 0 / 0.0};

  private final Random random;

  ChunkMutator(Random random) {
    this.random = random;
  }

  /** Returns {@code main} with so many changes. */
  Prototype mutate(Prototype main, int changes) {
    Prototype result = main;
    for (int left = changes; left > 0; ) {
      Prototype candidate = changeFunctionOf(result, random.nextInt(size(result)));
      if (Verifier.findings(candidate, 1).isEmpty()) {
        result = candidate;
        left--;
      }
    }
    return result;
  }

  private static int size(Prototype function) {
    int size = function.code().length;
    for (Prototype child : function.children()) {
      size += size(child);
    }
    return size;
  }

  /** Changes the function that holds an instruction, counted over all the nested functions. */
  private Prototype changeFunctionOf(Prototype function, int instruction) {
    Draft draft = new Draft(function);
    int rest = instruction - function.code().length;
    if (rest < 0) {
      change(draft, instruction);
      return draft.finish();
    }
    int child = 0;
    while (rest >= size(draft.children[child])) {
      rest -= size(draft.children[child++]);
    }
    draft.children[child] = changeFunctionOf(draft.children[child], rest);
    return draft.finish();
  }

  private void change(Draft draft, int pc) {
    int[] code = draft.code;
    int word = code[pc];
    int other = random.nextInt(code.length);
    int register = random.nextInt(draft.registers + 1);
    switch (random.nextInt(13)) {
      case 0 -> code[pc] = Instruction.withA(word, register);
      case 1 -> code[pc] = Instruction.withB(word, operand(draft));
      case 2 -> code[pc] = Instruction.withC(word, operand(draft));
      case 3 -> code[pc] = Instruction.withOpcode(word, random.nextInt(Opcode.COUNT));
      case 4 -> code[pc] = Instruction.withSbx(word, other - pc - 1);
      case 5 -> code[pc] = Instruction.asbx(Opcode.OP_JMP, 0, other - pc - 1);
      case 6 -> code[pc] = code[other];
      case 7 -> code[pc] = word ^ (1 << random.nextInt(32));
      case 8 ->
          code[pc] =
              Instruction.abc(
                  random.nextInt(Opcode.COUNT), register, operand(draft), operand(draft));
      // This shows the heap verifier whatever an unset or dead register holds.
      case 9 -> code[pc] = Instruction.abx(Opcode.OP_SETGLOBAL, register, constant(draft));
      case 10 -> changeConstant(draft);
      case 11 -> draft.registers += 1 + random.nextInt(random.nextBoolean() ? 8 : 240);
      default -> changeSignature(draft);
    }
  }

  private int operand(Draft draft) {
    return switch (random.nextInt(8)) {
      case 0 -> random.nextInt(3);
      case 1 -> random.nextInt(Instruction.MAX_B + 1);
      case 2, 3 -> Instruction.CONSTANT_BIT + constant(draft) % Instruction.CONSTANT_BIT;
      default -> random.nextInt(draft.registers + 1);
    };
  }

  private int constant(Draft draft) {
    return random.nextInt(Math.max(1, draft.constants.length));
  }

  private void changeConstant(Draft draft) {
    if (draft.constants.length == 0) {
      return;
    }
    // A NaN whose payload is small has the bits of a reference to one of the first objects.
    long posingBits =
        (0x7FF0L | random.nextInt(16) | random.nextInt(2) << 15) << 48 | random.nextInt(4096);
    draft.constants[constant(draft)] =
        switch (random.nextInt(5)) {
          case 0 -> Constant.ofNumber(Double.longBitsToDouble(posingBits));
          case 1 -> Constant.ofNumber(ODD_NUMBERS[random.nextInt(ODD_NUMBERS.length)]);
          case 2 -> random.nextBoolean() ? Constant.NIL : Constant.ofBoolean(random.nextBoolean());
          case 3 -> Constant.ofString(new byte[random.nextInt(100)]);
          default -> draft.constants[constant(draft)];
        };
  }

  private void changeSignature(Draft draft) {
    switch (random.nextInt(3)) {
      case 0 -> draft.parameters = random.nextInt(draft.registers + 1);
      case 1 -> draft.varargFlags = random.nextInt(8);
      default -> {
        int start = random.nextInt(draft.code.length);
        int end = start + random.nextInt(draft.code.length - start + 1);
        if (draft.locals.length > 0) {
          draft.locals[random.nextInt(draft.locals.length)] =
              new LocalVariable(new byte[] {'v'}, start, end);
        }
      }
    }
  }

  /** A copy of a function that can be changed. */
  private static final class Draft {
    final Prototype original;
    final int[] code;
    final Constant[] constants;
    final Prototype[] children;
    final LocalVariable[] locals;
    int registers;
    int parameters;
    int varargFlags;

    Draft(Prototype original) {
      this.original = original;
      code = original.code().clone();
      constants = original.constants().clone();
      children = original.children().clone();
      locals = original.locals().clone();
      registers = original.maxStackSize();
      parameters = original.parameterCount();
      varargFlags = original.varargFlags();
    }

    Prototype finish() {
      return new Prototype(
          original.source(),
          original.lineDefined(),
          original.lastLineDefined(),
          original.upvalueCount(),
          parameters,
          varargFlags,
          registers,
          code,
          constants,
          children,
          original.lines(),
          locals,
          original.upvalueNames());
    }
  }
}
