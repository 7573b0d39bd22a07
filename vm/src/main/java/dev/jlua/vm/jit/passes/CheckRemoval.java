package dev.jlua.vm.jit.passes;

import dev.jlua.vm.jit.ir.Block;
import dev.jlua.vm.jit.ir.Graph;
import dev.jlua.vm.jit.ir.Kind;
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
          if (node.input(0).kind.join(node.op.kind) == node.op.kind) {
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
    return node.kind == Kind.TEST
        && node.exit != null
        && node.op != Op.IS_FUNCTION
        && Outcome.of(node) == Outcome.PASSES;
  }

  private static void simplify(Node node) {
    if (node.kind != Kind.WHOLE || staysInRange(node)) {
      node.exit = null;
    }
    if (node.kind == Kind.WHOLE && (node.op == Op.FLOOR || node.op == Op.CEIL)) {
      node.replaceWith(node.input(0));
    }
  }

  /** A whole limit keeps a loop's index in range. */
  private static boolean staysInRange(Node node) {
    return node.op == Op.ADVANCE
        ? node.input(2).kind == Kind.WHOLE && isInt(node.input(1)) && isInt(node.input(2))
        : node.inputCount() == 2 && isInt(node.input(0)) && isInt(node.input(1));
  }

  private static boolean isInt(Node value) {
    return value.op.kind == Kind.WHOLE || value.isConstant() || value.op == Op.MODULO;
  }
}
