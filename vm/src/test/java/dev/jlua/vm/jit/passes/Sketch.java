package dev.jlua.vm.jit.passes;

import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.jit.analysis.KnownValue;
import dev.jlua.vm.jit.ir.Block;
import dev.jlua.vm.jit.ir.Frame;
import dev.jlua.vm.jit.ir.Graph;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import dev.jlua.vm.jit.ir.State;
import dev.jlua.vm.jit.runtime.Reason;
import java.util.BitSet;
import java.util.List;

/** Builds a small graph by hand, for a test of one pass. */
final class Sketch {
  private static final int SLOTS = 4;

  final Graph graph = new Graph();

  /** Where nodes are added. */
  Block block = graph.place(new Block());

  private final Frame frame = new Frame(null, null, 0, 0, 0, 0);

  Sketch() {
    graph.slotCount = SLOTS;
  }

  Node add(Op op, Node... inputs) {
    return block.add(graph.make(op, inputs));
  }

  Node parameter(int index) {
    return add(Op.PARAMETER).with(index);
  }

  Node number(double value) {
    return graph.constant(Values.number(value));
  }

  Node name(String text) {
    Node name = graph.constant(Values.standIn(Values.STRING_TAG, text.charAt(0)));
    name.known = new KnownValue(name.number, text.charAt(0), text);
    return name;
  }

  State state(Node... slots) {
    return new State(frame, 0, SLOTS, false, slots);
  }

  /** Adds a node that can fail. */
  Node guess(Op op, Node... inputs) {
    return add(op, inputs).orExit(state(), Reason.GUESSED_WRONG);
  }

  Node field(Node table, String name) {
    return guess(Op.FIELD, table, name(name)).named(name(name));
  }

  void setField(Node table, String name, Node value) {
    guess(Op.SET_FIELD, table, name(name), value).named(name(name));
  }

  Node call(Node... shown) {
    Node call = add(Op.CALL_LIBRARY);
    call.shown = state(shown);
    return call;
  }

  /** Makes the table {@code {x = value}}. */
  Node record(Node value) {
    Node table = guess(Op.NEW_TABLE, graph.index(0), graph.index(1));
    table.shown = state();
    add(Op.PUT, table, name("x"), value, graph.word(0), graph.word(0)).with(Tables.WORDS);
    return table;
  }

  /** Makes a closure that captures slot 1. */
  Node closure() {
    Node closure = add(Op.TRY_CLOSURE);
    closure.captured = BitSet.valueOf(new long[] {0b10});
    closure.shown = state();
    closure.showsLate = true;
    return closure;
  }

  /** Starts a loop, and returns the phi of a variable that it changes. */
  Node startLoop(Node initial) {
    Block start = new Block();
    start.entry = state();
    start.mayGuessOnEntry = true;
    add(Op.GOTO);
    block.linkTo(start);
    block = graph.place(start);
    Node phi = graph.make(Op.PHI, initial);
    phi.block = start;
    start.phis.add(phi);
    return phi;
  }

  /** Ends that loop, unless a value is false, and goes on after it. */
  void endLoop(Node phi, Node next, Node condition) {
    Block round = new Block();
    Block after = branch(condition, round);
    phi.addInput(next);
    add(Op.GOTO);
    round.linkTo(phi.block);
    block = graph.place(after);
  }

  /** Goes on in a block where a value is true, and returns the block for where it is not. */
  Block branch(Node condition, Block ifTrue) {
    Block ifFalse = new Block();
    add(Op.TRUTHY, condition);
    block.linkTo(ifTrue);
    block.linkTo(ifFalse);
    block = graph.place(ifTrue);
    return ifFalse;
  }

  Graph returning(Node value) {
    add(Op.RETURN, value);
    return graph;
  }

  List<Op> opsOf(int index) {
    return graph.blocks.get(index).nodes.stream().map(node -> node.op).toList();
  }

  long count(Op op) {
    return graph.blocks.stream()
        .flatMap(each -> each.nodes.stream())
        .filter(node -> node.op == op)
        .count();
  }

  Node result() {
    return graph.blocks.get(graph.blocks.size() - 1).end().input(0);
  }
}
