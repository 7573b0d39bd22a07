package dev.jlua.vm.jit.build;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.decode.Feedback;
import dev.jlua.vm.jit.analysis.FunctionFacts;
import dev.jlua.vm.jit.ir.Graph;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import dev.jlua.vm.jit.ir.State;
import dev.jlua.vm.jit.runtime.Reason;

/**
 * Translates {@code ...}. In an inlined call the list is just some values, and nothing is copied.
 */
final class VarargOps {
  private final Cursor at;
  private final Graph graph;
  private final FunctionFacts facts;
  private final FunctionWalk walk;

  VarargOps(Cursor at, FunctionWalk walk) {
    this.at = at;
    this.graph = at.graph;
    this.facts = at.facts();
    this.walk = walk;
  }

  void copy(int a, int wanted) {
    int count = at.activation.varargCount;
    if (count != Activation.UNKNOWN) {
      copyKnown(a, count, wanted);
    } else if (wanted != Vm.ALL_RESULTS) {
      for (int index = 0; index < wanted; index++) {
        at.set(
            a + index,
            at.add(Op.VARARG, graph.constant(Values.number(index + 1))).with(parameterCount()));
      }
    } else if (!select(a)) {
      // The interpreter grows the stack if need be, which is no wrong guess.
      at.add(Op.COPY_VARARGS, graph.index(a))
          .with(parameterCount())
          .orExit(at.before(), Reason.ENDED);
      at.path().forgetFrom(at.slot(a));
      at.openEnd = State.AT_TOP;
    }
  }

  private int parameterCount() {
    return facts.function.parameterCount();
  }

  private void copyKnown(int a, int count, int wanted) {
    if (wanted == Vm.ALL_RESULTS) {
      Invocation.requireRoom(at, at.slot(a) + count, at.activation.frame.depth + 1);
      at.openEnd = at.slot(a) + count;
    }
    int first = at.slot(0) - 2 - count;
    for (int index = 0; index < (wanted == Vm.ALL_RESULTS ? count : wanted); index++) {
      at.set(a + index, index < count ? at.path().get(first + index) : graph.constant(NIL));
    }
  }

  /**
   * Translates a VARARG together with the call after it, if that is {@code select("#", ...)} or
   * takes one value of {@code select(n, ...)}. Nothing is copied then.
   */
  private boolean select(int first) {
    int pc = at.pc() + 1;
    int call = facts.code[pc];
    int a = Instruction.a(call);
    if (Instruction.opcode(call) != Opcode.OP_CALL
        || a != first - 2
        || !facts.calledName(pc).equals("select")
        || at.saw(Feedback.GUESSED_WRONG)
        || !at.activation.flow.contains(pc)) {
      return false;
    }
    int wanted = Instruction.c(call) - 1;
    boolean counts = LibraryOps.isHashSign(at.get(a + 1));
    if (!counts && (wanted != 1 || !at.get(a + 1).mayBeWhole())) {
      return false;
    }
    LibraryOps.requireFunction(at, a, facts.calledNative(pc));
    if (!counts) {
      at.require(graph.make(Op.LESS, graph.constant(Values.number(0)), at.whole(a + 1)));
    }
    Node result = counts ? at.add(Op.VARARG_COUNT) : at.add(Op.VARARG, at.get(a + 1));
    LibraryOps.giveResults(at, a, wanted, result.with(parameterCount()));
    walk.countInstruction();
    at.activation.pc = pc;
    return true;
  }
}
