package dev.jlua.chunk.verify;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.chunk.Prototype;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Checks that no open upvalue points at a register that a call, loop or concatenation takes over.
 *
 * <p>A callee's frame overlaps its caller's upper registers. A closure that had captured one of
 * them could change a library function's arguments after their types were checked, or drop the only
 * reference to an object in use. Compiled source never does this, because it closes a variable
 * before it reuses the register.
 *
 * <p>The check follows every path with the set of registers that may be captured. A set only grows,
 * so an instruction is visited at most once for each register. It runs on code that passed {@link
 * CodeCheck}.
 */
final class CaptureCheck {
  private final Prototype function;
  private final Verifier verifier;
  private final int[] code;

  /** What may be captured on reaching each instruction. Sets are shared and never changed. */
  private final @Nullable BitSet[] captured;

  private final int[] waiting;
  private final boolean[] isWaiting;
  private int waitingCount;

  CaptureCheck(Prototype function, Verifier verifier) {
    this.function = function;
    this.verifier = verifier;
    this.code = function.code();
    this.captured = new BitSet[code.length];
    this.waiting = new int[code.length];
    this.isWaiting = new boolean[code.length];
  }

  void run() {
    reach(0, new BitSet());
    while (waitingCount > 0) {
      int pc = waiting[--waitingCount];
      isWaiting[pc] = false;
      BitSet before = captured[pc];
      if (before != null && !visit(pc, before)) {
        return;
      }
    }
  }

  private boolean visit(int pc, BitSet before) {
    int instruction = code[pc];
    int opcode = Instruction.opcode(instruction);
    int clash = before.nextSetBit(firstRegisterTakenOver(instruction));
    if (clash >= 0) {
      String name = Opcode.of(instruction).name();
      verifier.report(
          function, pc, name + " takes over register " + clash + " while a closure shares it");
      return false;
    }
    BitSet after = effect(pc, before);
    int target = function.jumpTargetAt(pc);
    if (target != Prototype.NO_TARGET) {
      reach(target, after);
    }
    if (Opcode.isTest(opcode)) {
      reach(pc + 2, after);
    }
    boolean jumpsAlways = target != Prototype.NO_TARGET && opcode != Opcode.OP_FORLOOP;
    if (!jumpsAlways && opcode != Opcode.OP_RETURN) {
      reach(pc + function.widthAt(pc), after);
    }
    return true;
  }

  private static int firstRegisterTakenOver(int instruction) {
    return switch (Instruction.opcode(instruction)) {
      case Opcode.OP_CALL,
          Opcode.OP_TAILCALL,
          Opcode.OP_FORPREP,
          Opcode.OP_FORLOOP,
          Opcode.OP_TFORLOOP ->
          Instruction.a(instruction);
      case Opcode.OP_CONCAT -> Instruction.b(instruction);
      default -> Prototype.MAX_REGISTERS;
    };
  }

  private BitSet effect(int pc, BitSet before) {
    int opcode = Instruction.opcode(code[pc]);
    if (opcode == Opcode.OP_CLOSE) {
      return before.get(0, Instruction.a(code[pc]));
    }
    if (opcode != Opcode.OP_CLOSURE) {
      return before;
    }
    BitSet after = (BitSet) before.clone();
    for (int at = pc + 1; at < pc + function.widthAt(pc); at++) {
      if (Instruction.opcode(code[at]) == Opcode.OP_MOVE) {
        after.set(Instruction.b(code[at]));
      }
    }
    return after;
  }

  private void reach(int pc, BitSet arriving) {
    BitSet known = captured[pc];
    if (known == null) {
      captured[pc] = arriving;
    } else {
      BitSet union = (BitSet) known.clone();
      union.or(arriving);
      if (union.equals(known)) {
        return;
      }
      captured[pc] = union.equals(arriving) ? arriving : union;
    }
    if (!isWaiting[pc]) {
      isWaiting[pc] = true;
      waiting[waitingCount++] = pc;
    }
  }
}
