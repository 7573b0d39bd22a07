package dev.jlua.vm.jit;

import static org.objectweb.asm.Opcodes.DCMPG;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFLE;
import static org.objectweb.asm.Opcodes.IFLT;
import static org.objectweb.asm.Opcodes.LCMP;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.LSTORE;

import dev.jlua.vm.heap.Metatables;
import dev.jlua.vm.heap.Values;
import dev.jlua.vm.interpreter.Feedback;
import dev.jlua.vm.interpreter.Lookups;
import dev.jlua.vm.jit.Value.Form;

/** Translates comparisons and tests of truth, each with the JMP that follows it. */
final class TestOps {
  private final Pass pass;
  private final Code code;
  private final Registers registers;
  private final Metamethods metamethods;

  TestOps(Pass pass, Metamethods metamethods) {
    this.metamethods = metamethods;
    this.pass = pass;
    this.code = pass.code;
    this.registers = pass.registers;
  }

  void not(int a, int operand) {
    Value value = registers.get(operand);
    if (hasKnownTruth(value)) {
      registers.set(a, Value.of(Values.bool(!isTruthy(value))));
    } else {
      registers.pushBoxed(operand).call(Accesses.class, "not");
      registers.store(a, Form.BOXED);
    }
  }

  /** Jumps, and copies the operand to {@code a}, if its truth is the given one. */
  void test(int a, int operand, boolean jumpsIf) {
    Value value = registers.get(operand);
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
          jumpsIf ? IFLT : Code.negate(IFLT), () -> registers.move(operand, a));
    }
  }

  private static boolean hasKnownTruth(Value value) {
    return value.isConstant() || value.isNumber();
  }

  private static boolean isTruthy(Value value) {
    return value.isNumber() || Values.isTruthy(value.constant());
  }

  void equal(int left, int right, boolean jumpsIf) {
    Value first = registers.get(left);
    Value second = registers.get(right);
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
      registers.pushBoxed(right).call(Accesses.class, "equal");
      compareOutcome(Metatables.EQ, left, right, jumpsIf);
    }
    jumpIf(IFEQ, jumpsIf);
  }

  private static boolean isDecidedByBits(Value value) {
    return value.isConstant()
        && Values.equalsOnlyItself(value.constant())
        && !Values.isTable(value.constant())
        && !Values.isUserdata(value.constant());
  }

  void order(int left, int right, boolean orEqual, boolean jumpsIf) {
    Value first = registers.get(left);
    Value second = registers.get(right);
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
    pass.branches.takeJumpIf(jumpsIf ? opcodeIfTrue : Code.negate(opcodeIfTrue));
  }
}
