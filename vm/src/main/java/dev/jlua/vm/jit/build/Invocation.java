package dev.jlua.vm.jit.build;

import static dev.jlua.vm.heap.value.Values.NIL;
import static java.util.Objects.requireNonNull;

import dev.jlua.chunk.Prototype;
import dev.jlua.vm.heap.CompiledCode;
import dev.jlua.vm.heap.function.Threads;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.decode.Feedback;
import dev.jlua.vm.jit.analysis.CallProfile;
import dev.jlua.vm.jit.analysis.Flow;
import dev.jlua.vm.jit.analysis.InlinePlan;
import dev.jlua.vm.jit.analysis.Purpose;
import dev.jlua.vm.jit.ir.CallShape;
import dev.jlua.vm.jit.ir.Frame;
import dev.jlua.vm.jit.ir.Graph;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import dev.jlua.vm.jit.ir.Outcome;
import dev.jlua.vm.jit.ir.State;
import dev.jlua.vm.jit.runtime.CallCounts;
import dev.jlua.vm.jit.runtime.CompiledCalls;
import dev.jlua.vm.jit.runtime.Reason;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Translates one call of a Lua function: inlined for the callees that the plan has, else made. */
final class Invocation {
  /** A function with {@code ...} is inlined with no more arguments than this. */
  private static final int MAX_VARARGS = 16;

  private final Cursor at;
  private final Graph graph;
  private final Activation caller;
  private final Node function;

  /** Null in a tail call that the unit's caller gets the results of. */
  private final @Nullable CallSite site;

  /** Null if they end at the top. */
  private final Node @Nullable [] arguments;

  /** In a tail call, the slot of the first argument. */
  private int tailArguments = -1;

  Invocation(Cursor at, @Nullable CallSite site, Node function, Node @Nullable [] arguments) {
    this.at = at;
    this.graph = at.graph;
    this.caller = at.activation;
    this.site = site;
    this.function = function;
    this.arguments = arguments;
  }

  /** Returns what is inlined at the cursor's instruction. */
  static List<InlinePlan> planned(Cursor at) {
    List<InlinePlan> callees = new ArrayList<>(0);
    for (InlinePlan callee : at.activation.plan.at(at.pc())) {
      if (callee.sizeSoFar <= at.maxInlined) {
        callees.add(callee);
      }
    }
    return callees;
  }

  /** Whether the instruction is guessed to call nothing but what is inlined there. */
  static boolean isAllInlined(Cursor at) {
    InlinePlan plan = at.activation.plan;
    int count = planned(at).size();
    return count > 0
        && count == plan.at(at.pc()).size()
        && plan.isComplete(at.pc())
        && !at.saw(Feedback.GUESSED_WRONG);
  }

  /** Has the interpreter grow the stack unless some slots and so many more frames fit. */
  static void requireRoom(Cursor at, int slots, int depth) {
    at.require(
        at.graph.make(Op.HAS_ROOM).with(slots + Threads.MARGIN + depth), at.before(), Reason.ENDED);
  }

  /** Returns where the cursor's instruction counts its callees, unless that is of no more use. */
  static @Nullable CallCounts countsOf(Cursor at) {
    Purpose purpose = at.request.purpose;
    CallProfile profile = at.facts().calls;
    boolean isWanted =
        !purpose.isOptimized() || (purpose.mayRelearn() && profile.totalAt(at.pc()) == 0);
    return isWanted ? profile.at(at.pc()) : null;
  }

  void makeInTail(int firstArgument) {
    tailArguments = firstArgument;
    make();
  }

  /** Ends the cursor's path. The site gets all that come back. */
  void make() {
    if (site != null && !isTail() && site.nesting > caller.frame.nesting) {
      at.require(graph.make(Op.MAY_NEST).with(site.nesting), at.before(), Reason.ENDED);
    }
    List<InlinePlan> callees = mayInline() ? planned(at) : List.of();
    LocalClosure local = localCallee();
    for (InlinePlan callee : callees) {
      if (local != null && local.isOf(callee.facts)) {
        inline(callee, local.maker.check != null ? local.maker.check : local.maker.function, local);
        return;
      } else if (Outcome.of(isCallOf(callee)) == Outcome.PASSES) {
        inline(callee, function, null);
        return;
      }
    }
    for (int index = 0; index < callees.size(); index++) {
      Node test = isCallOf(callees.get(index));
      if (index == callees.size() - 1 && isAllInlined(at)) {
        inline(callees.get(index), at.require(test), null);
        return;
      }
      Path matches = at.split(test);
      Path rest = at.path;
      at.path = matches;
      inline(callees.get(index), test, null);
      at.path = rest;
    }
    callOut();
  }

  /** A tail call ends its caller, and with it that function's variables. */
  private @Nullable LocalClosure localCallee() {
    LocalClosure local = at.path().closures.get(function);
    return local != null && isTail() && local.maker.equals(caller) ? null : local;
  }

  private boolean isTail() {
    return tailArguments >= 0;
  }

  private boolean mayInline() {
    boolean movesOwnFrame = site == null && at.request.facts.function.isVararg();
    return arguments != null && arguments.length <= MAX_VARARGS && !movesOwnFrame;
  }

  private Node isCallOf(InlinePlan callee) {
    return graph.make(Op.IS_FUNCTION, function).with(callee.facts.mark);
  }

