package dev.jlua.vm.jit.passes;

import static java.util.Objects.requireNonNull;

import dev.jlua.vm.jit.ir.Block;
import dev.jlua.vm.jit.ir.Frame;
import dev.jlua.vm.jit.ir.Graph;
import dev.jlua.vm.jit.ir.Loop;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import dev.jlua.vm.jit.ir.State;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Adds the stores that put values and frames on the Lua stack before something may look at them,
 * and only those that it lacks. What the stack holds is also taken out of the exits' states.
 */
final class StackWrites {
  private final Graph graph;
  private final int slotCount;
  private final @Nullable StackContent[] atEnd;

  /** By block: what holds at the start of a loop, as far as is known yet. */
  private final @Nullable StackContent[] atLoopStart;

  /** Whether this is the last walk, which changes the graph. */
  private boolean isFinal;

  private StackWrites(Graph graph) {
    this.graph = graph;
    this.slotCount = graph.slotCount;
    this.atEnd = new StackContent[graph.blocks.size()];
    this.atLoopStart = new StackContent[graph.blocks.size()];
  }

  static void run(Graph graph) {
    StackWrites pass = new StackWrites(graph);
    boolean hasLoops = false;
    for (Block block : graph.blocks) {
      if (block.startsLoop()) {
        pass.showBefore(new Loop(graph, block));
        hasLoops = true;
      }
    }
    for (boolean hasChanged = hasLoops; hasChanged; ) {
      hasChanged = pass.walk();
    }
    pass.isFinal = true;
    pass.walk();
  }

  /** What a loop would write in every pass is written once, before it. */
  private void showBefore(Loop loop) {
    State entry = requireNonNull(loop.start.entry);
    @Nullable Node[] slots = new Node[entry.slotCount()];
    boolean showsAny = false;
    for (int index = loop.body.nextSetBit(0); index >= 0; index = loop.body.nextSetBit(index + 1)) {
      for (Node node : graph.blocks.get(index).nodes) {
        State shown = node.showsLate ? null : node.shown;
        showsAny |= shown != null;
        for (int slot = 0;
            shown != null && slot < Math.min(slots.length, shown.slotCount());
            slot++) {
          Node value = entry.slot(slot);
          Node inside = shown.slot(slot);
          slots[slot] =
              value != null && inside != null && value.origin().equals(inside.origin())
                  ? value
                  : slots[slot];
        }
      }
    }
    if (showsAny) {
      loop.before().addBeforeEnd(graph.make(Op.SHOW_FRAMES)).shown =
          new State(entry, slots, List.of());
    }
  }

  /** Returns whether some loop was started with more than its end could uphold. */
  private boolean walk() {
    boolean hasChanged = false;
    for (Block block : graph.blocks) {
      StackContent content = enter(block);
      for (Node node : isFinal ? block.takeNodes() : block.nodes) {
        visit(block, node, content);
      }
      atEnd[block.index] = content;
      for (Block next : block.successors) {
        hasChanged |=
            next.index <= block.index && requireNonNull(atLoopStart[next.index]).keepOnly(content);
      }
    }
    return hasChanged;
  }

  private StackContent endOf(Block block, int way) {
    return requireNonNull(atEnd[block.predecessors.get(way).index]);
  }

  private StackContent enter(Block block) {
    StackContent content = block.index == 0 ? new StackContent(slotCount) : endOf(block, 0).copy();
    if (block.startsLoop()) {
      StackContent before = atLoopStart[block.index];
      if (before != null) {
        content.keepOnly(before);
      }
      atLoopStart[block.index] = content.copy();
    } else if (block.predecessors.size() > 1) {
      for (int way = 1; way < block.predecessors.size(); way++) {
        content.keepOnly(endOf(block, way));
      }
      notePhis(block, content);
    }
    return content;
  }

  private void notePhis(Block join, StackContent content) {
    State entry = requireNonNull(join.entry);
    for (int slot = 0; slot < entry.slotCount(); slot++) {
      Node phi = entry.slot(slot);
      boolean isHeld = phi != null && phi.op == Op.PHI && join.equals(phi.block);
      for (int way = 0; phi != null && isHeld && way < phi.inputCount(); way++) {
        isHeld = endOf(join, way).holds(slot, phi.input(way));
      }
      if (isHeld) {
        content.note(slot, phi);
      }
    }
  }

  private void visit(Block block, Node node, StackContent content) {
    State shown = node.shown;
    if (shown != null && !node.showsLate) {
      write(block, shown, node.op != Op.SHOW_SLOTS, content);
    }
    if (shown != null && isFinal) {
      node.shown =
          node.showsLate ? content.missingFrom(shown) : new State(shown, new Node[0], List.of());
    }
    if (shown != null && !node.onlyShows()) {
      content.keepOnly(shown);
    }
    switch (node.op) {
      case SLOT -> content.note((int) node.number, node);
      case CLOBBER -> content.note((int) node.number, null);
      case DELIVER -> content.forgetSlotsFrom((int) node.input(1).number);
      case COPY_VARARGS -> content.forgetSlotsFrom((int) node.input(0).number);
      case POLL, POLL_INLINED -> content.forgetFramesFrom(requireNonNull(node.frame).depth);
      default -> {}
    }
    if (isFinal && !node.onlyShows() && node.op != Op.CLOBBER) {
      node.exit = node.exit == null ? null : content.missingFrom(node.exit);
      block.add(node);
    }
  }

  private void write(Block block, State state, boolean withFrames, StackContent content) {
    for (int slot = 0; slot < state.slotCount(); slot++) {
      Node value = state.slot(slot);
      if (value != null && !content.holds(slot, value)) {
        content.note(slot, value);
        if (isFinal) {
          block.add(graph.make(Op.STORE_SLOT, value).with(slot));
        }
      }
    }
    for (Frame frame = state.frame; withFrames && frame.caller != null; frame = frame.caller) {
      if (!content.holds(frame)) {
        content.note(frame);
        if (isFinal) {
          block.add(graph.make(Op.STORE_FRAME)).frame = frame;
        }
      }
    }
  }
}
