package dev.jlua.vm.jit.analysis;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.table.ConstantFields;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.decode.Feedback;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The globals that a function reads, and their fields, that are {@link ConstantFields} for one
 * state's unit.
 */
public final class GlobalConstants {
  /** The environment that the function must have. */
  public final long globals;

  public final int epoch;

  private final Map<Integer, KnownValue> byInstruction = new HashMap<>();

  GlobalConstants(Heap heap, long globals, Proto proto, FunctionFacts facts) {
    this.globals = globals;
    epoch = heap.constantsEpoch;
    for (int pc = 0; pc < facts.code.length; pc += facts.function.widthAt(pc)) {
      int instruction = facts.code[pc];
      KnownValue before = byInstruction.get(pc - 1);
      if (Instruction.opcode(instruction) == Opcode.OP_GETGLOBAL && isPlain(facts, pc)) {
        watch(heap, pc, globals, proto.constants[Instruction.bx(instruction)]);
      } else if (before != null
          && Instruction.opcode(instruction) == Opcode.OP_GETTABLE
          && Instruction.b(instruction) == Instruction.a(facts.code[pc - 1])
          && Instruction.isConstant(Instruction.c(instruction))
          && isPlain(facts, pc)) {
        watch(
            heap,
            pc,
            before.value,
            proto.constants[Instruction.constantIndex(Instruction.c(instruction))]);
      }
    }
  }

  private static boolean isPlain(FunctionFacts facts, int pc) {
    return !facts.saw(pc, Feedback.GENERAL | Feedback.GUESSED_WRONG);
  }

  private void watch(Heap heap, int pc, long table, long key) {
    long value = Values.isString(key) ? ConstantFields.watch(heap, table, key) : NIL;
    if (value != NIL) {
      byInstruction.put(
          pc,
          new KnownValue(
              value, Closures.nativeNumberOf(heap, value), Closures.markOf(heap, value)));
    }
  }

  /**
   * Returns what an instruction reads, if it reads from the table that the one before it has given.
   */
  public @Nullable KnownValue at(int pc) {
    return byInstruction.get(pc);
  }
}
