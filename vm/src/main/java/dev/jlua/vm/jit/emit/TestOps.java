package dev.jlua.vm.jit.emit;

import static org.objectweb.asm.Opcodes.DCMPG;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFLE;
import static org.objectweb.asm.Opcodes.IFLT;
import static org.objectweb.asm.Opcodes.LCMP;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.LSTORE;

import dev.jlua.vm.heap.table.Metatables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.decode.Feedback;
import dev.jlua.vm.interpreter.operation.Lookups;
import dev.jlua.vm.jit.analysis.RegisterValue;
import dev.jlua.vm.jit.analysis.RegisterValue.Form;
import dev.jlua.vm.jit.runtime.CompiledAccess;

/** Translates comparisons and tests of truth, each with the JMP that follows it. */
final class TestOps {
  private final Pass pass;
  private final BytecodeWriter code;
  private final RegisterMover registers;
  private final MetamethodOps metamethods;

  TestOps(Pass pass, MetamethodOps metamethods) {
    this.metamethods = metamethods;
    this.pass = pass;
    this.code = pass.code;
    this.registers = pass.registers;
  }

  void not(int a, int operand) {
    RegisterValue value = registers.get(operand);
    if (hasKnownTruth(value)) {
      registers.set(a, RegisterValue.of(Values.bool(!isTruthy(value))));
    } else {
      registers.pushBoxed(operand).call(CompiledAccess.class, "not");
      registers.store(a, Form.BOXED);
    }
  }

  /** Jumps, and copies the operand to {@code a}, if its truth is the given one. */
  void test(int a, int operand, boolean jumpsIf) {
    RegisterValue value = registers.get(operand);
    if (hasKnownTruth(value)) {
      if (isTruthy(value) == jumpsIf) {
        registers.move(operand, a);
        pass.branches.takeJump(pass.pc + 1);
      }
      return;
    }
    registers.load(operand);
    registers.pushBoxed(operand).word(Values.FALSE).op(LCMP);
    if (a == operand) {
      jumpIf(IFLT, jumpsIf);
    } else {
      pass.branches.takeJumpIf(
          jumpsIf ? IFLT : BytecodeWriter.negate(IFLT), () -> registers.move(operand, a));
    }
  }

  private static boolean hasKnownTruth(RegisterValue value) {
    return value.isConstant() || value.isNumber();
  }

  private static boolean isTruthy(RegisterValue value) {
    return value.isNumber() || Values.isTruthy(value.constant());
  }

  void equal(int left, int right, boolean jumpsIf) {
    RegisterValue first = registers.get(left);
    RegisterValue second = registers.get(right);
    if (first.isNumber() && second.isNumber()) {
      compareNumbers(left, right);
    } else if (isDecidedByBits(first) || isDecidedByBits(second)) {
      registers.pushBoxed(left);
      registers.pushBoxed(right).op(LCMP);
    } else if (first.isNumber() || second.isNumber()) {
      compareNumbers(left, right);
    } else {
      flushIfGeneral();
      code.heap();
      registers.pushBoxed(left);
      registers.pushBoxed(right).call(CompiledAccess.class, "equal");
      compareOutcome(Metatables.EQ, left, right, jumpsIf);
    }
    jumpIf(IFEQ, jumpsIf);
  }

  private static boolean isDecidedByBits(RegisterValue value) {
    return value.isConstant()
        && Values.equalsOnlyItself(value.constant())
        && !Values.isTable(value.constant())
        && !Values.isUserdata(value.constant());
  }

  void order(int left, int right, boolean orEqual, boolean jumpsIf) {
    RegisterValue first = registers.get(left);
    RegisterValue second = registers.get(right);
    boolean needsNumbers = first.isNumber() || second.isNumber() || !pass.saw(Feedback.NOT_NUMBER);
    boolean mayGuess = first.mayBeNumber() && second.mayBeNumber() && !pass.saw(Feedback.GENERAL);
    if ((first.isNumber() && second.isNumber()) || (needsNumbers && mayGuess)) {
      pass.requireNumber(left);
      pass.requireNumber(right);
      compareNumbers(left, right);
      jumpIf(orEqual ? IFLE : IFLT, jumpsIf);
      return;
    }
    flushIfGeneral();
    code.heap();
    registers.pushBoxed(left);
    registers.pushBoxed(right).integer(orEqual ? 1 : 0).call(Lookups.class, "less");
    compareOutcome(orEqual ? Metatables.LE : Metatables.LT, left, right, jumpsIf);
    jumpIf(IFEQ, jumpsIf);
  }

  /** Leaves the sign of the difference; a NaN, or what is no number, counts as greater. */
  private void compareNumbers(int left, int right) {
    boolean areWhole = registers.get(left).isInteger() && registers.get(right).isInteger();
    registers.push(left, areWhole ? Form.INTEGER : Form.NUMBER);
    registers.push(right, areWhole ? Form.INTEGER : Form.NUMBER).op(areWhole ? LCMP : DCMPG);
  }

  private void flushIfGeneral() {
    if (pass.saw(Feedback.GENERAL)) {
      pass.flushLive();
    }
  }

  /** Turns a Lua boolean, or {@link Lookups#FAILED}, into an int that is 0 for true. */
  private void compareOutcome(int event, int left, int right, boolean jumpsIf) {
    if (pass.saw(Feedback.GENERAL)) {
      metamethods.compare(event, left, right, jumpsIf);
    } else {
      code.op(DUP2).local(LSTORE, code.spare).compare(Lookups.FAILED, IFEQ, pass.fail());
    }
    code.local(LLOAD, code.spare).word(Values.TRUE).op(LCMP);
  }

  private void jumpIf(int opcodeIfTrue, boolean jumpsIf) {
    pass.branches.takeJumpIf(jumpsIf ? opcodeIfTrue : BytecodeWriter.negate(opcodeIfTrue));
  }
}
