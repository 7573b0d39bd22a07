package dev.jlua.vm.jit.analysis;

import dev.jlua.vm.heap.CompiledCode;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.interpreter.Vm;
import java.util.Arrays;

/** All that a unit is compiled from. Nothing here changes while the state runs on. */
public final class UnitRequest {
  public final Purpose purpose;
  public final FunctionFacts facts;
  public final int entry;

  /** Whether the unit starts a call, rather than taking over a frame that has been running. */
  public final boolean isCall;

  /** Whether a profiler looks at the frames every few steps. */
  public final boolean isSampled;

  /** The frame's registers when the unit was asked for. */
  public final long[] observed;

  public final InlinePlan plan;

  /** Describes the function of the frame at {@code base}, and what is worth inlining in it. */
  public UnitRequest(
      Vm vm, int base, int entry, boolean isCall, Purpose purpose, Trust trust, Callees callees) {
    long[] stack = vm.thread.stack;
    Proto proto = Closures.proto(vm.heap, stack[base - 1]);
    UnitConstants pool = new UnitConstants(vm.heap, purpose.isShared());
    UpvalueSnapshot upvalues = new UpvalueSnapshot(vm.heap, stack[base - 1]);
    this.purpose = purpose;
    this.entry = entry;
    this.isCall = isCall;
    this.isSampled = vm.safepoints.isSampled();
    this.observed = Arrays.copyOfRange(stack, base, base + proto.registerCount);
    this.facts = new FunctionFacts(vm, proto, trust, pool);
    facts.fix(proto, proto.fixedUpvalues & ~purpose.variedUpvalues(), upvalues, purpose.isShared());
    this.plan = new InlinePlan(facts, 0);
    if (purpose.isOptimized() && !purpose.isShared()) {
      facts.fixGlobals(vm, proto, upvalues);
    }
    if (purpose.isOptimized() && trust != Trust.NONE) {
      new InlinePlanner(vm, pool, callees, purpose.frequentCalls())
          .fill(plan, new Flow(facts, entry, isCall, Flow.MAX_LENGTH));
    }
  }

  /** Whether the unit takes its arguments as Java arguments. */
  public boolean isDirect() {
    return isCall
        && !facts.function.isVararg()
        && facts.function.parameterCount() <= CompiledCode.MAX_DIRECT_ARGUMENTS;
  }

  /** Whether a constant must be read from its function, since the unit's instance lacks it. */
  public boolean isForeign(KnownValue constant) {
    return purpose.isShared() && constant.isName() && UnitConstants.isForeign(constant.value);
  }
}
