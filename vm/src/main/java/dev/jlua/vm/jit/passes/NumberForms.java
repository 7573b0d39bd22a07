package dev.jlua.vm.jit.passes;

import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.jit.ir.Block;
import dev.jlua.vm.jit.ir.Form;
import dev.jlua.vm.jit.ir.Graph;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import dev.jlua.vm.jit.runtime.CompiledArithmetic;
import dev.jlua.vm.jit.runtime.Reason;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds out which values are numbers, and which stay whole. If a loop checks that a variable is a
 * number, and keeps it one, the check moves to before the loop.
 */
final class NumberForms {
  private NumberForms() {}

  static void run(Graph graph) {
    Map<Node, Node> guesses = guessOnEntry(graph);
    infer(graph);
    boolean hasChanged = false;
    for (Map.Entry<Node, Node> guess : guesses.entrySet()) {
      Node check = guess.getValue();
      if (guess.getKey().form == Form.VALUE) {
        check.replaceWith(check.input(0));
        hasChanged = true;
      } else if (guess.getKey().form == Form.NUMBER) {
        check.op = Op.TO_NUMBER;
        hasChanged = true;
      }
    }
    if (hasChanged) {
      graph.sweep();
      infer(graph);
    }
  }

  /** Adds checks before loops, inner ones first, and returns them by their phis. */
  private static Map<Node, Node> guessOnEntry(Graph graph) {
    Map<Node, Op> checks = new HashMap<>();
    Map<Node, Node> guesses = new LinkedHashMap<>();
    for (int index = graph.blocks.size() - 1; index >= 0; index--) {
      Block block = graph.blocks.get(index);
      for (Node node : block.nodes) {
        if (node.op == Op.TO_WHOLE
            || (node.op == Op.TO_NUMBER && !checks.containsKey(node.origin()))) {
          checks.put(node.origin(), node.op);
        }
      }
      for (Node phi : block.startsLoop() && block.mayGuessOnEntry ? block.phis : List.<Node>of()) {
        Op check = checks.get(phi);
        if (check != null && !phi.input(0).isConstant()) {
          Node guess =
              graph.make(phi.input(1).op == Op.TO_WHOLE ? Op.TO_WHOLE : check, phi.input(0));
          phi.setInput(
              0,
              block
                  .predecessors
                  .get(0)
                  .addBeforeEnd(guess.orExit(block.entry, Reason.ENTERED_WRONG)));
          guesses.put(phi, guess);
        }
      }
    }
    return guesses;
  }

  /** Starts from the hope that every phi is whole, and gives up as little of it as it must. */
  private static void infer(Graph graph) {
    for (Block block : graph.blocks) {
      for (Node phi : block.phis) {
        phi.form = Form.WHOLE;
      }
      for (Node node : block.nodes) {
        node.form = node.op.isArithmetic() || node.op == Op.TO_NUMBER ? Form.WHOLE : node.form;
      }
    }
    for (boolean hasChanged = true; hasChanged; ) {
      hasChanged = false;
      for (Block block : graph.blocks) {
        for (Node phi : block.phis) {
          hasChanged |= widen(phi, joinOfInputs(phi, phi.inputCount()));
        }
        for (Node node : block.nodes) {
          if (node.op.isArithmetic() || node.op == Op.TO_NUMBER) {
            hasChanged |= widen(node, staysWhole(node) ? Form.WHOLE : Form.NUMBER);
          }
        }
      }
    }
  }

  private static boolean widen(Node node, Form form) {
    Form before = node.form;
    node.form = before.join(form);
    return node.form != before;
  }

  private static Form joinOfInputs(Node node, int count) {
    Form form = Form.WHOLE;
    for (int index = 0; index < count; index++) {
      form = form.join(node.input(index).form);
    }
    return form;
  }

  /** Whether whole arithmetic gives what doubles would, or else fails. */
  private static boolean staysWhole(Node node) {
    if (node.op.form == Form.WHOLE) {
      return true;
    } else if (joinOfInputs(node, Math.min(2, node.inputCount())) != Form.WHOLE) {
      return false;
    }
    return switch (node.op) {
      case ADD, SUBTRACT -> node.exit != null;
      case MULTIPLY ->
          node.exit != null && (isSafeFactor(node.input(0)) || isSafeFactor(node.input(1)));
      case MODULO -> node.input(1).isConstant() && Values.toDouble(node.input(1).number) > 0;
      case ADVANCE -> node.exit != null || node.input(2).form == Form.WHOLE;
      case TO_NUMBER, STEP_BACK, FLOOR, CEIL, ABS, MIN, MAX -> true;
      default -> false;
    };
  }

  /** A product with it neither overflows a long nor is negative zero. */
  private static boolean isSafeFactor(Node value) {
    double factor = value.isConstant() ? Values.toDouble(value.number) : 0;
    return factor > 0 && factor < CompiledArithmetic.MAX_FACTOR;
  }
}
