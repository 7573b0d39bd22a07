package dev.jlua.vm.jit.passes;

import dev.jlua.vm.jit.ir.Graph;

/** Runs the passes. */
public final class Pipeline {
  private Pipeline() {}

  /**
   * Readies a graph for writing.
   *
   * @param optimizes whether to spend time, and bytes of code, on speed
   */
  public static void run(Graph graph, boolean optimizes) {
    RedundantPhis.run(graph);
    ColdBranches.run(graph);
    if (optimizes) {
      TableSinking.run(graph);
      MethodGuards.run(graph);
      AccessLowering.run(graph);
      ValueNumbering.run(graph);
      RedundantPhis.run(graph);
      ClosureSinking.run(graph);
    }
    NumberForms.run(graph);
    CheckRemoval.run(graph);
    if (optimizes) {
      NilCheckMerging.run(graph);
      LoopHoisting.run(graph);
      ValueNumbering.run(graph);
    }
    StackWrites.run(graph);
    DeadCode.run(graph);
  }
}
