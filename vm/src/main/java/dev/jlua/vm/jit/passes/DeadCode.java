package dev.jlua.vm.jit.passes;

import dev.jlua.vm.jit.ir.Block;
import dev.jlua.vm.jit.ir.Form;
import dev.jlua.vm.jit.ir.Graph;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Removes what has no effect, cannot fail, and gives a value that nothing needs. */
final class DeadCode {
  private DeadCode() {}

  static void run(Graph graph) {
    List<Node> waiting = new ArrayList<>();
    for (Block block : graph.blocks) {
      for (Node node : block.nodes) {
        if (node.op == Op.CHECKED) {
          // Nothing moves any more.
          node.replaceWith(node.input(0));
        } else if (isNeeded(node)) {
          waiting.add(node);
        }
      }
    }
    BitSet needed = new BitSet();
    while (!waiting.isEmpty()) {
      Node node = waiting.remove(waiting.size() - 1);
      if (!needed.get(node.id) && !node.isConstant()) {
        needed.set(node.id);
        node.addUsesTo(waiting);
      }
    }
    for (Block block : graph.blocks) {
      retain(block.phis, needed);
      retain(block.nodes, needed);
    }
  }

  /** Arithmetic fails only so that its result is right. */
  private static boolean isNeeded(Node node) {
    return !node.op.is(Op.Freedom.DROPPABLE)
        || node.form == Form.TEST
        || (node.exit != null && !node.op.isArithmetic());
  }

  private static void retain(List<Node> nodes, BitSet needed) {
    List<Node> all = new ArrayList<>(nodes);
    nodes.clear();
    for (Node node : all) {
      if (needed.get(node.id)) {
        nodes.add(node);
      }
    }
  }
}
