package dev.jlua.vm.jit.ir;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.List;

/** The blocks of one loop. */
public final class Loop {
  public final Block start;

  /** By index. */
  public final BitSet body = new BitSet();

  /** The {@link Memory} that the loop may write. */
  public final long writes;

  public Loop(Graph graph, Block start) {
    this.start = start;
    body.set(start.index);
    ArrayDeque<Block> waiting = new ArrayDeque<>(ends());
    while (!waiting.isEmpty()) {
      Block block = waiting.pop();
      if (!body.get(block.index)) {
        body.set(block.index);
        waiting.addAll(block.predecessors);
      }
    }
    long written = Memory.NOTHING;
    for (int index = body.nextSetBit(0); index >= 0; index = body.nextSetBit(index + 1)) {
      for (Node node : graph.blocks.get(index).nodes) {
        written |= node.writes();
      }
    }
    writes = written;
  }

  /** Returns the block from which the loop is entered. */
  public Block before() {
    return start.predecessors.get(0);
  }

  /** Returns the blocks that go back to the start. */
  public List<Block> ends() {
    return start.predecessors.subList(1, start.predecessors.size());
  }

  /** Whether a value is the same in every pass, and is there before the first. */
  public boolean isInvariant(Node value) {
    Block block = value.block;
    return block != null
        ? !body.get(block.index)
        : value.inputCount() == 0 || isInvariant(value.input(0));
  }
}
