package dev.jlua.vm.jit.build;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.jit.analysis.FunctionFacts;
import dev.jlua.vm.jit.ir.CallShape;
import dev.jlua.vm.jit.ir.Frame;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import dev.jlua.vm.jit.ir.State;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An instruction that waits for the results of a call. They may come from several inlined
 * functions, from what those call in their tails, and from a call that is not inlined.
 */
final class CallSite {
  /** An open list of more values than this goes to the Lua stack. */
  private static final int MAX_KNOWN_RESULTS = 8;

  /** A path on which so many results have come; {@link State#AT_TOP} if they are on the stack. */
  private record Arrival(Path path, int count) {}

  final Activation owner;

  /** The slot of the first result. */
  final int target;

  final int wanted;

  /** The slot of the function that is called. */
  int slot;

  /** The frame below the callee's. */
  Frame caller;

  /** The callee's {@link Frame#nesting}. */
  int nesting;

  CallShape.Use use = CallShape.Use.VALUES;

  /** Where the first result is if the interpreter ends the instruction. */
  int resultSlot;

  private final Cursor at;
  private final List<Arrival> arrivals = new ArrayList<>();

  CallSite(Cursor at, int slot, int wanted) {
    this.at = at;
    this.owner = at.activation;
    this.target = slot;
    this.wanted = wanted;
    this.slot = slot;
    this.caller = owner.frame;
    this.nesting = caller.nesting;
    this.resultSlot = slot;
  }

  /** Makes this the call of an iterator or a metamethod, which the reference makes from C. */
  CallSite nested() {
    nesting++;
    return this;
  }

  /** Makes this the call that a {@code pcall} in the site's slot makes. */
  CallSite throughPcall() {
    caller = new Frame(null, caller, owner.pc, 0, ++slot, nesting);
    use = CallShape.Use.PROTECTED;
    return nested();
  }

  /** Returns the frame of a callee. */
  Frame frameFor(@Nullable FunctionFacts callee, int base, int tailCalls) {
    return new Frame(callee, caller, owner.pc, tailCalls, base, nesting);
  }

  /** Ends the cursor's path with the return of some values. */
  void take(Node... results) {
    Path path = at.path();
    path.forgetFrom(target);
    int first = startResults();
    int count = wanted == Vm.ALL_RESULTS ? first - target + results.length : wanted;
    for (int index = 0; first + index < target + count; index++) {
      path.set(first + index, index < results.length ? results[index] : at.graph.constant(NIL));
    }
    arrive(count);
  }

  /** Ends the cursor's path with the return of the values from a slot up to the top. */
  void takeOpenList(int from) {
    at.spillFrom(from);
    at.path().forgetFrom(target);
    int first = startResults();
    int left = wanted == Vm.ALL_RESULTS ? wanted : target + wanted - first;
    at.add(Op.DELIVER, at.graph.index(from), at.graph.index(first), at.graph.index(left));
    arrive(State.AT_TOP);
  }

  /** Returns the slot for the callee's first result. */
  private int startResults() {
    if (use != CallShape.Use.PROTECTED || wanted == 0) {
      return target;
    }
    at.path().set(target, at.graph.constant(Values.TRUE));
    return target + 1;
  }

  /** Ends the cursor's path, whose slots have so many results. */
  void arrive(int count) {
    arrivals.add(new Arrival(at.path(), count));
    at.path = null;
  }

  /** Goes on with the results in their slots, if any call returns. */
  void finish() {
    int count = arrivals.isEmpty() ? 0 : arrivals.get(0).count;
    for (Arrival arrival : arrivals) {
      count = arrival.count == count && count <= MAX_KNOWN_RESULTS ? count : State.AT_TOP;
    }
    List<Path> paths = new ArrayList<>();
    for (Arrival arrival : arrivals) {
      at.path = arrival.path;
      if (wanted == Vm.ALL_RESULTS && count == State.AT_TOP) {
        spill(arrival.count);
      }
      at.arrive(paths);
    }
    at.join(paths);
    at.openEnd = count == State.AT_TOP ? State.AT_TOP : target + count;
  }

  private void spill(int count) {
    if (at.path().peek(target) != null) {
      at.spillFrom(target);
    }
    if (count != State.AT_TOP) {
      at.add(Op.SET_TOP).with(target + count);
    }
  }
}