  private int tailCalls() {
    return isTail() ? caller.frame.tailCalls + 1 : 0;
  }

  private void inline(InlinePlan callee, Node check, @Nullable LocalClosure local) {
    Node[] given = requireNonNull(arguments);
    Prototype prototype = callee.facts.function;
    int slot = site == null ? -1 : site.slot;
    int base = slot + 1 + (prototype.isVararg() ? given.length + 2 : 0);
    Frame frame =
        site == null
            ? new Frame(callee.facts, null, 0, 0, base, 0)
            : site.frameFor(callee.facts, base, tailCalls());
    requireRoom(at, base + callee.facts.registerCount, frame.depth);
    at.add(Op.STEP).orExit(at.before(), Reason.ENDED);
    if (isTail()) {
      ClosureOps.close(at, 0);
    }
    replaceSlots(slot);
    placeArguments(prototype, slot + 1, base, given);
    Node closure =
        local != null || (function.isConstant() && function.equals(check))
            ? function
            : at.add(Op.CHECKED, function, check);
    Flow flow = new Flow(callee.facts, 0, true, Flow.MAX_LENGTH);
    int varargCount = Math.max(0, given.length - prototype.parameterCount());
    at.activation = new Activation(callee, flow, frame, closure, check, site, varargCount);
    at.activation.local = local;
    if (at.request.isSampled) {
      FunctionWalk.poll(at);
    }
    new FunctionWalk(at).run(0);
    at.activation = caller;
    at.hasCalledOut = true;
  }

  /** Puts the function in its slot, with nothing above it. */
  private void replaceSlots(int slot) {
    at.path().forgetFrom(Math.max(slot, 0));
    if (slot < 0) {
      at.add(Op.REPLACE_FUNCTION, function);
    } else {
      at.path().set(slot, function);
    }
  }

  /** Lays a frame out as {@link Calls} does. */
  private void placeArguments(Prototype callee, int first, int base, Node[] given) {
    Path path = at.path();
    Node nil = graph.constant(NIL);
    if (callee.isVararg()) {
      for (int index = 0; index < given.length; index++) {
        path.set(first + index, index < callee.parameterCount() ? nil : given[index]);
      }
      path.set(base - 2, graph.constant(Values.number(given.length)));
      path.set(base - 1, function);
    }
    for (int register = 0; register < callee.maxStackSize(); register++) {
      path.set(
          base + register,
          register < Math.min(given.length, callee.parameterCount()) ? given[register] : nil);
    }
  }

  private void callOut() {
    if (isTail()) {
      ClosureOps.close(at, 0);
    }
    boolean isDirect = arguments != null && arguments.length <= CompiledCode.MAX_DIRECT_ARGUMENTS;
    Node call = graph.make(site == null ? Op.TAIL_CALL : Op.CALL, function);
    for (int index = 0; isDirect && index < requireNonNull(arguments).length; index++) {
      call.addInput(arguments[index]);
    }
    call.counts = countsOf(at);
    int first = site == null ? tailArguments : site.slot + 1;
    int end =
        isDirect ? CallShape.DIRECT : arguments == null ? State.AT_TOP : first + arguments.length;
    if (site == null) {
      if (!isDirect) {
        at.spillFrom(first);
      }
      at.path().add(call).call = new CallShape(first, end, CallShape.Use.VALUES, Vm.ALL_RESULTS, 0);
      at.path = null;
    } else {
      placeForCall(site, isDirect);
      callFrom(site, call, end);
    }
  }

  private void placeForCall(CallSite to, boolean isDirect) {
    if (arguments == null && isTail()) {
      at.spillFrom(tailArguments);
      at.add(
          Op.DELIVER,
          graph.index(tailArguments),
          graph.index(to.slot + 1),
          graph.index(Vm.ALL_RESULTS));
    }
    if (arguments != null || isTail()) {
      replaceSlots(to.slot);
    }
    for (int index = 0; arguments != null && !isDirect && index < arguments.length; index++) {
      at.path().set(to.slot + 1 + index, arguments[index]);
    }
  }

  private void callFrom(CallSite to, Node call, int end) {
    Path path = at.path();
    boolean isProtected = to.use == CallShape.Use.PROTECTED;
    boolean expectsOne =
        to.wanted == Vm.ALL_RESULTS
            && !isProtected
            && !to.owner.facts.saw(to.owner.pc, Feedback.NOT_ONE_RESULT);
    path.add(call).shown =
        new State(
            to.frameFor(null, to.slot + 1, tailCalls()), 0, to.target, false, path.copyOfSlots());
    call.call =
        new CallShape(
            to.slot + 1,
            end,
            to.use,
            expectsOne ? CompiledCalls.ONLY_RESULT : to.wanted,
            to.resultSlot);
    path.forgetFrom(to.target);
    at.afterCallOut(to.owner);
    if (to.nesting > to.owner.frame.nesting && !isProtected) {
      // If the interpreter ends the instruction, it writes the result, or a loop's control
      // variable.
      at.add(Op.CLOBBER).with(to.resultSlot == to.target ? to.target - 1 : to.resultSlot);
    }
    if (!isProtected && (expectsOne || to.wanted > 0)) {
      path.set(to.target, call);
    }
    to.arrive(expectsOne ? 1 : to.wanted == Vm.ALL_RESULTS ? State.AT_TOP : to.wanted);
  }
}
