package dev.jlua.vm.jit.build;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.vm.jit.analysis.FunctionFacts;

/**
 * A closure that the unit has made, whose maker is still running and has closed none of its
 * upvalues.
 */
final class LocalClosure {
  final Activation maker;

  /** That of its CLOSURE. */
  private final int pc;

  LocalClosure(Activation maker, int pc) {
    this.maker = maker;
    this.pc = pc;
  }

  boolean isOf(FunctionFacts function) {
    return maker.facts.hasChild(Instruction.bx(maker.facts.code[pc]), function);
  }

  /** Whether an upvalue is one of the maker's registers, and not one of the maker's upvalues. */
  boolean capturesRegister(int upvalue) {
    return Instruction.opcode(maker.facts.code[pc + 1 + upvalue]) == Opcode.OP_MOVE;
  }

  /** Returns the number of that register or upvalue. */
  int sourceOf(int upvalue) {
    return Instruction.b(maker.facts.code[pc + 1 + upvalue]);
  }

  int slotOf(int upvalue) {
    return maker.frame.base + sourceOf(upvalue);
  }

  boolean capturesFrom(int register) {
    return maker.facts.capturedAt(pc).length() > register;
  }
}
