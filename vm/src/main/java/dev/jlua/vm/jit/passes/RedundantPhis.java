package dev.jlua.vm.jit.passes;

import dev.jlua.vm.jit.ir.Block;
import dev.jlua.vm.jit.ir.Graph;
import dev.jlua.vm.jit.ir.Node;

/** Removes each phi that has the same value on every way into its block. */
final class RedundantPhis {
  private RedundantPhis() {}

  static void run(Graph graph) {
    for (boolean hasChanged = true; hasChanged; ) {
      hasChanged = false;
      for (Block block : graph.blocks) {
        for (Node phi : block.phis) {
          if (!phi.isReplaced() && isRedundant(phi)) {
            boolean comesFirst = block.predecessors.size() == 1 || block.startsLoop();
            phi.replaceWith(comesFirst ? phi.input(0) : phi.input(0).origin());
            hasChanged = true;
          }
        }
      }
    }
    graph.sweep();
  }

  private static boolean isRedundant(Node phi) {
    Node first = phi.input(0).origin();
    for (int index = 1; index < phi.inputCount(); index++) {
      Node other = phi.input(index).origin();
      // A constant that depends on a check is not the one that depends on another.
      if (!other.equals(phi)
          && !other.equals(first)
          && !(other.isSameAs(first) && first.inputCount() == 0)) {
        return false;
      }
    }
    return true;
  }
}
