package dev.jlua.vm.jit.analysis;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.chunk.Prototype;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The instructions of one unit, in the order in which they are translated. That is the chunk's
 * order, except that a generic loop's TFORLOOP comes before its body, where control first reaches
 * it. So a loop always starts at the target of a jump against the order.
 *
 * <p>A unit that starts after a yield in a loop goes to the loop's end, and then from the loop's
 * start to that yield. So one unit runs from a resume to the next yield.
 */
public final class Region {
  private static final int OUTSIDE = -1;

  public final List<Integer> order = new ArrayList<>();

  /** Where the unit would end if it were not cut short. */
  private final int wholeEnd;

  private final Prototype function;
  private final int[] code;
  private final int[] ranks;
  private final BitSet targets = new BitSet();
  private final Map<Integer, BitSet> writtenInLoop = new HashMap<>();
  private final int entry;
  private final int length;
  private final boolean isLoop;

  /** Takes a whole function or the loop that starts at the entry, but at most so many words. */
  public Region(UnitRequest facts, int maxLength) {
    function = facts.function;
    code = facts.code;
    entry = facts.entry;
    int loopEnd = facts.isCall ? OUTSIDE : loopEnd(function, entry);
    int wrapsTo = loopEnd == OUTSIDE ? loopAroundYield(facts, maxLength) : OUTSIDE;
    if (wrapsTo != OUTSIDE) {
      loopEnd = loopEnd(function, wrapsTo);
    }
    isLoop = loopEnd != OUTSIDE;
    wholeEnd = isLoop ? loopEnd : code.length;
    ranks = new int[code.length];
    Arrays.fill(ranks, OUTSIDE);
    addRange(entry, Math.min(wholeEnd, entry + maxLength));
    length = order.get(order.size() - 1) + 1 - (wrapsTo == OUTSIDE ? entry : wrapsTo);
    if (wrapsTo != OUTSIDE) {
      addRange(wrapsTo, entry);
    }
    for (int pc : order) {
      findJumps(pc);
    }
    targets.set(entry);
  }

  private void addRange(int start, int end) {
    for (int pc = start; pc < wholeEnd && (pc < end || Instruction.takesOpenList(code[pc])); ) {
      add(pc);
      int target = function.jumpTargetAt(pc);
      if (Instruction.opcode(code[pc]) == Opcode.OP_JMP && target > pc && target < end) {
        if (Instruction.opcode(code[target]) == Opcode.OP_TFORLOOP
            && function.jumpTargetAt(target + 1) == pc + 1) {
          add(target);
        }
      }
      pc = next(pc);
    }
  }

  /**
   * If the entry follows a yield, returns the start of the innermost loop around it, if it fits.
   */
  private static int loopAroundYield(UnitRequest facts, int maxLength) {
    if (facts.isCall || facts.entry == 0 || !facts.isYield(facts.entry - 1)) {
      return OUTSIDE;
    }
    Prototype function = facts.function;
    int start = OUTSIDE;
    for (int pc = facts.entry; pc < facts.code.length; pc += function.widthAt(pc)) {
      int target = function.jumpTargetAt(pc);
      start =
          target != Prototype.NO_TARGET && target < facts.entry ? Math.max(start, target) : start;
    }
    return start != OUTSIDE && loopEnd(function, start) - start <= maxLength ? start : OUTSIDE;
  }

  /** Returns the end of the last jump back to an instruction. */
  private static int loopEnd(Prototype function, int start) {
    int end = OUTSIDE;
    for (int pc = start; pc < function.code().length; pc += function.widthAt(pc)) {
      end = function.jumpTargetAt(pc) == start ? pc + 1 : end;
    }
    return end;
  }

  /** Returns the instruction after this one. A test and its jump count as one. */
  public int next(int pc) {
    return pc + (Opcode.isTest(Instruction.opcode(code[pc])) ? 2 : function.widthAt(pc));
  }

  private void add(int pc) {
    if (ranks[pc] == OUTSIDE) {
      ranks[pc] = order.size();
      order.add(pc);
    }
  }

  private void findJumps(int pc) {
    int opcode = Instruction.opcode(code[pc]);
    int target = function.jumpTargetAt(Opcode.isTest(opcode) ? pc + 1 : pc);
    if (opcode == Opcode.OP_FORPREP) {
      addJump(pc, function.jumpTargetAt(target));
      addJump(pc, target + 1);
    } else if (target != Prototype.NO_TARGET) {
      addJump(pc, target);
    }
    boolean endsLoop = opcode == Opcode.OP_FORLOOP || opcode == Opcode.OP_TFORLOOP;
    if (opcode != Opcode.OP_RETURN && (endsLoop || !follows(pc, next(pc)))) {
      addJump(pc, next(pc));
    }
  }

  private void addJump(int from, int to) {
    if (!contains(to)) {
      return;
    }
    targets.set(to);
    if (goesBack(from, to)) {
      BitSet written = writtenInLoop.computeIfAbsent(to, start -> new BitSet());
      for (int pc : order.subList(ranks[to], ranks[from] + 1)) {
        int first = RegisterEffects.writesStart(code[pc]);
        written.set(first, Math.max(first, RegisterEffects.writesEnd(code[pc])));
      }
    }
  }

  /** Returns how many words the region spans. */
  public int length() {
    return length;
  }

  public boolean contains(int pc) {
    return ranks[pc] != OUTSIDE;
  }

  public boolean isTarget(int pc) {
    return targets.get(pc);
  }

  /** Whether an instruction is translated right after another. */
  public boolean follows(int first, int second) {
    return contains(second) && ranks[second] == ranks[first] + 1;
  }

  public boolean goesBack(int from, int to) {
    return ranks[to] <= ranks[from];
  }

  /** Returns the registers that a loop may change, or null if no loop starts here. */
  public @Nullable BitSet writtenInLoop(int start) {
    return writtenInLoop.get(start);
  }

  /** Whether control that leaves for an instruction should look for another unit there. */
  public boolean goesOnAt(int pc) {
    return !isLoop || (pc >= entry && pc < wholeEnd);
  }
}
