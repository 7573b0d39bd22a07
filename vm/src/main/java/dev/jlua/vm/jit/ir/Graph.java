package dev.jlua.vm.jit.ir;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.value.Values;
import java.util.ArrayList;
import java.util.List;

/** The intermediate form of one unit. */
public final class Graph {
  /** Each comes after all that lead to it, but for the ends of loops. */
  public final List<Block> blocks = new ArrayList<>();

  /** One more than the highest slot that any state has. */
  public int slotCount;

  /** Whether it is for any state. Functions then go by the marks of their code. */
  public boolean isShared;

  private int nodeCount;

  /** Returns one more than the highest id of a node. */
  public int nodeCount() {
    return nodeCount;
  }

  /** Makes a node that is in no block yet. */
  public Node make(Op op, Node... inputs) {
    return new Node(nodeCount++, op, inputs);
  }

  public Node constant(long value) {
    Node node = make(Op.CONSTANT).with(value);
    node.form =
        Values.isInteger(value) ? Form.WHOLE : Values.isNumber(value) ? Form.NUMBER : Form.VALUE;
    return node;
  }

  public Node word(long bits) {
    Node node = make(Op.CONSTANT).with(bits);
    node.form = Form.WORD;
    return node;
  }

  public Node index(int number) {
    Node node = make(Op.CONSTANT).with(number);
    node.form = Form.INDEX;
    return node;
  }

  /** Makes the test that a value is not nil. */
  public Node isNotNil(Node value) {
    return make(Op.SAME, value, constant(NIL)).negated();
  }

  /** Gives a block the next place in the order, unless it has one. */
  public Block place(Block block) {
    if (block.index < 0) {
      block.index = blocks.size();
      blocks.add(block);
    }
    return block;
  }

  /** Takes out the nodes that have been replaced, and the blocks that have been emptied. */
  public void sweep() {
    List<Block> all = new ArrayList<>(blocks);
    blocks.clear();
    for (Block block : all) {
      block.index = -1;
      if (!block.nodes.isEmpty()) {
        place(block);
        sweep(block.phis);
        sweep(block.nodes);
      }
    }
  }

  private static void sweep(List<Node> nodes) {
    int kept = 0;
    for (Node node : nodes) {
      if (!node.isReplaced()) {
        nodes.set(kept++, node);
      }
    }
    nodes.subList(kept, nodes.size()).clear();
  }

  /** Marks a node for {@link #sweep}. Nothing may need its value. */
  public void remove(Node node) {
    node.replaceWith(constant(NIL));
  }
}
