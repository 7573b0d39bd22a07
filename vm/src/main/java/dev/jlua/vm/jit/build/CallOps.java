package dev.jlua.vm.jit.build;

import dev.jlua.vm.heap.CompiledCode;
import dev.jlua.vm.interpreter.CoreFunctions;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.decode.Feedback;
import dev.jlua.vm.jit.analysis.FunctionFacts;
import dev.jlua.vm.jit.ir.CallShape;
import dev.jlua.vm.jit.ir.Graph;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import dev.jlua.vm.jit.ir.State;
import dev.jlua.vm.jit.runtime.CallCounts;
import dev.jlua.vm.jit.runtime.CompiledCalls;
import dev.jlua.vm.jit.runtime.Reason;
import org.jspecify.annotations.Nullable;

/**
 * Translates the instructions that call and return. A function is in register {@code a}, and its
 * arguments end before the slot {@code end}, which may be {@link State#AT_TOP}.
 */
final class CallOps {
  private final Cursor at;
  private final Graph graph;
  private final FunctionFacts facts;

  CallOps(Cursor at) {
    this.at = at;
    this.graph = at.graph;
    this.facts = at.facts();
  }

  void call(int a, int end, int wanted) {
    if (facts.isYield(at.pc())) {
      suspend(a, end, wanted);
    } else if (facts.isLibraryCall(at.pc())) {
      callLibrary(a, end, wanted);
    } else {
      CallSite site = new CallSite(at, at.slot(a), wanted);
      new Invocation(at, site, at.get(a), arguments(a, end)).make();
      site.finish();
    }
  }

  private Node @Nullable [] arguments(int a, int end) {
    return end == State.AT_TOP ? null : at.getSlots(at.slot(a + 1), end);
  }

  private void callLibrary(int a, int end, int wanted) {
    if (new LibraryOps(at).call(a, end, wanted) || inlinePcall(a, end, wanted)) {
      return;
    }
    boolean expectsOne = wanted == Vm.ALL_RESULTS && !at.saw(Feedback.NOT_ONE_RESULT);
    Node call = at.show(at.add(Op.CALL_LIBRARY), at.slot(a));
    call.call =
        new CallShape(
            at.slot(a + 1),
            end,
            CallShape.Use.VALUES,
            expectsOne ? CompiledCalls.ONLY_RESULT : wanted,
            at.slot(a));
    at.path().forgetFrom(at.slot(a));
    at.afterCallOut(at.activation);
    at.openEnd = expectsOne ? at.slot(a + 1) : State.AT_TOP;
    if (expectsOne || wanted > 0) {
      at.set(a, call);
    }
  }

  /** A {@code pcall} that has caught an error counts as a wrong guess, and is not inlined. */
  private boolean inlinePcall(int a, int end, int wanted) {
    if (facts.calledNative(at.pc()) != CoreFunctions.PCALL || end <= at.slot(a + 1)) {
      return false;
    }
    if (!Invocation.isAllInlined(at)) {
      CallCounts counts = Invocation.countsOf(at);
      if (counts != null) {
        at.add(Op.COUNT_CALLEE, at.get(a + 1)).counts = counts;
      }
      return false;
    }
    LibraryOps.requireFunction(at, a, CoreFunctions.PCALL);
    CallSite site = new CallSite(at, at.slot(a), wanted).throughPcall();
    new Invocation(at, site, at.get(a + 1), arguments(a + 1, end)).make();
    site.finish();
    return true;
  }

  /** The unit ends at a yield. The next resume enters one that starts after it. */
  private void suspend(int a, int end, int wanted) {
    LibraryOps.requireFunction(at, a, facts.calledNative(at.pc()));
    at.show(at.add(Op.SUSPEND, graph.index(wanted)), at.slot(a))
        .with(end - at.slot(a + 1))
        .orExit(at.before(), Reason.ENDED);
    at.path = null;
  }

  /** As in the reference, a native function does not take its caller's place. */
  void tailCall(int a, int end) {
    boolean mayBeNative =
        facts.isLibraryCall(at.pc()) || !facts.hasRun(at.pc()) || at.saw(Feedback.GUESSED_WRONG);
    if (new LibraryOps(at).call(a, end, Vm.ALL_RESULTS)) {
      return;
    }
    Node function = at.get(a);
    Path isOther = null;
    if (mayBeNative) {
      isOther = at.split(graph.make(Op.IS_CLOSURE, function).negated());
    } else {
      at.require(graph.make(Op.IS_CLOSURE, function));
    }
    if (at.path != null) {
      new Invocation(at, at.activation.site, function, arguments(a, end))
          .makeInTail(at.slot(a + 1));
    }
    at.path = isOther;
    if (isOther != null) {
      at.openEnd = end;
      at.require(graph.make(Op.IS_NATIVE, function), at.before(), Reason.ENDED);
      callLibrary(a, end, Vm.ALL_RESULTS);
    }
  }

  /** Returns the slots from {@code first} up to {@code end}. */
  void leave(int first, int end) {
    ClosureOps.close(at, 0);
    CallSite site = at.activation.site;
    if (site != null && end == State.AT_TOP) {
      site.takeOpenList(first);
    } else if (site != null) {
      site.take(at.getSlots(first, end));
    } else if (end == first || end == first + 1) {
      at.end(Op.RETURN, end == first ? graph.word(CompiledCode.NO_RESULTS) : at.path().get(first));
    } else {
      at.spillFrom(first);
      at.end(Op.RETURN_RANGE).call =
          new CallShape(first, end, CallShape.Use.VALUES, Vm.ALL_RESULTS, 0);
    }
  }
}
