package dev.jlua.vm.jit.analysis;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.chunk.Prototype;
import dev.jlua.vm.code.FunctionCode;
import dev.jlua.vm.heap.Proto;
import java.util.List;

/**
 * Finds the upvalues that compiled code may treat as constants: most are a file's local functions,
 * classes and imports. The variable must never be assigned once captured, and all closures of the
 * function must share it. That holds until a function on the way gets a second closure.
 */
public final class FixedUpvalues {
  private FixedUpvalues() {}

  /** Sets the bits with which a script's functions start in each state, unless they are set. */
  public static void find(FunctionCode main) {
    if (!main.areUpvaluesKnown) {
      find(main, 0);
      main.areUpvaluesKnown = true;
    }
  }

  private static void find(FunctionCode owner, long fixed) {
    owner.unassignedUpvalues = fixed;
    Prototype function = owner.prototype;
    if (function.children().length == 0) {
      return;
    }
    int[] code = function.code();
    int[] lastWrite = lastWrites(function);
    boolean[] isAssigned = assignedByChildren(function);
    long[] inherited = new long[function.children().length];
    boolean[] isSeen = new boolean[inherited.length];
    for (int pc = 0; pc < code.length; pc += function.widthAt(pc)) {
      if (Instruction.opcode(code[pc]) == Opcode.OP_CLOSURE) {
        long bits = 0;
        for (int index = 0; index < Math.min(function.widthAt(pc) - 1, Long.SIZE); index++) {
          int source = Instruction.b(code[pc + 1 + index]);
          boolean isFixed =
              Instruction.opcode(code[pc + 1 + index]) == Opcode.OP_MOVE
                  ? lastWrite[source] <= pc && !isAssigned[source]
                  : has(fixed, source);
          bits |= isFixed ? 1L << index : 0;
        }
        int child = Instruction.bx(code[pc]);
        inherited[child] = isSeen[child] ? 0 : bits;
        isSeen[child] = true;
      }
    }
    for (int child = 0; child < inherited.length; child++) {
      find(owner.children[child], inherited[child]);
    }
  }

  /** Returns the last instruction that writes each register; in a loop, the loop's end. */
  private static int[] lastWrites(Prototype function) {
    int[] code = function.code();
    int[] last = new int[function.maxStackSize()];
    for (int pc = 0; pc < code.length; pc += function.widthAt(pc)) {
      int end = Math.min(last.length, RegisterEffects.writesEnd(code[pc]));
      for (int register = RegisterEffects.writesStart(code[pc]); register < end; register++) {
        last[register] = pc;
      }
      int target = function.jumpTargetAt(pc);
      if (target != Prototype.NO_TARGET && target <= pc) {
        for (int register = 0; register < last.length; register++) {
          last[register] = last[register] >= target ? pc : last[register];
        }
      }
    }
    return last;
  }

  /** Returns which registers a function's closures, or theirs, assign as upvalues. */
  public static boolean[] assignedByChildren(Prototype function) {
    boolean[] registers = new boolean[function.maxStackSize()];
    assignedUpvalues(function, registers);
    return registers;
  }

  private static boolean[] assignedUpvalues(Prototype function, boolean[] registers) {
    int[] code = function.code();
    boolean[] upvalues = new boolean[function.upvalueCount()];
    boolean[][] byChild = new boolean[function.children().length][];
    for (int child = 0; child < byChild.length; child++) {
      Prototype inner = function.children()[child];
      byChild[child] =
          inner.upvalueCount() == 0
              ? upvalues
              : assignedUpvalues(inner, new boolean[inner.maxStackSize()]);
    }
    for (int pc = 0; pc < code.length; pc += function.widthAt(pc)) {
      int opcode = Instruction.opcode(code[pc]);
      if (opcode == Opcode.OP_SETUPVAL) {
        upvalues[Instruction.b(code[pc])] = true;
      } else if (opcode == Opcode.OP_CLOSURE) {
        for (int index = 0; index < function.widthAt(pc) - 1; index++) {
          int capture = code[pc + 1 + index];
          boolean[] sources = Instruction.opcode(capture) == Opcode.OP_MOVE ? registers : upvalues;
          sources[Instruction.b(capture)] |= byChild[Instruction.bx(code[pc])][index];
        }
      }
    }
    return upvalues;
  }

  /**
   * Unfixes what the CLOSURE at {@code pc} captures from registers, since it runs a second time.
   * Adds the functions that lose a fixed upvalue to a list.
   */
  public static void instantiatedAgain(Proto parent, int pc, List<Proto> changed) {
    unfix(parent, pc, Opcode.OP_MOVE, changed);
  }

  /** Unfixes the captures of one kind: all of registers, or those of unfixed upvalues. */
  private static void unfix(Proto parent, int pc, int kind, List<Proto> changed) {
    int[] code = parent.prototype.code();
    Proto child = parent.child(Instruction.bx(code[pc]));
    long fixed = child.fixedUpvalues;
    for (int index = 0; index < Math.min(child.prototype.upvalueCount(), Long.SIZE); index++) {
      int capture = code[pc + 1 + index];
      if (Instruction.opcode(capture) == kind
          && (kind == Opcode.OP_MOVE || !has(parent.fixedUpvalues, Instruction.b(capture)))) {
        fixed &= ~(1L << index);
      }
    }
    if (fixed == child.fixedUpvalues) {
      return;
    }
    child.fixedUpvalues = fixed;
    changed.add(child);
    int[] childCode = child.prototype.code();
    for (int at = 0; at < childCode.length; at += child.prototype.widthAt(at)) {
      if (Instruction.opcode(childCode[at]) == Opcode.OP_CLOSURE) {
        unfix(child, at, Opcode.OP_GETUPVAL, changed);
      }
    }
  }

  static boolean has(long bits, int upvalue) {
    return upvalue < Long.SIZE && (bits >>> upvalue & 1) != 0;
  }
}
