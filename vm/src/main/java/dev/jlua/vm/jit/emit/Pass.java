package dev.jlua.vm.jit.emit;

import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.LSTORE;

import dev.jlua.chunk.Instruction;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.jit.analysis.Liveness;
import dev.jlua.vm.jit.analysis.Region;
import dev.jlua.vm.jit.analysis.RegisterEffects;
import dev.jlua.vm.jit.analysis.RegisterValue.Form;
import dev.jlua.vm.jit.analysis.UnitRequest;
import dev.jlua.vm.jit.runtime.CompiledSteps;
import dev.jlua.vm.jit.runtime.Site;
import java.util.BitSet;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;

/** One walk over a unit's instructions, and what the translation of any of them needs. */
final class Pass {
  /** As the end of an open list: it is the thread's top. */
  static final int AT_TOP = -1;

  final UnitRequest facts;
  final Region region;
  final Liveness liveness;
  final BytecodeWriter code;
  final RegisterMover registers;
  final ViewCache views;
  final ExitWriter exits;
  final BranchWriter branches;
  final HookCounter counter = new HookCounter(this);

  /** The instruction being translated. */
  int pc;

  /** The register after the open list that the last instruction left, or {@link #AT_TOP}. */
  int openEnd = AT_TOP;

  /** Whether the last instruction's code has done the work of the next one too. */
  boolean isNextAbsorbed;

  private final boolean[] isAssignedByClosures;

  Pass(Translator unit, MethodVisitor out) {
    facts = unit.facts;
    region = unit.region;
    liveness = unit.liveness;
    isAssignedByClosures = unit.isAssignedByClosures;
    code =
        new BytecodeWriter(
            out,
            UnitClassWriter.nameFor(facts),
            facts.registerCount,
            facts.isShared ? unit.usedStandIns : null);
    registers = new RegisterMover(facts, code);
    views = new ViewCache(unit.plan, code, registers, code.spare + 2);
    exits = new ExitWriter(code, registers);
    branches = new BranchWriter(this, unit.joins, out != BytecodeWriter.NOWHERE);
  }

  boolean saw(int bits) {
    return facts.saw(pc, bits);
  }

  /** Returns the site of this instruction, as helpers take it. */
  int site(int register) {
    return Site.of(pc + 1, register);
  }

  /** Returns where to jump if a guess fails, for the interpreter to run this instruction. */
  Label fail() {
    return exit(pc, CompiledSteps.GUESSED_WRONG);
  }

  /**
   * Returns where to jump to leave the rest of this instruction, from {@code at}, to the
   * interpreter.
   */
  Label exit(int at, int reason) {
    return exitBefore(at, reason + (counter.hasCounted(at) ? CompiledSteps.WAS_COUNTED : 0));
  }

  /** Returns where to jump to hand over between two instructions. */
  Label exitBefore(int at, int reason) {
    int top = Instruction.takesOpenList(facts.code[at]) ? openEnd + 1 : 0;
    return exits.to(Site.of(at, top), reason, liveness.live(at));
  }

  /** Guesses that an operand is a number. It must be one that may be. */
  void requireNumber(int operand) {
    if (!registers.get(operand).isNumber()) {
      registers.require(operand, Form.NUMBER, fail());
    }
  }

  void requireInteger(int operand) {
    if (!registers.get(operand).isInteger()) {
      registers.require(operand, Form.INTEGER, fail());
    }
  }

  /** Guesses that a test of {@link Values} holds for an operand. */
  void requireType(int operand, String test) {
    registers.load(operand);
    registers.pushBoxed(operand).call(Values.class, test).jump(IFEQ, fail());
  }

  /** Pops a long into a register, but fails if it is the given one. */
  void storeUnless(long failure, int register, Form form) {
    storeUnless(failure, register, form, fail());
  }

  /** Pops a new object into a register; if it is nil, the interpreter runs this instruction. */
  void storeMade(int register) {
    storeUnless(Values.NIL, register, Form.BOXED, exit(pc, CompiledSteps.NOT_MADE));
  }

  private void storeUnless(long failure, int register, Form form, Label fail) {
    if (registers.get(register).isDirty() && liveness.live(pc).get(register)) {
      code.op(DUP2).local(LSTORE, code.spare).compare(failure, IFEQ, fail);
      code.local(LLOAD, code.spare);
      registers.store(register, form);
    } else {
      code.op(DUP2);
      registers.store(register, form);
      code.compare(failure, IFEQ, fail);
    }
  }

  /** Flushes what is live before this instruction. */
  void flushLive() {
    registers.flush(liveness.live(pc), registers.count());
  }

  /**
   * Readies the frame for an allocation, which needs those registers below {@code end} that live on
   * after this instruction or are locals during it. Returns the site, whose top leaves out stale
   * slots.
   */
  int beforeAllocation(int end) {
    BitSet live = liveness.live(region.next(pc)).get(0, end);
    live.set(0, Math.min(end, liveness.namedCount(pc)));
    registers.flush(live, end);
    registers.known.views.clear();
    return site(live.length());
  }

  /** Forgets what Lua code that has run meanwhile may have changed. */
  void afterCallOut() {
    counter.calledOut();
    registers.known.views.clear();
    for (int register = 0; register < registers.count(); register++) {
      if (isAssignedByClosures[register]) {
        registers.known.forget(register);
      }
    }
  }

  /** Has the interpreter run this instruction, whose live registers must have been flushed. */
  void callStepper() {
    code.place(site(0)).budget().call(CompiledSteps.class, "step").jump(IFEQ, exits.unwind());
  }

  /** Translates this instruction by leaving all of it to the interpreter. */
  void stepInGeneral() {
    flushLive();
    callStepper();
    afterCallOut();
    int instruction = facts.code[pc];
    int end = Math.min(registers.count(), RegisterEffects.writesEnd(instruction));
    for (int register = RegisterEffects.writesStart(instruction); register < end; register++) {
      registers.known.forget(register);
    }
    openEnd = AT_TOP;
  }
}
