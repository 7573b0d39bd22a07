package dev.jlua.vm.jit.emit;

import static dev.jlua.vm.heap.value.Values.NIL;
import static org.objectweb.asm.Opcodes.DADD;
import static org.objectweb.asm.Opcodes.DCMPG;
import static org.objectweb.asm.Opcodes.DCMPL;
import static org.objectweb.asm.Opcodes.DLOAD;
import static org.objectweb.asm.Opcodes.DSTORE;
import static org.objectweb.asm.Opcodes.DSUB;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFGT;
import static org.objectweb.asm.Opcodes.IFLT;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IF_ICMPEQ;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.LADD;
import static org.objectweb.asm.Opcodes.LCMP;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.LSTORE;
import static org.objectweb.asm.Opcodes.LSUB;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.table.TableTraversal;
import dev.jlua.vm.heap.table.ViewAccess;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.CoreFunctions;
import dev.jlua.vm.interpreter.decode.Feedback;
import dev.jlua.vm.interpreter.operation.Lookups;
import dev.jlua.vm.jit.analysis.RegisterValue;
import dev.jlua.vm.jit.analysis.RegisterValue.Form;
import dev.jlua.vm.jit.analysis.UnitRequest;
import dev.jlua.vm.jit.runtime.CompiledAccess;
import dev.jlua.vm.jit.runtime.CompiledArithmetic;
import dev.jlua.vm.jit.runtime.CompiledSteps;
import org.objectweb.asm.Label;

/** Translates {@code for} loops. Register {@code a} is the first of a loop's three hidden ones. */
final class LoopOps {
  private final Pass pass;
  private final UnitRequest facts;
  private final BytecodeWriter code;
  private final RegisterMover registers;

  LoopOps(Pass pass) {
    this.pass = pass;
    this.facts = pass.facts;
    this.code = pass.code;
    this.registers = pass.registers;
  }

  /** Where a running numeric loop is entered, guesses that its numbers stay of the kind seen. */
  void guessControlOnEntry() {
    int before = facts.entry > 0 ? facts.code[facts.entry - 1] : 0;
    int a = Instruction.a(before);
    if (Instruction.opcode(before) != Opcode.OP_FORPREP
        || a + 3 >= registers.count()
        || !facts.mayGuessOnEntry(facts.entry)) {
      return;
    }
    Label fail = pass.exit(facts.entry, CompiledSteps.ENTERED_WRONG);
    long step = facts.observed[a + 2];
    if (step == Values.number(1) || step == Values.number(-1)) {
      registers.pushBoxed(a + 2).compare(step, IFNE, fail);
      registers.set(a + 2, RegisterValue.of(step).withDirt(false));
    }
    for (int register = a; register < a + 3 && Values.isInteger(step); register++) {
      if (Values.isInteger(facts.observed[register]) && !registers.get(register).isConstant()) {
        registers.require(register, Form.INTEGER, fail);
      }
    }
  }

  /** Translates a FORPREP, and with it the loop's first test, so the body is where it starts. */
  void prepare(int a) {
    if (pass.saw(Feedback.GENERAL) || !areAllMaybeNumbers(a)) {
      pass.stepInGeneral();
    } else {
      boolean isWhole =
          !pass.saw(Feedback.FRACTIONAL_INDEX | Feedback.GUESSED_WRONG)
              && registers.get(a).mayBeInteger()
              && registers.get(a + 2).mayBeInteger();
      boolean hasWholeLimit =
          isWhole && !pass.saw(Feedback.FRACTIONAL_LIMIT) && registers.get(a + 1).mayBeInteger();
      require(a, isWhole);
      require(a + 1, hasWholeLimit);
      require(a + 2, isWhole);
      Form form = formOfIndex(a);
      registers.push(a, form);
      registers.push(a + 2, form).op(form == Form.INTEGER ? LSUB : DSUB);
      registers.store(a, form);
    }
    int loop = facts.function.jumpTargetAt(pass.pc);
    pass.counter.count(loop);
    count(loop, a);
  }

  private boolean areAllMaybeNumbers(int a) {
    return registers.get(a).mayBeNumber()
        && registers.get(a + 1).mayBeNumber()
        && registers.get(a + 2).mayBeNumber();
  }

  private void require(int register, boolean isWhole) {
    if (isWhole) {
      pass.requireInteger(register);
    } else {
      pass.requireNumber(register);
    }
  }

  private Form formOfIndex(int a) {
    return registers.get(a).isInteger() && registers.get(a + 2).isInteger()
        ? Form.INTEGER
        : Form.NUMBER;
  }

