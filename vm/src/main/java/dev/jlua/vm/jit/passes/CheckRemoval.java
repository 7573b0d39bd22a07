package dev.jlua.vm.jit.passes;

import dev.jlua.vm.jit.ir.Block;
import dev.jlua.vm.jit.ir.Form;
import dev.jlua.vm.jit.ir.Graph;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import dev.jlua.vm.jit.ir.Outcome;
import java.util.HashSet;
import java.util.Set;

/** Removes the checks that the kinds and types of their inputs make needless. */
final class CheckRemoval {
  private CheckRemoval() {}

  static void run(Graph graph) {
    for (Block block : graph.blocks) {
      Set<Node> numbers = new HashSet<>();
      for (Node node : block.nodes) {
        if (node.op == Op.TO_NUMBER || node.op == Op.TO_WHOLE) {
          numbers.add(node.origin());
          if (node.input(0).form.join(node.op.form) == node.op.form) {
            node.replaceWith(node.input(0));
          }
        } else if (node.op.isArithmetic()) {
          simplify(node);
        } else if (node.op == Op.BARRIER
            ? isNeedlessBarrier(node, numbers)
            : isNeedlessGuard(node)) {
          graph.remove(node);
        }
      }
    }
    graph.sweep();
  }

  /** The collector must hear of a new object, and the cache of methods of an old function. */
  private static boolean isNeedlessBarrier(Node node, Set<Node> numbers) {
    return !node.input(2).mayBeReference()
        && (node.inputCount() == 3
            || !node.input(3).mayBeReference()
            || numbers.contains(node.input(3)));
  }

  private static boolean isNeedlessGuard(Node node) {
    return node.form == Form.TEST
        && node.exit != null
        && node.op != Op.IS_FUNCTION
        && Outcome.of(node) == Outcome.PASSES;
  }

  private static void simplify(Node node) {
    if (node.form != Form.WHOLE || staysInRange(node)) {
      node.exit = null;
    }
    if (node.form == Form.WHOLE && (node.op == Op.FLOOR || node.op == Op.CEIL)) {
      node.replaceWith(node.input(0));
    }
  }

  /** A whole limit keeps a loop's index in range. */
  private static boolean staysInRange(Node node) {
    return node.op == Op.ADVANCE
        ? node.input(2).form == Form.WHOLE && isInt(node.input(1)) && isInt(node.input(2))
        : node.inputCount() == 2 && isInt(node.input(0)) && isInt(node.input(1));
  }

  private static boolean isInt(Node value) {
    return value.op.form == Form.WHOLE || value.isConstant() || value.op == Op.MODULO;
  }
}
