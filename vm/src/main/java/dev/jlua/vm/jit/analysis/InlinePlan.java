package dev.jlua.vm.jit.analysis;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A function in a unit, and for each of its calls, the functions to inline there. */
public final class InlinePlan {
  /**
   * So much is inlined even in a large function, since a tiny callee is hardly longer than its
   * call.
   */
  public static final int SMALL_SIZE = 600;

  public final FunctionFacts facts;

  /** The estimated size of all that was chosen for inlining, up to and with this function. */
  public final int sizeSoFar;

  private final Map<Integer, List<InlinePlan>> callees = new HashMap<>();
  private final BitSet incomplete = new BitSet();

  InlinePlan(FunctionFacts facts, int sizeSoFar) {
    this.facts = facts;
    this.sizeSoFar = sizeSoFar;
  }

  /** Returns what to inline at an instruction, the most frequent first. */
  public List<InlinePlan> at(int pc) {
    return callees.getOrDefault(pc, List.of());
  }

  /** Whether an instruction has called nothing else than that. */
  public boolean isComplete(int pc) {
    return !incomplete.get(pc);
  }

  /** Returns the estimated size of all that is inlined. */
  public int totalSize() {
    int size = sizeSoFar;
    for (List<InlinePlan> inlined : callees.values()) {
      for (InlinePlan callee : inlined) {
        size = Math.max(size, callee.totalSize());
      }
    }
    return size;
  }

  void add(int pc, InlinePlan callee, int calleesSeen) {
    callees.putIfAbsent(pc, new ArrayList<>());
    at(pc).add(callee);
    incomplete.set(pc, at(pc).size() < calleesSeen);
  }
}
