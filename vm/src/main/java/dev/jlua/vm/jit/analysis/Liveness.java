package dev.jlua.vm.jit.analysis;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.LocalVariable;
import dev.jlua.chunk.Opcode;
import dev.jlua.chunk.Prototype;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Which registers matter before each instruction. A register is <em>used</em> if the code will read
 * it, and <em>live</em> if anyone might: a closure, a debugger or the collector too.
 */
public final class Liveness {
  private final Prototype function;
  private final int[] code;

  /** The registers that closures capture anywhere in the function. */
  public final BitSet captured = new BitSet();

  private final int[] named;
  private final BitSet[] used;
  private final BitSet[] live;
  private final BitSet[] surelyLive;

  /** Who may look at the registers, besides the code. */
  private enum Onlookers {
    NONE,
    NAMED,
    ALL
  }

  public Liveness(Prototype function) {
    this.function = function;
    this.code = function.code();
    int[] starts = new int[code.length];
    int count = 0;
    for (int pc = 0; pc < code.length; pc += function.widthAt(pc)) {
      starts[count++] = pc;
      if (Instruction.opcode(code[pc]) == Opcode.OP_CLOSURE) {
        captured.or(RegisterEffects.captured(function, pc));
      }
    }
    named = namedCounts();
    used = solve(starts, count, Onlookers.NONE);
    surelyLive = solve(starts, count, Onlookers.NAMED);
    live = function.lines().length == 0 ? solve(starts, count, Onlookers.ALL) : surelyLive;
  }

  public BitSet live(int pc) {
    return live[pc];
  }

  /**
   * Whether a register is live only because it might be a local. A stripped chunk does not say, and
   * a local must hold its object.
   */
  public boolean onlyHolds(int pc, int register) {
    return live[pc].get(register) && !surelyLive[pc].get(register);
  }

  public int namedCount(int pc) {
    return named[pc];
  }

  /** Whether a register is a local that a debugger can find by its name. */
  public boolean isNamed(int pc, int register) {
    return register < named[pc];
  }

  public boolean isUsed(int pc, int register) {
    return used[pc].get(register);
  }

  private BitSet[] solve(int[] starts, int count, Onlookers onlookers) {
    BitSet[] before = new BitSet[code.length + 1];
    BitSet none = new BitSet();
    Arrays.fill(before, none);
    for (boolean hasChanged = true; hasChanged; ) {
      hasChanged = false;
      for (int index = count - 1; index >= 0; index--) {
        int pc = starts[index];
        BitSet registers = after(before, pc);
        RegisterEffects.removeOverwritten(code[pc], registers);
        RegisterEffects.addRead(function, pc, registers);
        if (onlookers != Onlookers.NONE) {
          boolean showsAll =
              onlookers == Onlookers.ALL && RegisterEffects.mayCollectAmongLocals(code[pc]);
          int shown =
              showsAll
                  ? function.maxStackSize()
                  : Math.max(named[pc], RegisterEffects.showsBelow(code[pc]));
          registers.set(0, Math.min(shown, function.maxStackSize()));
          registers.or(captured);
        }
        hasChanged |= !registers.equals(before[pc]);
        before[pc] = registers;
      }
    }
    return before;
  }

  private BitSet after(BitSet[] before, int pc) {
    int opcode = Instruction.opcode(code[pc]);
    int target = function.jumpTargetAt(pc);
    BitSet registers = new BitSet();
    if (target != Prototype.NO_TARGET) {
      registers.or(before[target]);
    }
    if ((target == Prototype.NO_TARGET || opcode == Opcode.OP_FORLOOP)
        && opcode != Opcode.OP_RETURN) {
      registers.or(before[pc + function.widthAt(pc)]);
    }
    if (opcode == Opcode.OP_TESTSET) {
      registers.clear(Instruction.a(code[pc]));
    }
    if (Opcode.isTest(opcode)) {
      registers.or(before[pc + 2]);
    }
    return registers;
  }

  /** Returns how many named locals there are at each instruction. */
  private int[] namedCounts() {
    int[] counts = new int[code.length + 1];
    for (LocalVariable local : function.locals()) {
      int start = Math.max(0, local.startPc());
      int end = Math.min(code.length, local.endPc());
      if (start < end) {
        counts[start]++;
        counts[end]--;
      }
    }
    for (int pc = 1; pc < counts.length; pc++) {
      counts[pc] += counts[pc - 1];
    }
    return counts;
  }
}
