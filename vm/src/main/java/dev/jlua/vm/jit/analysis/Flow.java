package dev.jlua.vm.jit.analysis;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.chunk.Prototype;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The instructions of one function that a unit holds, and its loops. Each instruction comes after
 * all that lead to it, but for the ends of loops. A loop can be entered only at its start.
 *
 * <p>Control stops at a yield. A unit that starts after a call may go round the loops that enclose
 * it, so one unit runs from a resume to the next yield.
 */
public final class Flow {
  /** No more instructions than this are likely to fit a JVM method. */
  public static final int MAX_LENGTH = 400;

  private static final int OUTSIDE = -1;

  public final FunctionFacts facts;
  public final int[] order;

  private final int entry;
  private final int[] ranks;
  private final List<List<Integer>> predecessors = new ArrayList<>();
  private final Map<Integer, BitSet> writtenInLoop = new HashMap<>();

  /** Jumps into the middle of a loop, as {@link #edge}s. The interpreter takes those. */
  private final Set<Long> sideEntries = new HashSet<>();

  private final boolean isLoop;
  private int start;
  private final int end;

  /** Takes a whole function, or the loop that starts at the entry, up to so many instructions. */
  public Flow(FunctionFacts facts, int entry, boolean isCall, int maxLength) {
    this.facts = facts;
    this.entry = entry;
    boolean followsCall = entry > 0 && Instruction.opcode(facts.code[entry - 1]) == Opcode.OP_CALL;
    int loopEnd = isCall ? OUTSIDE : loopEnd(facts.function, entry);
    isLoop = loopEnd != OUTSIDE;
    end = isLoop ? loopEnd : facts.code.length;
    start = followsCall && !isLoop ? 0 : entry;
    int[] reached = search();
    if (reached.length > maxLength && start != entry) {
      start = entry;
      reached = search();
    }
    int length = Math.min(reached.length, maxLength);
    while (length < reached.length && Instruction.takesOpenList(facts.code[reached[length]])) {
      length++;
    }
    order = Arrays.copyOf(reached, length);
    ranks = new int[facts.code.length];
    Arrays.fill(ranks, OUTSIDE);
    for (int rank = 0; rank < length; rank++) {
      ranks[order[rank]] = rank;
      predecessors.add(new ArrayList<>(1));
    }
    findLoops();
  }

  /** Returns the end of the last jump back to an instruction. */
  private static int loopEnd(Prototype function, int start) {
    int end = OUTSIDE;
    for (int pc = start; pc < function.code().length; pc += function.widthAt(pc)) {
      end = function.jumpTargetAt(pc) == start ? pc + 1 : end;
    }
    return end;
  }

  /** Returns the instructions that can be reached, in reverse postorder. */
  private int[] search() {
    int[] finished = new int[end - start];
    int first = finished.length;
    BitSet seen = new BitSet();
    int[] path = new int[finished.length];
    int depth = 0;
    path[depth++] = entry;
    seen.set(entry);
    while (depth > 0) {
      // Taking the later instruction first keeps the order of the chunk.
      int later = OUTSIDE;
      for (int next : successors(path[depth - 1])) {
        later =
            next >= start && next < end && !seen.get(next) && !facts.isCold(next)
                ? Math.max(later, next)
                : later;
      }
      if (later == OUTSIDE) {
        finished[--first] = path[--depth];
      } else {
        seen.set(later);
        path[depth++] = later;
      }
    }
    return Arrays.copyOfRange(finished, first, finished.length);
  }

  /** A FORPREP does the work of its FORLOOP too, so the loop starts with its body. */
  private int[] successors(int pc) {
    Prototype function = facts.function;
    int opcode = Instruction.opcode(facts.code[pc]);
    int target = function.jumpTargetAt(Opcode.isTest(opcode) ? pc + 1 : pc);
    if (opcode == Opcode.OP_RETURN || facts.isYield(pc)) {
      return new int[0];
    } else if (opcode == Opcode.OP_FORPREP) {
      return new int[] {function.jumpTargetAt(target), target + 1};
    } else if (opcode == Opcode.OP_FORLOOP || Opcode.isTest(opcode)) {
      return new int[] {target, facts.next(pc)};
    }
    return new int[] {target == Prototype.NO_TARGET ? facts.next(pc) : target};
  }

  private void findLoops() {
    List<int[]> jumpsBack = new ArrayList<>();
    for (int pc : order) {
      for (int next : successors(pc)) {
        if (contains(next)) {
          predecessors.get(ranks[next]).add(pc);
          if (goesBack(pc, next)) {
            jumpsBack.add(new int[] {pc, next});
          }
        }
      }
    }
    for (int[] jump : jumpsBack) {
      addLoop(jump[0], jump[1]);
    }
  }

  /** Walks back from a loop's end. If that gets past its start, it is no proper loop. */
  private void addLoop(int last, int first) {
    BitSet body = new BitSet();
    BitSet written = new BitSet();
    ArrayDeque<Integer> waiting = new ArrayDeque<>(List.of(last, first));
    while (!waiting.isEmpty()) {
      int pc = waiting.pop();
      if (ranks[pc] < ranks[first]) {
        sideEntries.add(edge(last, first));
        return;
      }
      if (!body.get(pc)) {
        body.set(pc);
        int from = RegisterEffects.writesStart(facts.code[pc]);
        written.set(from, Math.max(from, RegisterEffects.disturbsEnd(facts.code[pc])));
        waiting.addAll(pc == first ? List.of() : predecessors.get(ranks[pc]));
      }
    }
    written.or(writtenInLoop.getOrDefault(first, written));
    writtenInLoop.put(first, written);
  }

  private static long edge(int from, int to) {
    return (long) from << Integer.SIZE | to;
  }

  public boolean contains(int pc) {
    return pc < ranks.length && ranks[pc] != OUTSIDE;
  }

  /** Whether control stays in the unit on its way from one instruction to another. */
  public boolean leadsTo(int from, int to) {
    return contains(to) && (sideEntries.isEmpty() || !sideEntries.contains(edge(from, to)));
  }

  /** Returns an instruction's place in the order. */
  public int rank(int pc) {
    return ranks[pc];
  }

  public boolean goesBack(int from, int to) {
    return ranks[to] <= ranks[from];
  }

  /** Returns the registers that a loop may change, or null if no loop starts here. */
  public @Nullable BitSet writtenInLoop(int first) {
    return writtenInLoop.get(first);
  }

  /** Whether control that leaves for an instruction should look for another unit there. */
  public boolean goesOnAt(int pc) {
    return !isLoop || (pc >= entry && pc < end);
  }

  /** Whether an instruction comes first, or after a join or a branch. */
  public boolean startsRun(int pc) {
    List<Integer> before = predecessors.get(ranks[pc]);
    return pc == entry || before.size() != 1 || successors(before.get(0)).length != 1;
  }
}
