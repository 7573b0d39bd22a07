package dev.jlua.vm.jit.passes;

import dev.jlua.vm.jit.ir.Block;
import dev.jlua.vm.jit.ir.Graph;
import dev.jlua.vm.jit.ir.Loop;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import dev.jlua.vm.jit.runtime.Reason;
import java.util.BitSet;
import java.util.List;

/**
 * Moves to before a loop what every pass would do with the same result. A guard that moves fails to
 * the loop's start; if one does, that loop keeps its guards the next time that it is compiled.
 */
final class LoopHoisting {
  private LoopHoisting() {}

  static void run(Graph graph) {
    int[] dominators = findDominators(graph);
    for (int index = graph.blocks.size() - 1; index >= 0; index--) {
      if (graph.blocks.get(index).startsLoop()) {
        Loop loop = new Loop(graph, graph.blocks.get(index));
        BitSet always = blocksOfEveryPass(loop, dominators);
        for (int block = always.nextSetBit(0); block >= 0; block = always.nextSetBit(block + 1)) {
          hoist(loop, graph.blocks.get(block));
        }
      }
    }
  }

  /** Returns, for each block, the last one that all ways to it go through. */
  private static int[] findDominators(Graph graph) {
    int[] dominators = new int[graph.blocks.size()];
    for (Block block : graph.blocks.subList(1, graph.blocks.size())) {
      dominators[block.index] =
          lastInCommon(
              block.startsLoop() ? block.predecessors.subList(0, 1) : block.predecessors,
              dominators);
    }
    return dominators;
  }

  private static int lastInCommon(List<Block> blocks, int[] dominators) {
    int common = blocks.get(0).index;
    for (Block block : blocks) {
      for (int other = block.index; other != common; ) {
        if (other > common) {
          other = dominators[other];
        } else {
          common = dominators[common];
        }
      }
    }
    return common;
  }

  private static BitSet blocksOfEveryPass(Loop loop, int[] dominators) {
    BitSet always = new BitSet();
    for (int block = lastInCommon(loop.ends(), dominators);
        block >= loop.start.index;
        block = dominators[block]) {
      always.set(block);
    }
    return always;
  }

  private static void hoist(Loop loop, Block block) {
    List<Node> nodes = block.takeNodes();
    for (Node node : nodes) {
      if (node.equals(nodes.get(nodes.size() - 1)) || !mayMove(loop, node)) {
        block.add(node);
      } else {
        loop.before()
            .addBeforeEnd(
                node.exit == null ? node : node.orExit(loop.start.entry, Reason.ENTERED_WRONG));
      }
    }
  }

  private static boolean mayMove(Loop loop, Node node) {
    boolean mayFailEarly =
        node.exit == null
            || (node.reason != Reason.ENDED
                && node.reason != Reason.WAS_CUT
                && loop.start.mayGuessOnEntry);
    boolean mayMove =
        node.op.is(Op.Freedom.MOVABLE) && mayFailEarly && (node.reads() & loop.writes) == 0;
    for (int index = 0; mayMove && index < node.inputCount(); index++) {
      mayMove = loop.isInvariant(node.input(index));
    }
    return mayMove;
  }
}
