package dev.jlua.vm.jit.build;

import static java.util.Objects.requireNonNull;

import dev.jlua.chunk.Instruction;
import dev.jlua.vm.jit.analysis.Flow;
import dev.jlua.vm.jit.analysis.FunctionFacts;
import dev.jlua.vm.jit.ir.Block;
import dev.jlua.vm.jit.ir.Frame;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import dev.jlua.vm.jit.ir.State;
import dev.jlua.vm.jit.runtime.Reason;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Goes through the instructions of one {@link Activation}, and carries paths from one to another.
 */
final class FunctionWalk {
  /**
   * A loop that has been entered, for each of its phis the slot, and the local closures at its
   * start.
   */
  private record OpenLoop(Block start, BitSet slots, Set<Node> closures) {}

  private final Cursor at;
  private final Activation activation;
  private final FunctionFacts facts;
  private final Flow flow;
  private final Map<Integer, List<Path>> arrivals = new HashMap<>();
  private final Map<Integer, OpenLoop> loops = new HashMap<>();

  FunctionWalk(Cursor at) {
    this.at = at;
    this.activation = at.activation;
    this.facts = activation.facts;
    this.flow = activation.flow;
  }

  /** Translates all that the cursor's path leads to. No path is left then. */
  void run(int entry) {
    InstructionDispatch instructions = new InstructionDispatch(at, this);
    if (facts.isCold(entry)) {
      leaveAt(entry, Reason.WAS_COLD);
    } else {
      arriveAt(entry);
    }
    for (int pc : flow.order) {
      List<Path> paths = arrivals.remove(pc);
      if (paths != null) {
        at.join(paths);
        begin(pc);
        instructions.translate(facts.code[pc]);
        goTo(facts.next(activation.pc));
      }
    }
  }

  private void begin(int pc) {
    activation.pc = pc;
    BitSet written = flow.writtenInLoop(pc);
    if (written != null) {
      startLoop(pc, written);
    }
    if (at.request.purpose.countsInstructions() && (at.hasCalledOut || flow.startsRun(pc))) {
      at.require(
          at.graph.make(Op.HAS_INSTRUCTIONS).with(lengthOfRun(pc)),
          at.stateAt(pc, false),
          Reason.ENDED);
    }
    at.hasCalledOut = false;
    activation.before = at.stateAt(pc, countInstruction());
  }

  /**
   * Counts an instruction for a debug hook, if the unit must, and says whether it did. Compiled
   * code never calls the hook. It hands over if the hook could fall due before it next looks.
   */
  boolean countInstruction() {
    if (at.request.purpose.countsInstructions()) {
      at.add(Op.COUNT_INSTRUCTION);
    }
    return at.request.purpose.countsInstructions();
  }

  private int lengthOfRun(int first) {
    // A FORPREP, which ends a run, does the work of its FORLOOP too.
    int length = 2;
    for (int rank = flow.rank(first) + 1;
        rank < flow.order.length && !flow.startsRun(flow.order[rank]);
        rank++) {
      length++;
    }
    return length;
  }

  private void startLoop(int pc, BitSet written) {
    Path before = at.path();
    BitSet live = activation.liveness.live(pc);
    BitSet changing = Cursor.assignedByClosures(activation);
    for (int register = live.nextSetBit(0);
        register >= 0;
        register = live.nextSetBit(register + 1)) {
      before.constructors.remove(at.slot(register));
      if (written.get(register)) {
        changing.set(at.slot(register));
      } else if (activation.liveness.isUsed(pc, register)) {
        before.get(at.slot(register));
      }
    }
    State entry = at.stateAt(pc, false);
    for (int slot = changing.nextSetBit(0); slot >= 0; slot = changing.nextSetBit(slot + 1)) {
      before.get(slot);
    }
    before.add(at.graph.make(Op.GOTO));
    Path inside = before.successor();
    for (int slot = changing.nextSetBit(0); slot >= 0; slot = changing.nextSetBit(slot + 1)) {

      inside.set(slot, inside.addPhi(before.get(slot)));
    }
    inside.block().entry = entry;
    inside.block().mayGuessOnEntry = facts.mayGuessOnEntry(pc);
    loops.put(pc, new OpenLoop(inside.block(), changing, before.closures.keySet()));
    at.path = inside;
  }

  /** Ends the cursor's path, if it has one, by going to an instruction. */
  void goTo(int target) {
    if (at.path == null) {
      return;
    }
    if (!flow.leadsTo(activation.pc, target)) {
      leaveAt(
          target,
          facts.isCold(target)
              ? Reason.WAS_COLD
              : flow.goesOnAt(target) ? Reason.WAS_CUT : Reason.ENDED);
    } else if (flow.goesBack(activation.pc, target)) {
      goRound(target);
    } else {
      arriveAt(target);
    }
  }

  /** Has a side path go to an instruction, while the cursor's goes on. */
  void branch(@Nullable Path side, int target) {
    Path rest = at.path;
    at.path = side;
    goTo(target);
    at.path = rest;
  }

  /** Ends the cursor's path, if it has one, with the JMP at {@code pc}. */
  void takeJump(int pc) {
    if (at.path != null && Instruction.sbx(facts.code[pc]) < 0) {
      countStep(pc == activation.pc ? at.before() : at.stateAt(pc, false));
    }
    goTo(facts.function.jumpTargetAt(pc));
  }

  /** Counts the step of a loop, at the instruction of a state. */
  void countStep(State state) {
    poll(at).orExit(state, Reason.ENDED).with(state.pc);
  }

  /** Adds a safepoint. In an inlined function, only a profiler needs the frames there. */
  static Node poll(Cursor at) {
    if (at.request.isSampled && at.activation.check != null) {
      BitSet functions = new BitSet();
      for (Frame frame = at.activation.frame;
          frame != null && frame.base > 0;
          frame = frame.caller) {
        functions.set(frame.base - 1);
      }
      at.showSlots(Op.SHOW_FRAMES, functions);
    }
    return at.add(at.activation.check == null ? Op.POLL : Op.POLL_INLINED);
  }

  private void leaveAt(int target, Reason reason) {
    State exit = at.stateAt(target, false);
    at.end(Op.EXIT).orExit(exit, reason);
  }

  private void arriveAt(int target) {
    at.keepLive(target);
    arrivals.putIfAbsent(target, new ArrayList<>(2));
    at.arrive(requireNonNull(arrivals.get(target)));
  }

  private void goRound(int target) {
    OpenLoop loop = requireNonNull(loops.get(target));
    if (!at.path().closures.keySet().containsAll(loop.closures)) {
      // No compiler closes a variable in a loop that it was declared before, but a chunk may.
      leaveAt(target, Reason.ENDED);
      return;
    }
    int slot = -1;
    for (Node phi : loop.start.phis) {
      slot = loop.slots.nextSetBit(slot + 1);
      phi.addInput(at.path().get(slot));
    }
    at.path().goTo(loop.start);
    at.path = null;
  }
}
