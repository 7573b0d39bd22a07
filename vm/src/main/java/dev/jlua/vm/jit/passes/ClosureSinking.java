package dev.jlua.vm.jit.passes;

import static java.util.Objects.requireNonNull;

import dev.jlua.vm.jit.ir.Block;
import dev.jlua.vm.jit.ir.Form;
import dev.jlua.vm.jit.ir.Graph;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Leaves a closure without upvalues if it dies, and its variables end, before any other code could
 * see them. Only an exit or a collection in between opens them after all.
 *
 * <p>As with {@link TableSinking}, the cells are taken at once, so the books are the same.
 */
final class ClosureSinking {
  private final Graph graph;
  private final Node closure;

  /** The slots of the variables that it captures. */
  private final int lowest;

  private final int highest;

  /** The nodes between the closure and the ends of those variables. */
  private final Set<Node> scope = new HashSet<>();

  /** The blocks that start, and those that end, in that scope. */
  private final List<Block> entered = new ArrayList<>();

  private final Set<Block> crossed = new HashSet<>();

  private ClosureSinking(Graph graph, Node closure) {
    this.graph = graph;
    this.closure = closure;
    lowest = requireNonNull(closure.captured).nextSetBit(0);
    highest = closure.captured.length() - 1;
  }

  static void run(Graph graph) {
    for (Block block : graph.blocks) {
      for (Node node : block.nodes) {
        if (opensUpvalues(node)) {
          new ClosureSinking(graph, node).sinkIfUnseen(block);
        }
      }
    }
  }

  private static boolean opensUpvalues(Node node) {
    return node.captured != null && !node.captured.isEmpty();
  }

  private void sinkIfUnseen(Block first) {
    boolean isUnseen = follow(first, first.nodes.indexOf(closure) + 1);
    for (int index = 0; isUnseen && index < entered.size(); index++) {
      isUnseen = follow(entered.get(index), 0);
    }
    for (Block block : entered) {
      isUnseen &= crossed.containsAll(block.predecessors);
    }
    if (isUnseen && !escapes()) {
      sink();
    }
  }

  /** Adds the rest of a block to the scope; false if something there may look at the variables. */
  private boolean follow(Block block, int from) {
    for (Node node : block.nodes.subList(from, block.nodes.size())) {
      if (node.op == Op.CLOSE && node.number <= highest) {
        return node.number <= lowest;
      } else if (opensUpvalues(node)
          || (node.shown != null && !node.showsLate && !node.onlyShows())) {
        return false;
      }
      scope.add(node);
    }
    crossed.add(block);
    for (Block next : block.successors) {
      if (!entered.contains(next)) {
        entered.add(next);
      }
    }
    return true;
  }

  private boolean escapes() {
    List<Node> uses = new ArrayList<>();
    for (Block block : graph.blocks) {
      for (Node phi : block.phis) {
        phi.addUsesTo(uses);
      }
      if (block.entry != null && !entered.contains(block)) {
        block.entry.addValuesTo(uses);
      }
      for (Node node : block.nodes) {
        if (!scope.contains(node) || node.op == Op.SHOW_SLOTS) {
          node.addUsesTo(uses);
        } else if (node.op != Op.ENVIRONMENT && node.op != Op.CONSTANTS && node.form != Form.TEST) {
          for (int index = 0; index < node.inputCount(); index++) {
            uses.add(node.input(index));
          }
        }
      }
    }
    return uses.contains(closure);
  }

  private void sink() {
    closure.op = Op.RESERVE_CLOSURE;
    for (Node node : scope) {
      node.exit = node.exit == null ? null : node.exit.withClosure(closure);
      node.shown = node.showsLate ? requireNonNull(node.shown).withClosure(closure) : node.shown;
    }
    for (Block block : entered) {
      block.entry = block.entry == null ? null : block.entry.withClosure(closure);
    }
  }
}
