package dev.jlua.vm.jit.emit;

import static org.objectweb.asm.Opcodes.IFEQ;

import dev.jlua.chunk.Instruction;
import dev.jlua.vm.jit.analysis.Region;
import dev.jlua.vm.jit.analysis.RegisterValue;
import dev.jlua.vm.jit.analysis.RegisterValue.Form;
import dev.jlua.vm.jit.runtime.CompiledSteps;
import dev.jlua.vm.jit.runtime.Site;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;

/** Carries control, and what is known, from one instruction to another. */
final class BranchWriter {
  /** Whether control can reach the next bytecode. */
  boolean isReachable = true;

  private final Pass pass;
  private final JoinSolver joins;
  private final BytecodeWriter code;
  private final RegisterMover registers;
  private final Region region;
  private final boolean isFinal;
  private final Map<Integer, Label> labels = new HashMap<>();

  BranchWriter(Pass pass, JoinSolver joins, boolean isFinal) {
    this.pass = pass;
    this.joins = joins;
    this.code = pass.code;
    this.registers = pass.registers;
    this.region = pass.region;
    this.isFinal = isFinal;
  }

  /** Goes from the unit's start to its first instruction. */
  void enter() {
    flowInto(pass.facts.entry, false);
    isReachable = false;
  }

  /** Starts the pass's instruction; false if nothing reaches it. */
  boolean begin() {
    if (region.isTarget(pass.pc)) {
      Knowledge known = isFinal ? joins.at(pass.pc) : joins.settle(pass.pc);
      isReachable = known != null;
      if (known != null) {
        registers.known = known.copy();
        code.mark(labelOf(pass.pc));
      }
    }
    return isReachable;
  }

  /** Ends an instruction by going on to another. */
  void continueAt(int target) {
    if (!region.follows(pass.pc, target)) {
      jumpTo(target);
    } else if (region.isTarget(target)) {
      flowInto(target, false);
      isReachable = false;
    }
  }

  /** Ends an instruction with the JMP at {@code pc}. */
  void takeJump(int pc) {
    countIfBackward(pc);
    continueAt(pass.facts.function.jumpTargetAt(pc));
  }

  /** Takes the JMP that follows this test if the conditional jump {@code opcode} would be taken. */
  void takeJumpIf(int opcode) {
    int pc = pass.pc + 1;
    if (Instruction.sbx(pass.facts.code[pc]) >= 0) {
      branch(opcode, pass.facts.function.jumpTargetAt(pc));
    } else {
      takeJumpIf(opcode, () -> {});
    }
  }

  /** The same, with more to translate on the way. */
  void takeJumpIf(int opcode, Runnable onTheWay) {
    int pc = pass.pc + 1;
    aside(
        opcode,
        () -> {
          onTheWay.run();
          countIfBackward(pc);
          jumpTo(pass.facts.function.jumpTargetAt(pc));
        });
  }

  /** Goes to an instruction if the conditional jump {@code opcode} would be taken. */
  void branch(int opcode, int target) {
    Label exit = exitAt(target);
    if (exit != null) {
      code.jump(opcode, exit);
    } else if (isFinal && region.writtenInLoop(target) == null && fitsAsItIs(target)) {
      code.jump(opcode, labelOf(target));
    } else {
      aside(opcode, () -> jumpTo(target));
    }
  }

  /** Translates a side path, which must not come back, under a condition. */
  void aside(int opcode, Runnable path) {
    Label skip = new Label();
    Knowledge kept = registers.known.copy();
    code.jump(BytecodeWriter.negate(opcode), skip);
    path.run();
    code.mark(skip);
    registers.known = kept;
    isReachable = true;
  }

  void leave(Label exit) {
    code.jump(exit);
    isReachable = false;
  }

  /** Counts the step of the loop instruction at {@code pc}. */
  void countStep(int pc) {
    code.place(Site.of(pc + 1, registers.count()));
    code.call(CompiledSteps.class, "takeStep").jump(IFEQ, pass.exit(pc, CompiledSteps.ENDED));
  }

  private void countIfBackward(int pc) {
    if (Instruction.sbx(pass.facts.code[pc]) < 0) {
      countStep(pc);
    }
  }

  private void jumpTo(int target) {
    Label exit = exitAt(target);
    if (exit == null) {
      flowInto(target, region.goesBack(pass.pc, target));
    }
    leave(exit != null ? exit : labelOf(target));
  }

  /** Returns the exit that stands for an instruction which the unit does not hold. */
  private @Nullable Label exitAt(int target) {
    if (!region.contains(target)) {
      return pass.exitBefore(
          target, region.goesOnAt(target) ? CompiledSteps.WAS_CUT : CompiledSteps.ENDED);
    }
    return pass.facts.isCold(target) ? pass.exitBefore(target, CompiledSteps.WAS_COLD) : null;
  }

  private void flowInto(int target, boolean goesBack) {
    registers.known.keepOnly(pass.liveness.live(target));
    BitSet written = region.writtenInLoop(target);
    if (written != null && !goesBack) {
      enterLoop(target, written);
    }
    if (!isFinal) {
      joins.arrive(target, registers.known, goesBack);
      return;
    }
    RegisterValue[] wanted = Objects.requireNonNull(joins.at(target)).registers;
    for (int register = 0; register < wanted.length; register++) {
      if (wanted[register].form() != Form.STACK) {
        registers.convert(register, wanted[register].form());
      }
    }
  }

  private boolean fitsAsItIs(int target) {
    RegisterValue[] wanted = Objects.requireNonNull(joins.at(target)).registers;
    for (int register = 0; register < wanted.length; register++) {
      Form form = wanted[register].form();
      if (form != Form.STACK && form != registers.get(register).form()) {
        return false;
      }
    }
    return true;
  }

  /** Does once what the loop would otherwise do in every pass. */
  private void enterLoop(int start, BitSet written) {
    for (int register = 0; register < registers.count(); register++) {
      if (!written.get(register)) {
        registers.flush(register);
      }
    }
    JoinSolver.Hint hint = joins.hint(start);
    if (hint == null) {
      return;
    }
    hint.forms.forEach(
        (register, form) -> {
          if (registers.get(register).form().compareTo(form) >= 0) {
            return;
          }
          if (form == Form.BOXED) {
            registers.load(register);
          } else {
            registers.require(register, form, pass.exitBefore(start, CompiledSteps.ENTERED_WRONG));
          }
        });
    for (int view = hint.views.nextSetBit(0); view >= 0; view = hint.views.nextSetBit(view + 1)) {
      if (!registers.known.views.get(view)) {
        pass.views.load(view);
      }
    }
  }

  private Label labelOf(int pc) {
    return labels.computeIfAbsent(pc, unlabelled -> new Label());
  }
}
