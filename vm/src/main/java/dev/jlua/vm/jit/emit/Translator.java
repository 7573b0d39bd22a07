package dev.jlua.vm.jit.emit;

import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.LRETURN;

import dev.jlua.chunk.Prototype;
import dev.jlua.vm.heap.CompiledCode;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.jit.analysis.FixedUpvalues;
import dev.jlua.vm.jit.analysis.Liveness;
import dev.jlua.vm.jit.analysis.Region;
import dev.jlua.vm.jit.analysis.RegisterValue;
import dev.jlua.vm.jit.analysis.RegisterValue.Form;
import dev.jlua.vm.jit.analysis.UnitRequest;
import dev.jlua.vm.jit.runtime.CompiledCalls;
import dev.jlua.vm.jit.runtime.CompiledSteps;
import dev.jlua.vm.jit.runtime.Site;
import java.util.BitSet;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;

/**
 * Translates one unit. The same walk that writes the code first runs dry, as often as it takes for
 * what is known at each join to settle. So there is no separate analysis to keep in step.
 */
final class Translator {
  /** A hint for an inner loop can lead to one for the loop around it. */
  private static final int MAX_HINT_ROUNDS = 3;

  /** A frame of this many registers takes one more unit of the Java stack's budget. */
  private static final int REGISTERS_PER_UNIT = 16;

  final UnitRequest facts;
  final Region region;
  final Liveness liveness;
  final boolean[] isAssignedByClosures;

  /** The numbers of the stand-ins that the code reads from fields of its instance. */
  final BitSet usedStandIns = new BitSet();

  final JoinSolver joins = new JoinSolver();
  final ViewCache.Plan plan = new ViewCache.Plan();

  Translator(UnitRequest facts, Liveness liveness, Region region) {
    this.facts = facts;
    this.liveness = liveness;
    this.region = region;
    this.isAssignedByClosures = FixedUpvalues.assignedByChildren(facts.function);
  }

  /** Whether a unit takes its arguments as Java arguments. */
  static boolean isDirect(UnitRequest facts) {
    return facts.isCall
        && !facts.function.isVararg()
        && facts.function.parameterCount() <= CompiledCode.MAX_DIRECT_ARGUMENTS;
  }

  void writeTo(MethodVisitor out) {
    Pass last = settle();
    for (int round = 0; round < MAX_HINT_ROUNDS; round++) {
      if (!joins.findHints(facts, region, liveness)) {
        break;
      }
      last = settle();
    }
    plan.wanted = last.views.reused;
    walk(out);
  }

  private Pass settle() {
    Pass pass;
    do {
      joins.startPass();
      pass = walk(BytecodeWriter.NOWHERE);
    } while (joins.hasChanged());
    return pass;
  }

  private Pass walk(MethodVisitor out) {
    Pass pass = new Pass(this, out);
    InstructionDispatch instructions = new InstructionDispatch(pass);
    Label notEntered = new Label();
    pass.pc = facts.entry;
    if (facts.isCall) {
      startCall(pass, notEntered);
    } else {
      new LoopOps(pass).guessControlOnEntry();
    }
    pass.code.increment(BytecodeWriter.BUDGET, -1 - facts.registerCount / REGISTERS_PER_UNIT);
    pass.branches.enter();
    for (int pc : region.order) {
      pass.pc = pc;
      if (!pass.branches.begin()) {
        continue;
      }
      if (pass.isNextAbsorbed) {
        pass.isNextAbsorbed = false;
        pass.counter.count(pc);
      } else if (facts.isCold(pc)) {
        pass.branches.leave(pass.exitBefore(pc, CompiledSteps.WAS_COLD));
      } else {
        // A local that is not flushed must not outlive a collection, whatever a chunk reads later.
        pass.registers.known.keepOnly(liveness.live(pc));
        forgetWhatHoldsNothing(pass);
        pass.counter.begin();
        instructions.translate(facts.code[pc]);
      }
      if (pass.branches.isReachable) {
        pass.branches.continueAt(region.next(pc));
      }
    }
    if (out != BytecodeWriter.NOWHERE) {
      pass.exits.emit();
      if (facts.isCall) {
        giveUpCall(pass, notEntered);
      }
    }
    return pass;
  }

  private void forgetWhatHoldsNothing(Pass pass) {
    for (int register = 0; register < facts.registerCount; register++) {
      RegisterValue value = pass.registers.get(register);
      boolean isNoObject =
          value.isNumber() || (value.isConstant() && !Values.isReference(value.constant()));
      if (isNoObject && liveness.onlyHolds(pass.pc, register)) {
        pass.registers.known.forget(register);
      }
    }
  }

  private void startCall(Pass pass, Label notEntered) {
    Prototype function = facts.function;
    pass.code.vm().base().frame().budget().integer(Site.of(0, facts.registerCount));
    pass.code.call(CompiledCalls.class, "mayEnter").jump(IFEQ, notEntered);
    boolean hasArgTable = (function.varargFlags() & Prototype.NEEDS_ARG) != 0;
    for (int register = 0; register < facts.registerCount; register++) {
      if (register >= function.parameterCount() + (hasArgTable ? 1 : 0)) {
        pass.registers.set(register, RegisterValue.of(Values.NIL));
      } else if (isDirect(facts)) {
        pass.registers.set(register, RegisterValue.dirty(Form.BOXED));
      }
    }
  }

  private void giveUpCall(Pass pass, Label notEntered) {
    pass.code.mark(notEntered);
    for (int register = 0;
        isDirect(facts) && register < facts.function.parameterCount();
        register++) {
      pass.registers.spill(register, RegisterValue.dirty(Form.BOXED));
    }
    pass.code.vm().base().frame().budget().call(CompiledCalls.class, "notEntered").op(LRETURN);
  }
}
