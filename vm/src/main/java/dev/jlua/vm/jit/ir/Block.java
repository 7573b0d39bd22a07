package dev.jlua.vm.jit.ir;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Nodes that run one after another. Control can leave in between only through their exits. */
public final class Block {
  public final List<Node> phis = new ArrayList<>();

  /** The last is a branch, or an operation that ends a block. */
  public List<Node> nodes = new ArrayList<>();

  /** A loop is entered from the first, and the others are in the loop. */
  public final List<Block> predecessors = new ArrayList<>(2);

  /** Each block that leads to a join has no other successor. */
  public final List<Block> successors = new ArrayList<>(2);

  /** Where paths join: the stack after that; or for a loop, before it is entered. */
  public @Nullable State entry;

  /** Whether guards may move to before the loop that starts here. */
  public boolean mayGuessOnEntry;

  /** Its place in the graph's order; -1 until it has one. */
  public int index = -1;

  public Node end() {
    return nodes.get(nodes.size() - 1);
  }

  public boolean startsLoop() {
    return predecessors.size() > 1 && predecessors.get(1).index >= index;
  }

  public Node add(Node node) {
    node.block = this;
    nodes.add(node);
    return node;
  }

  public Node addBeforeEnd(Node node) {
    node.block = this;
    nodes.add(nodes.size() - 1, node);
    return node;
  }

  public void linkTo(Block successor) {
    successors.add(successor);
    successor.predecessors.add(this);
  }

  /** Returns the nodes, and leaves the block empty for a pass to fill again. */
  public List<Node> takeNodes() {
    List<Node> taken = nodes;
    nodes = new ArrayList<>(taken.size());
    return taken;
  }
}