  /** Translates the FORLOOP at {@code pc}. */
  void count(int pc, int a) {
    if (!areAllMaybeNumbers(a)) {
      pass.branches.leave(pass.exit(pc, CompiledSteps.ENDED));
      return;
    }
    for (int register = a; register < a + 3; register++) {
      if (!registers.get(register).isNumber()) {
        registers.require(register, Form.NUMBER, pass.exit(pc, CompiledSteps.ENDED));
      }
    }
    // A whole limit keeps the index in range.
    boolean isBounded = registers.get(a + 1).isInteger();
    Form form = isBounded || !facts.saw(pc, Feedback.GUESSED_WRONG) ? formOfIndex(a) : Form.NUMBER;
    boolean isWhole = form == Form.INTEGER;
    registers.push(a, form);
    registers.push(a + 2, form).op(isWhole ? LADD : DADD);
    code.local(isWhole ? LSTORE : DSTORE, code.spare);
    if (isWhole && !isBounded) {
      code.local(LLOAD, code.spare).call(CompiledArithmetic.class, "fits");
      code.jump(IFEQ, pass.exit(pc, CompiledSteps.GUESSED_WRONG));
    }
    pass.branches.countStep(pc);
    code.local(isWhole ? LLOAD : DLOAD, code.spare);
    registers.store(a, form);
    pass.branches.branch(pushEndTest(a, isWhole && isBounded), pc + 1);
    registers.move(a, a + 3);
    pass.branches.continueAt(facts.function.jumpTargetAt(pc));
  }

  /** Pushes an int, and returns the jump that is taken on it if the loop is over. */
  private int pushEndTest(int a, boolean isWhole) {
    Form form = isWhole ? Form.INTEGER : Form.NUMBER;
    registers.push(a, form);
    registers.push(a + 1, form);
    RegisterValue step = registers.get(a + 2);
    if (!step.isConstant()) {
      registers
          .push(a + 2, form)
          .call(CompiledArithmetic.class, isWhole ? "goesOnWhole" : "goesOn");
      return IFEQ;
    }
    boolean goesUp = step.number() > 0;
    code.op(isWhole ? LCMP : goesUp ? DCMPG : DCMPL);
    return goesUp ? IFGT : IFLT;
  }

  /** Translates a TFORLOOP with its JMP. */
  void iterate(int a, int wanted, CallOps calls) {
    int iterator = pass.saw(Feedback.GENERAL) ? Closures.NOT_NATIVE : facts.calledNative(pass.pc);
    registers.forgetFrom(a + 3);
    if (iterator == CoreFunctions.IPAIRS_STEP && registers.get(a + 2).mayBeInteger()) {
      LibraryOps.requireNative(pass, a, iterator);
      stepList(a);
    } else if (iterator == CoreFunctions.NEXT) {
      LibraryOps.requireNative(pass, a, iterator);
      stepTable(a, wanted);
    } else {
      calls.callIterator(a, wanted);
      registers.pushBoxed(a + 3).word(NIL).op(LCMP);
      pass.branches.branch(IFEQ, pass.pc + 2);
      registers.move(a + 3, a + 2);
      pass.branches.takeJump(pass.pc + 1);
      return;
    }
    registers.move(a + 2, a + 3);
    for (int extra = 2; extra < wanted; extra++) {
      registers.set(a + 3 + extra, RegisterValue.of(NIL));
    }
    pass.branches.takeJump(pass.pc + 1);
  }

  private void stepList(int a) {
    pass.requireInteger(a + 2);
    registers.load(a + 1);
    Label found = new Label();
    if (pass.views.push(a + 1, ViewCache.ARRAY)) {
      pushNextIndex(a).call(ViewAccess.class, "element");
      code.op(DUP2).local(LSTORE, code.spare).compare(NIL, IFNE, found);
    }
    code.heap();
    registers.pushBoxed(a + 1);
    pushNextIndex(a).call(CompiledAccess.class, "listItem");
    code.op(DUP2).local(LSTORE, code.spare).compare(Lookups.FAILED, IFEQ, pass.fail());
    code.local(LLOAD, code.spare).word(NIL).op(LCMP);
    pass.branches.branch(IFEQ, pass.pc + 2);
    code.mark(found).local(LLOAD, code.spare);
    registers.store(a + 4, Form.BOXED);
    pushNextIndex(a);
    registers.store(a + 2, Form.INTEGER);
  }

  private BytecodeWriter pushNextIndex(int a) {
    return registers.pushInteger(a + 2).word(1).op(LADD);
  }

  private void stepTable(int a, int wanted) {
    registers.load(a + 1);
    code.heap();
    registers.pushBoxed(a + 1);
    registers.pushBoxed(a + 2).call(CompiledAccess.class, "next").op(DUP).local(ISTORE, code.spare);
    code.integer(TableTraversal.INVALID_KEY).jump(IF_ICMPEQ, pass.fail());
    code.local(ILOAD, code.spare);
    pass.branches.branch(IFLT, pass.pc + 2);
    for (int part = 0; part < Math.min(wanted, 2); part++) {
      code.heap();
      registers.pushBoxed(a + 1).local(ILOAD, code.spare);
      code.call(TableTraversal.class, part == 0 ? "keyAt" : "valueAt");
      registers.store(a + 2 + 2 * part, Form.BOXED);
    }
  }
}
