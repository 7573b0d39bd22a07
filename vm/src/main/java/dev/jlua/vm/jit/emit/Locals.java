package dev.jlua.vm.jit.emit;

import dev.jlua.vm.jit.ir.Block;
import dev.jlua.vm.jit.ir.Form;
import dev.jlua.vm.jit.ir.Graph;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;

/** Gives each value a JVM local, which another value gets once nothing needs the first. */
final class Locals {
  private final Graph graph;

  /** By node: its local, and the first and last position in the code at which that is in use. */
  private final int[] locals;

  private final int[] starts;
  private final int[] ends;
  private int count = BytecodeWriter.FIRST_FREE;

  Locals(Graph graph) {
    this.graph = graph;
    locals = new int[graph.nodeCount()];
    starts = new int[graph.nodeCount()];
    ends = new int[graph.nodeCount()];
    Arrays.fill(starts, Integer.MAX_VALUE);
    assign(measure());
  }

  int of(Node value) {
    return locals[value.id];
  }

  int count() {
    return count;
  }

  /** Returns all values, in the order of their starts. */
  private List<Node> measure() {
    List<Node> values = new ArrayList<>();
    int[] firstOfBlock = new int[graph.blocks.size() + 1];
    for (Block block : graph.blocks) {
      firstOfBlock[block.index + 1] = firstOfBlock[block.index] + 1 + block.nodes.size();
    }
    BitSet[] liveAtStart = new BitSet[graph.blocks.size()];
    for (Block block : graph.blocks) {
      liveAtStart[block.index] = new BitSet();
    }
    List<Node> uses = new ArrayList<>();
    for (Block block : graph.blocks) {
      int position = firstOfBlock[block.index];
      for (Node phi : block.phis) {
        values.add(phi);
        cover(phi, position);
        for (int way = 0; way < phi.inputCount(); way++) {
          Block before = block.predecessors.get(way);
          cover(phi, firstOfBlock[before.index + 1] - 1);
          use(
              phi.input(way),
              before,
              firstOfBlock[before.index + 1] - 1,
              firstOfBlock,
              liveAtStart);
        }
      }
      for (Node node : block.nodes) {
        cover(node, ++position);
        if (node.form != Form.NONE && node.form != Form.TEST) {
          values.add(node);
        }
        node.addUsesTo(uses);
        for (Node used : uses) {
          use(used, block, position, firstOfBlock, liveAtStart);
        }
        uses.clear();
      }
    }
    values.sort(
        new Comparator<>() {
          @Override
          public int compare(Node first, Node second) {
            return starts[first.id] - starts[second.id];
          }
        });
    return values;
  }

  /** Covers a use, and the ends of all blocks on the ways to it from the value's own. */
  private void use(
      Node value, Block block, int position, int[] firstOfBlock, BitSet[] liveAtStart) {
    if (value.isConstant()) {
      return;
    }
    cover(value, position);
    if (block.equals(value.block) || liveAtStart[block.index].get(value.id)) {
      return;
    }
    ArrayDeque<Block> waiting = new ArrayDeque<>();
    waiting.add(block);
    while (!waiting.isEmpty()) {
      Block next = waiting.pop();
      if (!next.equals(value.block) && !liveAtStart[next.index].get(value.id)) {
        liveAtStart[next.index].set(value.id);
        assert next.index > 0 : "v" + value.id + " may be used before it has a value";
        for (Block before : next.predecessors) {
          cover(value, firstOfBlock[before.index + 1] - 1);
          waiting.add(before);
        }
      }
    }
  }

  private void cover(Node value, int position) {
    starts[value.id] = Math.min(starts[value.id], position);
    ends[value.id] = Math.max(ends[value.id], position);
  }

  private void assign(List<Node> values) {
    List<Node> owners = new ArrayList<>();
    for (Node value : values) {
      if (value.op == Op.PARAMETER) {
        locals[value.id] = BytecodeWriter.parameter((int) value.number);
        continue;
      }
      int place = 0;
      while (place < owners.size()
          && (ends[owners.get(place).id] >= starts[value.id]
              || width(owners.get(place)) != width(value))) {
        place++;
      }
      if (place == owners.size()) {
        owners.add(value);
        locals[value.id] = count;
        count += width(value);
      } else {
        locals[value.id] = locals[owners.set(place, value).id];
      }
    }
  }

  private static int width(Node value) {
    return value.form == Form.INDEX || value.form == Form.WORDS ? 1 : 2;
  }
}
