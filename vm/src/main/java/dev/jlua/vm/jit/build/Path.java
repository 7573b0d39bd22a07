package dev.jlua.vm.jit.build;

import static java.util.Objects.requireNonNull;

import dev.jlua.vm.jit.ir.Block;
import dev.jlua.vm.jit.ir.Frame;
import dev.jlua.vm.jit.ir.Graph;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import dev.jlua.vm.jit.ir.State;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One way through a unit, up to the node that will come next. */
final class Path {
  /** By slot, the tables whose constructors are under way and that nothing else has seen. */
  final Map<Integer, Constructor> constructors = new HashMap<>(0);

  /** By their nodes. */
  final Map<Node, LocalClosure> closures = new HashMap<>(0);

  private final Graph graph;
  private final Block block;

  /** Null for a slot that is dead, or whose value is only on the Lua stack. */
  private @Nullable Node[] slots;

  Path(Graph graph, Block block, int slotCount) {
    this.graph = graph;
    this.block = block;
    this.slots = new Node[slotCount];
  }

  /** Returns a path that goes on from this one's end, in a new block. */
  Path successor() {
    Path next = new Path(graph, new Block(), 0);
    next.slots = slots.clone();
    next.constructors.putAll(constructors);
    next.closures.putAll(closures);
    block.linkTo(next.block);
    return next;
  }

  Block block() {
    return graph.place(block);
  }

  Node add(Node node) {
    return block().add(node);
  }

  void goTo(Block target) {
    add(graph.make(Op.GOTO));
    block.linkTo(target);
  }

  int slotCount() {
    return slots.length;
  }

  @Nullable Node peek(int slot) {
    return slot < slots.length ? slots[slot] : null;
  }

  /** Returns a slot's value, and loads it if need be. */
  Node get(int slot) {
    Node value = peek(slot);
    return value != null ? value : refine(slot, add(graph.make(Op.SLOT).with(slot)));
  }

  void set(int slot, Node value) {
    forget(slot);
    refine(slot, value);
  }

  /** Puts in a slot a node that gives the value which the slot has. */
  Node refine(int slot, Node value) {
    if (slot >= slots.length) {
      slots = Arrays.copyOf(slots, slot + 1);
    }
    graph.slotCount = Math.max(graph.slotCount, slot + 1);
    slots[slot] = value;
    return value;
  }

  void forget(int slot) {
    if (slot < slots.length) {
      slots[slot] = null;
    }
    if (!constructors.isEmpty()) {
      constructors.remove(slot);
    }
  }

  void forgetFrom(int first) {
    for (int slot = first; slot < slots.length; slot++) {
      forget(slot);
    }
  }

  /** Returns the values, of which the caller may make a state. */
  @Nullable Node[] copyOfSlots() {
    int length = slots.length;
    while (length > 0 && slots[length - 1] == null) {
      length--;
    }
    return Arrays.copyOf(slots, length);
  }

  /** Makes one path of several, with a phi for each slot in which they differ. */
  static Path join(List<Path> paths, Frame frame) {
    Path first = paths.get(0);
    if (paths.size() == 1) {
      return first;
    }
    int slotCount = 0;
    for (Path path : paths) {
      slotCount = Math.max(slotCount, path.slots.length);
    }
    Path joined = new Path(first.graph, new Block(), slotCount);
    for (int slot = 0; slot < slotCount; slot++) {
      joined.slots[slot] = joined.joinSlot(paths, slot);
    }
    joined.constructors.putAll(first.constructors);
    joined.closures.putAll(first.closures);
    for (Path path : paths) {
      joined.constructors.entrySet().retainAll(path.constructors.entrySet());
      joined.closures.keySet().retainAll(path.closures.keySet());
      path.goTo(joined.block);
    }
    joined.block().entry = new State(frame, 0, State.AT_TOP, false, joined.copyOfSlots());
    return joined;
  }

  private @Nullable Node joinSlot(List<Path> paths, int slot) {
    Node first = paths.get(0).peek(slot);
    boolean areSame = true;
    boolean haveSameOrigin = true;
    for (Path path : paths) {
      Node value = path.peek(slot);
      areSame &= Objects.equals(value, first);
      haveSameOrigin &= first != null && value != null && value.origin().equals(first.origin());
    }
    if (areSame || haveSameOrigin) {
      return areSame ? first : requireNonNull(first).origin();
    }
    Node[] inputs = new Node[paths.size()];
    for (int index = 0; index < inputs.length; index++) {
      inputs[index] = paths.get(index).get(slot);
    }
    return addPhi(inputs);
  }

  Node addPhi(Node... inputs) {
    Node phi = graph.make(Op.PHI, inputs);
    phi.block = block;
    block.phis.add(phi);
    return phi;
  }
}
