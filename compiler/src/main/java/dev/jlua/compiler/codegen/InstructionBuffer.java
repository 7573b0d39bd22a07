package dev.jlua.compiler.codegen;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;

/**
 * One function's instructions and their lines, and the patching of its jumps.
 *
 * <p>A conditional jump of {@code and} or {@code or} starts as a TESTSET with no destination. When
 * the jump is patched it gets one, if the value is wanted, and otherwise becomes a TEST.
 */
final class InstructionBuffer {
  /** The destination of a TESTSET whose value nobody has asked for. */
  static final int NO_REGISTER = Instruction.MAX_A;

  private static final int END_OF_LIST = -1;

  private final SourceCursor cursor;
  private final PagedIntList words;
  private final PagedIntList lines;
  private int size;
  private int lastLabel = -1;

  /** Jumps to the next instruction. They wait, because if that is a JMP they go where it goes. */
  private JumpList arriving = JumpList.NONE;

  InstructionBuffer(SourceCursor cursor, MemoryBudget budget) {
    this.cursor = cursor;
    this.words = new PagedIntList(budget);
    this.lines = new PagedIntList(budget);
  }

  int size() {
    return size;
  }

  int get(int pc) {
    return words.get(pc);
  }

  void set(int pc, int instruction) {
    words.set(pc, instruction);
  }

  int emit(int opcode, int a, int b, int c) {
    return emit(Instruction.abc(opcode, a, b, c));
  }

  int emit(int word) {
    if (!arriving.isEmpty()) {
      patch(arriving, size, NO_REGISTER, size);
      arriving = JumpList.NONE;
    }
    words.set(size, word);
    lines.set(size, cursor.lastLine());
    return size++;
  }

  /** Emits a FORPREP, FORLOOP or JMP whose target is not yet known. */
  JumpList emitOpenJump(int opcode, int a) {
    return JumpList.of(emit(Instruction.asbx(opcode, a, END_OF_LIST)));
  }

  /** Emits a JMP, and returns it together with the jumps that would have arrived at it. */
  JumpList emitJump() {
    JumpList passing = arriving;
    arriving = JumpList.NONE;
    return join(emitOpenJump(Opcode.OP_JMP, 0), passing);
  }

  /** Emits a test and its JMP. */
  JumpList emitTest(int opcode, int a, int b, int c) {
    emit(opcode, a, b, c);
    return emitJump();
  }

  /** Sets registers to nil, unless they are so already or the last LOADNIL can take them in. */
  void emitNil(int first, int count, int activeLocals) {
    int last = first + count - 1;
    boolean reachedOnlyFromAbove = size > lastLabel;
    if (reachedOnlyFromAbove && size == 0 && first >= activeLocals) {
      return;
    }
    if (reachedOnlyFromAbove && size > 0) {
      int previous = get(size - 1);
      if (Instruction.opcode(previous) == Opcode.OP_LOADNIL
          && first >= Instruction.a(previous)
          && first <= Instruction.b(previous) + 1) {
        set(size - 1, Instruction.withB(previous, Math.max(last, Instruction.b(previous))));
        return;
      }
    }
    emit(Opcode.OP_LOADNIL, first, last, 0);
  }

  void removeLast() {
    size--;
  }

  void setLineOfLast(int line) {
    lines.set(size - 1, line);
  }

  /** Returns the place of the next instruction, and notes that something may jump there. */
  int label() {
    lastLabel = size;
    return size;
  }

  JumpList join(JumpList front, JumpList back) {
    if (front.isEmpty() || back.isEmpty()) {
      return front.isEmpty() ? back : front;
    }
    aim(front.last(), back.first());
    return new JumpList(front.first(), back.last());
  }

  void patchToHere(JumpList jumps) {
    label();
    arriving = join(arriving, jumps);
  }

  void patchTo(JumpList jumps, int target) {
    if (target == size) {
      patchToHere(jumps);
    } else {
      patch(jumps, target, NO_REGISTER, target);
    }
  }

  /**
   * Sends the jumps that carry a value to {@code valueTarget}, with the value in {@code register},
   * and the others to {@code otherTarget}.
   */
  void patch(JumpList jumps, int valueTarget, int register, int otherTarget) {
    for (int pc = jumps.first(); pc >= 0; ) {
      int next = next(pc);
      aim(pc, deliver(pc, register) ? valueTarget : otherTarget);
      pc = next;
    }
  }

  /** Whether each of the jumps carries the value that was tested. */
  boolean allCarryValues(JumpList jumps) {
    for (int pc = jumps.first(); pc >= 0; pc = next(pc)) {
      if (Instruction.opcode(get(testOf(pc))) != Opcode.OP_TESTSET) {
        return false;
      }
    }
    return true;
  }

  void dropValues(JumpList jumps) {
    for (int pc = jumps.first(); pc >= 0; pc = next(pc)) {
      deliver(pc, NO_REGISTER);
    }
  }

  /** Makes the jump of a comparison be taken in the other case. */
  void negateComparison(int jump) {
    int test = testOf(jump);
    set(test, Instruction.withA(get(test), Instruction.a(get(test)) ^ 1));
  }

  int[] finishWords() {
    return words.finish(size);
  }

  int[] finishLines() {
    return lines.finish(size);
  }

  /** Gives the jump's TESTSET its destination, and returns false if it has no TESTSET. */
  private boolean deliver(int jump, int register) {
    int pc = testOf(jump);
    int test = get(pc);
    if (Instruction.opcode(test) != Opcode.OP_TESTSET) {
      return false;
    }
    int tested = Instruction.b(test);
    if (register == NO_REGISTER || register == tested) {
      set(pc, Instruction.abc(Opcode.OP_TEST, tested, 0, Instruction.c(test)));
    } else {
      set(pc, Instruction.withA(test, register));
    }
    return true;
  }

  private int testOf(int jump) {
    return jump > 0 && Opcode.isTest(Instruction.opcode(get(jump - 1))) ? jump - 1 : jump;
  }

  private int next(int jump) {
    int offset = Instruction.sbx(get(jump));
    return offset == END_OF_LIST ? -1 : jump + 1 + offset;
  }

  private void aim(int jump, int target) {
    int offset = target - (jump + 1);
    if (Math.abs(offset) > Instruction.MAX_SBX) {
      throw cursor.errorNearToken("control structure too long");
    }
    set(jump, Instruction.withSbx(get(jump), offset));
  }
}
