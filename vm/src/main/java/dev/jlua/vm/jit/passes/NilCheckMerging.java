package dev.jlua.vm.jit.passes;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.jit.ir.Block;
import dev.jlua.vm.jit.ir.Form;
import dev.jlua.vm.jit.ir.Graph;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import dev.jlua.vm.jit.runtime.Reason;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A load checks that its value is not nil. If the next thing done with the value checks that it is
 * a number or a table, that check takes the place of the first.
 */
final class NilCheckMerging {
  private NilCheckMerging() {}

  static void run(Graph graph) {
    for (Block block : graph.blocks) {
      Map<Node, Integer> nilChecks = new HashMap<>();
      List<Node> nodes = block.takeNodes();
      for (Node node : nodes) {
        boolean isGuess = node.exit != null && node.reason == Reason.GUESSED_WRONG;
        Integer place =
            isGuess && (node.op == Op.TO_NUMBER || node.op == Op.CELL)
                ? nilChecks.remove(node.input(0))
                : null;
        if (place != null) {
          block.nodes.set(place, node.orExitAs(block.nodes.get(place)));
          continue;
        }
        if (isGuess && node.op == Op.SAME && node.isNegated && node.input(1).is(NIL)) {
          nilChecks.put(node.input(0), block.nodes.size());
        } else if (node.form == Form.TEST && node.inputCount() > 0) {
          // The program may be asking what the value is.
          nilChecks.remove(node.input(0));
        }
        block.add(node);
      }
    }
  }
}
