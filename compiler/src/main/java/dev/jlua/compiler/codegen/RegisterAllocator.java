package dev.jlua.compiler.codegen;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Prototype;

/** One function's registers: a stack with the active locals at the bottom and temporaries above. */
final class RegisterAllocator {
  private final SourceCursor cursor;

  /** How many registers belong to active locals. */
  int locals;

  /** The first register that is not in use. */
  int firstFree;

  private int mostUsed = 2;

  RegisterAllocator(SourceCursor cursor) {
    this.cursor = cursor;
  }

  int mostUsed() {
    return mostUsed;
  }

  /** Makes the frame big enough for {@code count} more registers, without taking them. */
  void makeRoom(int count) {
    if (firstFree + count > mostUsed) {
      if (firstFree + count >= Prototype.MAX_REGISTERS) {
        throw cursor.errorNearToken("function or expression too complex");
      }
      mostUsed = firstFree + count;
    }
  }

  /** Takes {@code count} registers and returns the first. */
  int take(int count) {
    makeRoom(count);
    firstFree += count;
    return firstFree - count;
  }

  /** Gives back the top register, if the operand names a temporary. */
  void release(int registerOrConstant) {
    if (!Instruction.isConstant(registerOrConstant) && registerOrConstant >= locals) {
      firstFree--;
    }
  }

  void release(Operand operand) {
    if (operand.kind == Operand.Kind.REGISTER) {
      release(operand.index);
    }
  }

  void releaseTemporaries() {
    firstFree = locals;
  }
}
