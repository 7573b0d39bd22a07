package dev.jlua.vm.jit.build;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.chunk.Prototype;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.jit.analysis.Flow;
import dev.jlua.vm.jit.analysis.FunctionFacts;
import dev.jlua.vm.jit.analysis.UnitRequest;
import dev.jlua.vm.jit.ir.Block;
import dev.jlua.vm.jit.ir.Frame;
import dev.jlua.vm.jit.ir.Graph;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import dev.jlua.vm.jit.ir.State;
import dev.jlua.vm.jit.runtime.Reason;

/** Builds the graph of a unit. */
public final class GraphBuilder {
  private GraphBuilder() {}

  /** Translates some instructions of the unit's function, and inlines its plan up to a size. */
  public static Graph build(UnitRequest request, Flow flow, int maxInlined) {
    Graph graph = new Graph();
    graph.isShared = request.purpose.isShared();
    FunctionFacts facts = request.facts;
    Path path = new Path(graph, new Block(), facts.registerCount);
    if (request.isCall) {
      startCall(request, graph, path);
    }
    Frame frame = new Frame(facts, null, 0, 0, 0, 0);
    Node function = path.add(graph.make(Op.SLOT).with(-1));
    Activation own =
        new Activation(request.plan, flow, frame, function, null, null, Activation.UNKNOWN);
    Cursor at = new Cursor(request, graph, maxInlined, own, path);
    own.pc = request.entry;
    if (!request.isCall) {
      guessControlOnEntry(at);
    }
    new FunctionWalk(at).run(request.entry);
    return graph;
  }

  private static void startCall(UnitRequest request, Graph graph, Path path) {
    Prototype function = request.facts.function;
    boolean hasArgTable = (function.varargFlags() & Prototype.NEEDS_ARG) != 0;
    for (int register = 0; register < request.facts.registerCount; register++) {
      if (register >= function.parameterCount() + (hasArgTable ? 1 : 0)) {
        path.set(register, graph.constant(NIL));
      } else if (request.isDirect()) {
        path.set(register, path.add(graph.make(Op.PARAMETER).with(register)));
      }
    }
  }

  /** Where a running numeric loop is entered, guesses that its numbers keep the form seen. */
  private static void guessControlOnEntry(Cursor at) {
    UnitRequest request = at.request;
    FunctionFacts facts = request.facts;
    int before = request.entry > 0 ? facts.code[request.entry - 1] : 0;
    int a = Instruction.a(before);
    if (Instruction.opcode(before) != Opcode.OP_FORPREP
        || a + 3 >= facts.registerCount
        || !facts.mayGuessOnEntry(request.entry)) {
      return;
    }
    State exit = at.stateAt(request.entry, false);
    long step = request.observed[a + 2];
    if (step == Values.number(1) || step == Values.number(-1)) {
      at.require(
          at.graph.make(Op.SAME, at.get(a + 2), at.graph.constant(step)),
          exit,
          Reason.ENTERED_WRONG);
      at.set(a + 2, at.graph.constant(step));
    }
    for (int register = a; register <= a + 3 && Values.isInteger(step); register++) {
      if (Values.isInteger(request.observed[register])
          && facts.liveness().isUsed(request.entry, register)) {
        at.convert(register, Op.TO_WHOLE, exit, Reason.ENTERED_WRONG);
      }
    }
  }
}
