package dev.jlua.vm.jit.passes;

import dev.jlua.vm.jit.ir.Block;
import dev.jlua.vm.jit.ir.Graph;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;

/** Turns each branch of which one side only leaves into a guard, and joins the blocks around it. */
final class ColdBranches {
  private ColdBranches() {}

  static void run(Graph graph) {
    for (Block block : graph.blocks) {
      while (!block.nodes.isEmpty() && (makeGuard(block) || endsNeedlessly(block))) {
        absorbSuccessor(block);
      }
    }
    graph.sweep();
  }

  private static boolean makeGuard(Block block) {
    for (int side = 0; block.successors.size() == 2 && side < 2; side++) {
      Block cold = block.successors.get(side);
      if (cold.nodes.size() == 1 && cold.end().op == Op.EXIT) {
        block.end().orExitAs(cold.end()).isNegated ^= side == 0;
        block.successors.remove(side);
        cold.nodes.clear();
        return true;
      }
    }
    return false;
  }

  private static boolean endsNeedlessly(Block block) {
    boolean isNeedless =
        block.end().op == Op.GOTO && block.successors.get(0).predecessors.size() == 1;
    if (isNeedless) {
      block.nodes.remove(block.nodes.size() - 1);
    }
    return isNeedless;
  }

  private static void absorbSuccessor(Block block) {
    Block next = block.successors.remove(0);
    for (Node node : next.takeNodes()) {
      block.add(node);
    }
    for (Block after : next.successors) {
      block.successors.add(after);
      after.predecessors.set(after.predecessors.indexOf(next), block);
    }
  }
}
