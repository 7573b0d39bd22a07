package dev.jlua.vm.jit.passes;

import static java.util.Objects.requireNonNull;

import dev.jlua.vm.jit.ir.Block;
import dev.jlua.vm.jit.ir.Graph;
import dev.jlua.vm.jit.ir.Loop;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Removes each guard, load and computation for which an equal one has run on every way there, with
 * no store in between that could change it. A store stands for a load of what it has stored.
 */
final class ValueNumbering {
  private final Graph graph;

  /** The nodes that may stand for others; sets of them go by their places here. */
  private final List<Node> candidates = new ArrayList<>();

  private final Map<Integer, List<Integer>> placesByHash = new HashMap<>();
  private final List<BitSet> availableAtEnd = new ArrayList<>();
  private BitSet available = new BitSet();

  private ValueNumbering(Graph graph) {
    this.graph = graph;
  }

  static void run(Graph graph) {
    ValueNumbering pass = new ValueNumbering(graph);
    for (Block block : graph.blocks) {
      pass.enter(block);
      for (Node node : block.nodes.subList(0, block.nodes.size() - 1)) {
        pass.visit(node);
      }
      pass.availableAtEnd.add(pass.available);
    }
    graph.sweep();
  }

  private void enter(Block block) {
    if (block.index == 0) {
      return;
    }
    available = (BitSet) availableAtEnd.get(block.predecessors.get(0).index).clone();
    if (block.startsLoop()) {
      forget(new Loop(graph, block).writes);
    } else {
      for (Block other : block.predecessors) {
        available.and(availableAtEnd.get(other.index));
      }
    }
  }

  private void visit(Node node) {
    if (node.op.is(Op.Freedom.REUSABLE)) {
      Node earlier = find(node);
      if (earlier != null) {
        node.replaceWith(earlier);
      } else {
        offer(node);
      }
      return;
    }
    forget(node.writes());
    if (node.op == Op.STORE_FIELD || node.op == Op.STORE_ITEM) {
      Node load =
          graph.make(
              node.op == Op.STORE_FIELD ? Op.LOAD_FIELD : Op.LOAD_ITEM,
              node.input(0),
              node.input(1));
      offer(load.named(node)).replaceWith(node.input(2));
    } else if (node.op == Op.SET_UPVALUE) {
      offer(graph.make(Op.GET_UPVALUE, node.input(0))).replaceWith(node.input(1));
    }
  }

  private void forget(long written) {
    for (int place = available.nextSetBit(0);
        place >= 0 && written != 0;
        place = available.nextSetBit(place + 1)) {
      available.set(place, (candidates.get(place).reads() & written) == 0);
    }
  }

  private Node offer(Node node) {
    placesByHash.putIfAbsent(hash(node), new ArrayList<>(1));
    requireNonNull(placesByHash.get(hash(node))).add(candidates.size());
    available.set(candidates.size());
    candidates.add(node);
    return node;
  }

  private @Nullable Node find(Node node) {
    for (int place : placesByHash.getOrDefault(hash(node), List.of())) {
      if (available.get(place) && standsFor(candidates.get(place), node)) {
        return candidates.get(place);
      }
    }
    return null;
  }

  private static int hash(Node node) {
    Node first = node.inputCount() == 0 || node.op == Op.CONSTANT_AT ? null : node.input(0);
    return 31 * node.op.ordinal()
        + (first == null ? 0 : first.isConstant() ? Long.hashCode(first.number) : 8191 * first.id);
  }

  private static boolean standsFor(Node earlier, Node node) {
    if (earlier.op != node.op || earlier.form != node.form || earlier.isNegated != node.isNegated) {
      return false;
    } else if (node.op == Op.CONSTANT_AT) {
      return Objects.equals(earlier.known, node.known);
    } else if (node.op == Op.HAS_ROOM || node.op == Op.MAY_NEST) {
      return earlier.number >= node.number;
    }
    boolean checksEnough = earlier.exit != null || node.exit == null;
    // However a node is sought, it is the one with that key.
    boolean isSame = checksEnough && (earlier.number == node.number || node.op == Op.NODE);
    for (int index = 0; isSame && index < node.inputCount(); index++) {
      isSame = earlier.input(index).isSameAs(node.input(index));
    }
    return isSame;
  }
}
