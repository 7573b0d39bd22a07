package dev.jlua.vm.jit.emit;

import static org.objectweb.asm.Opcodes.IFEQ;

import dev.jlua.vm.jit.analysis.Region;
import dev.jlua.vm.jit.runtime.CompiledSteps;

/**
 * Counts instructions for a debug hook, in the units that must. Each instruction is counted before
 * it runs. Compiled code never calls the hook: at each join and after each call, it hands over if
 * the hook could fall due before the next join.
 */
final class HookCounter {
  private static final int NONE = -1;

  private final Pass pass;
  private int lastCounted = NONE;
  private boolean hasCalledOut;

  HookCounter(Pass pass) {
    this.pass = pass;
  }

  /** Starts the pass's instruction. */
  void begin() {
    if (pass.facts.countsInstructions && (hasCalledOut || pass.region.isTarget(pass.pc))) {
      pass.code.vm().integer(lengthToNextJoin()).call(CompiledSteps.class, "hasInstructions");
      pass.code.jump(IFEQ, pass.exitBefore(pass.pc, CompiledSteps.ENDED));
    }
    hasCalledOut = false;
    count(pass.pc);
  }

  void count(int pc) {
    if (pass.facts.countsInstructions) {
      pass.code.vm().call(CompiledSteps.class, "countInstruction");
      lastCounted = pc;
    }
  }

  /** Says that other Lua code may have run, and used up some of the count. */
  void calledOut() {
    hasCalledOut = true;
  }

  /** Whether the instruction that is being translated is this one, and has been counted. */
  boolean hasCounted(int pc) {
    return pc == lastCounted;
  }

  private int lengthToNextJoin() {
    Region region = pass.region;
    // A FORPREP, which always leads to a join, does the work of its FORLOOP too.
    int length = 2;
    for (int pc = region.next(pass.pc);
        pc < pass.facts.code.length && region.contains(pc) && !region.isTarget(pc);
        pc = region.next(pc)) {
      length++;
    }
    return length;
  }
}
