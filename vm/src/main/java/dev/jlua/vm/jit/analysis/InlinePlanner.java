package dev.jlua.vm.jit.analysis;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.vm.heap.CompiledCode;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.jit.runtime.CallCounts;
import java.util.HashMap;
import java.util.Map;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Chooses what a unit inlines: always the call that saves the most for its size, among those in the
 * unit so far, until the unit would be too large.
 */
final class InlinePlanner {
  /** Units of 6,000 bytes ran no faster, and took HotSpot longer. */
  private static final int MAX_UNIT_BYTES = 3500;

  private static final int MAX_CALLEE_BYTES = 1000;
  private static final int CALL_BYTES = 60;

  private static final int MAX_RECURSION = 2;

  /** One function that one instruction of a planned function calls. */
  private static final class Candidate implements Comparable<Candidate> {
    final @Nullable Candidate outer;
    final InlinePlan caller;
    final int pc;
    final FunctionFacts callee;
    final Flow flow;

    /** About how often the unit has made the call. */
    final double calls;

    final int bytes;

    Candidate(@Nullable Candidate outer, InlinePlan caller, int pc, Flow flow, double calls) {
      this.outer = outer;
      this.caller = caller;
      this.pc = pc;
      this.callee = flow.facts;
      this.flow = flow;
      this.calls = calls;
      this.bytes = estimate(flow);
    }

    @Override
    public int compareTo(Candidate other) {
      return Double.compare(other.calls / (other.bytes + CALL_BYTES), calls / (bytes + CALL_BYTES));
    }
  }

  private final Vm vm;
  private final UnitConstants pool;
  private final Callees callees;
  private final int minCalls;
  private final Map<Long, Flow> flows = new HashMap<>();
  private final PriorityQueue<Candidate> candidates = new PriorityQueue<>();

  InlinePlanner(Vm vm, UnitConstants pool, Callees callees, int minCalls) {
    this.minCalls = minCalls;
    this.vm = vm;
    this.pool = pool;
    this.callees = callees;
  }

  void fill(InlinePlan unit, Flow flow) {
    int room = Math.max(MAX_UNIT_BYTES - estimate(flow), InlinePlan.SMALL_SIZE);
    int size = 0;
    offerCalls(null, unit, flow, 1);
    for (Candidate best = candidates.poll(); best != null; best = candidates.poll()) {
      if (size + best.bytes <= room) {
        size += best.bytes;
        InlinePlan inlined = new InlinePlan(best.callee, size);
        best.caller.add(best.pc, inlined, best.caller.facts.calls.at(best.pc).calleesSeen());
        int entries = best.callee.calls.entries.total();
        offerCalls(
            best,
            inlined,
            best.flow,
            best.calls / (entries > 0 ? entries : mostFrequentCall(best.flow)));
      }
    }
  }

  private static int mostFrequentCall(Flow flow) {
    int most = 1;
    for (int pc : flow.order) {
      most = Math.max(most, flow.facts.calls.totalAt(pc));
    }
    return most;
  }

  private void offerCalls(@Nullable Candidate outer, InlinePlan caller, Flow flow, double weight) {
    for (int pc : flow.order) {
      for (int index = 0;
          caller.facts.calls.totalAt(pc) > 0 && index < CallCounts.MAX_CALLEES;
          index++) {
        CallCounts counts = caller.facts.calls.at(pc);
        double calls = counts.count(index) * weight;
        Flow callee = calls <= minCalls ? null : flowOf(counts.codeMark(index));
        if (callee != null && mayNest(outer, callee.facts)) {
          candidates.add(new Candidate(outer, caller, pc, callee, calls));
        }
      }
    }
  }

  /** Each call may be made through {@code pcall}, whose frame counts too. */
  private static boolean mayNest(@Nullable Candidate outer, FunctionFacts callee) {
    int depth = 1;
    int repeats = 0;
    for (Candidate call = outer; call != null; call = call.outer) {
      depth++;
      repeats += call.callee.equals(callee) ? 1 : 0;
    }
    return 2 * depth <= CompiledCode.MAX_INLINED_FRAMES && repeats < MAX_RECURSION;
  }

  /** Returns the instructions of a function, unless it cannot be inlined. */
  private @Nullable Flow flowOf(long codeMark) {
    if (!flows.containsKey(codeMark)) {
      Proto proto = callees.find(codeMark);
      boolean mayFit =
          proto != null && !proto.needsArg() && proto.decoded.length <= Flow.MAX_LENGTH;
      Flow flow =
          proto != null && mayFit ? new Flow(describe(proto), 0, true, Flow.MAX_LENGTH) : null;
      flows.put(
          codeMark,
          flow != null && estimate(flow) <= MAX_CALLEE_BYTES && !yields(flow) ? flow : null);
    }
    return flows.get(codeMark);
  }

  private FunctionFacts describe(Proto proto) {
    FunctionFacts facts = new FunctionFacts(vm, proto, Trust.FULL, pool);
    UpvalueSnapshot upvalues = callees.upvaluesOf(proto);
    if (upvalues != null && !pool.isShared) {
      facts.fix(proto, proto.fixedUpvalues, upvalues, false);
      facts.fixGlobals(vm, proto, upvalues);
    }
    return facts;
  }

  /** A yield ends the unit, so nothing is gained. */
  private static boolean yields(Flow flow) {
    for (int pc : flow.order) {
      if (flow.facts.isYield(pc)) {
        return true;
      }
    }
    return false;
  }

  /** Guesses how many bytes of JVM code some instructions take. */
  private static int estimate(Flow flow) {
    int bytes = 0;
    for (int pc : flow.order) {
      bytes +=
          switch (Instruction.opcode(flow.facts.code[pc])) {
            case Opcode.OP_MOVE,
                Opcode.OP_LOADK,
                Opcode.OP_LOADBOOL,
                Opcode.OP_LOADNIL,
                Opcode.OP_JMP,
                Opcode.OP_RETURN ->
                2;
            case Opcode.OP_GETTABLE,
                Opcode.OP_SETTABLE,
                Opcode.OP_SELF,
                Opcode.OP_GETGLOBAL,
                Opcode.OP_SETGLOBAL ->
                60;
            case Opcode.OP_CALL,
                Opcode.OP_TAILCALL,
                Opcode.OP_CONCAT,
                Opcode.OP_CLOSURE,
                Opcode.OP_SETLIST ->
                CALL_BYTES;
            case Opcode.OP_NEWTABLE, Opcode.OP_FORLOOP, Opcode.OP_TFORLOOP -> 100;
            default -> 15;
          };
    }
    return bytes;
  }
}
