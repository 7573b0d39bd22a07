package dev.jlua.vm.jit.build;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.CoreFunctions;
import dev.jlua.vm.interpreter.decode.Feedback;
import dev.jlua.vm.jit.analysis.FunctionFacts;
import dev.jlua.vm.jit.ir.Graph;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import dev.jlua.vm.jit.ir.State;
import dev.jlua.vm.jit.runtime.Reason;

/** Translates {@code for} loops. Register {@code a} is the first of a loop's three hidden ones. */
final class LoopOps {
  private final Cursor at;
  private final Graph graph;
  private final FunctionFacts facts;
  private final FunctionWalk walk;

  LoopOps(Cursor at, FunctionWalk walk) {
    this.at = at;
    this.graph = at.graph;
    this.facts = at.facts();
    this.walk = walk;
  }

  /** Translates a FORPREP, and with it the loop's first test, so the body is where it starts. */
  void prepare(int a) {
    if (at.saw(Feedback.GENERAL) || !mayAllBeNumbers(a)) {
      at.interpret();
    } else {
      boolean isWhole =
          !at.saw(Feedback.FRACTIONAL_INDEX | Feedback.GUESSED_WRONG)
              && at.get(a).mayBeWhole()
              && at.get(a + 2).mayBeWhole();
      boolean hasWholeLimit =
          isWhole && !at.saw(Feedback.FRACTIONAL_LIMIT) && at.get(a + 1).mayBeWhole();
      Node start = require(a, isWhole);
      require(a + 1, hasWholeLimit);
      at.set(a, at.add(Op.STEP_BACK, start, require(a + 2, isWhole)));
    }
    count(a, at.stateAt(facts.function.jumpTargetAt(at.pc()), walk.countInstruction()));
  }

  private boolean mayAllBeNumbers(int a) {
    return at.get(a).mayBeNumber() && at.get(a + 1).mayBeNumber() && at.get(a + 2).mayBeNumber();
  }

  private Node require(int register, boolean isWhole) {
    return isWhole ? at.whole(register) : at.number(register);
  }

  /** Translates the FORLOOP that a state is at. */
  void count(int a, State state) {
    Node index = at.convert(a, Op.TO_NUMBER, state, Reason.ENDED);
    Node limit = at.convert(a + 1, Op.TO_NUMBER, state, Reason.ENDED);
    Node step = at.convert(a + 2, Op.TO_NUMBER, state, Reason.ENDED);
    Node next = at.add(Op.ADVANCE, index, step, limit);
    next.orExit(facts.saw(state.pc, Feedback.GUESSED_WRONG) ? null : state, Reason.GUESSED_WRONG);
    walk.countStep(state);
    at.set(a, next);
    walk.branch(at.split(graph.make(Op.GOES_ON, next, limit, step).negated()), state.pc + 1);
    at.set(a + 3, next);
    walk.goTo(facts.function.jumpTargetAt(state.pc));
  }

  /** Translates a TFORLOOP with its JMP. */
  void iterate(int a, int wanted) {
    int iterator = at.saw(Feedback.GENERAL) ? Closures.NOT_NATIVE : facts.calledNative(at.pc());
    at.path().forgetFrom(at.slot(a + 3));
    boolean isList = iterator == CoreFunctions.IPAIRS_STEP && at.get(a + 2).mayBeWhole();
    if (isList || iterator == CoreFunctions.NEXT) {
      LibraryOps.requireFunction(at, a, iterator);
      for (int extra = 2; extra < wanted; extra++) {
        at.set(a + 3 + extra, graph.constant(NIL));
      }
      if (isList) {
        stepList(a);
      } else {
        stepTable(a, wanted);
      }
    } else {
      callIterator(a, wanted);
    }
    if (at.path != null) {
      at.set(a + 2, at.get(a + 3));
      walk.takeJump(at.pc() + 1);
    }
  }

  private void stepList(int a) {
    Node index = at.guess(Op.ADD, at.whole(a + 2), graph.constant(Values.number(1)));
    Node item = at.guess(Op.LIST_ITEM, at.get(a + 1), index);
    item.expectsTable = true;
    endIf(graph.isNotNil(item).negated());
    at.set(a + 3, index);
    at.set(a + 4, item);
  }

  private void stepTable(int a, int wanted) {
    Node table = at.get(a + 1);
    Node position = at.guess(Op.NEXT, table, at.get(a + 2));
    endIf(graph.make(Op.LESS, position, graph.constant(Values.number(0))));
    at.set(a + 3, at.add(Op.KEY_AT, table, position));
    if (wanted > 1) {
      at.set(a + 4, at.add(Op.VALUE_AT, table, position));
    }
  }

  private void callIterator(int a, int wanted) {
    CallSite site = new CallSite(at, at.slot(a + 3), wanted).nested();
    new Invocation(at, site, at.get(a), new Node[] {at.get(a + 1), at.get(a + 2)}).make();
    site.finish();
    if (at.path != null) {
      endIf(graph.isNotNil(at.get(a + 3)).negated());
    }
  }

  private void endIf(Node test) {
    walk.branch(at.split(test), at.pc() + 2);
  }
}
