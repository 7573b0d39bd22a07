package dev.jlua.vm.jit.emit;

import static dev.jlua.vm.heap.CompiledCode.MAX_DIRECT_ARGUMENTS;
import static dev.jlua.vm.heap.CompiledCode.UNWIND;
import static dev.jlua.vm.heap.value.Values.NIL;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFGT;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.ISUB;
import static org.objectweb.asm.Opcodes.LCMP;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.LRETURN;

import dev.jlua.vm.heap.CompiledCode;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.decode.Feedback;
import dev.jlua.vm.jit.analysis.RegisterValue.Form;
import dev.jlua.vm.jit.runtime.CompiledCalls;
import dev.jlua.vm.jit.runtime.CompiledSteps;

/**
 * Translates calls and returns; see {@link CompiledCalls}. A function is in register {@code a}, and
 * its arguments end before {@code end}, which may be {@link Pass#AT_TOP}.
 */
final class CallOps {
  private static final String[] DIRECT_CALLS = {"call0", "call1", "call2", "call3", "call4"};

  private final Pass pass;
  private final BytecodeWriter code;
  private final RegisterMover registers;
  private final LibraryOps intrinsics;

  CallOps(Pass pass) {
    this.pass = pass;
    this.code = pass.code;
    this.registers = pass.registers;
    this.intrinsics = new LibraryOps(pass);
  }

  void call(int a, int end, int wanted) {
    if (intrinsics.call(a, end, wanted)) {
      return;
    }
    if (pass.facts.isYield(pass.pc) && end != Pass.AT_TOP) {
      suspend(a, end);
      return;
    }
    boolean expectsOne = wanted == Vm.ALL_RESULTS && !pass.saw(Feedback.NOT_ONE_RESULT);
    if (pass.facts.isLibraryCall(pass.pc)) {
      callLibrary(a, end, expectsOne ? CompiledCalls.ONLY_RESULT : wanted);
    } else {
      invoke(a, end);
      takeResults(a, wanted, expectsOne);
    }
    registers.forgetFrom(a);
    pass.afterCallOut();
    pass.openEnd = expectsOne ? a + 1 : Pass.AT_TOP;
    if (wanted == 1) {
      storeResult(a);
    } else if (expectsOne) {
      code.op(DUP2);
      registers.store(a, Form.BOXED);
      code.word(NIL).op(LCMP);
      pass.branches.aside(IFGT, () -> registers.pushBoxed(a).op(LRETURN));
    } else {
      code.compare(UNWIND, IFEQ, pass.exits.unwind());
    }
  }

  private void callLibrary(int a, int end, int wanted) {
    registers.flush(pass.liveness.live(pass.pc), a);
    registers.flushRange(a, endOfRegisters(end));
    code.place(pass.site(a));
    pushEnd(end).budget().integer(wanted).call(CompiledCalls.class, "callLibrary");
  }

  private void takeResults(int a, int wanted, boolean expectsOne) {
    if (wanted == 0) {
      code.vm().frame().budget().call(CompiledCalls.class, "noResult");
    } else if (wanted == 1 || expectsOne) {
      code.vm()
          .slot(a)
          .frame()
          .budget()
          .call(CompiledCalls.class, expectsOne ? "onlyResult" : "firstResult");
    } else {
      code.vm().slot(a).frame().budget().integer(wanted).call(CompiledCalls.class, "results");
    }
  }

  /** The unit ends at a yield. The next resume enters one that starts after it. */
  private void suspend(int a, int end) {
    LibraryOps.requireNative(pass, a, pass.facts.calledNative(pass.pc));
    registers.flush(pass.liveness.live(pass.pc), a);
    registers.flushRange(a, end);
    code.place(pass.site(a)).integer(end - a - 1).call(CompiledCalls.class, "suspend");
    code.jump(IFEQ, pass.exit(pass.pc, CompiledSteps.ENDED));
    pass.branches.leave(pass.exits.unwind());
  }

  private void storeResult(int register) {
    code.op(DUP2);
    registers.store(register, Form.BOXED);
    code.compare(NIL, IFGT, pass.exits.unwind());
  }

  /** Calls, and leaves the callee's result on the operand stack. */
  private void invoke(int a, int end) {
    registers.flush(pass.liveness.live(pass.pc), a);
    boolean isDirect = isDirect(a, end);
    if (!isDirect) {
      registers.flushRange(a + 1, endOfRegisters(end));
    }
    prepare("prepare", a, a);
    if (isDirect) {
      for (int register = a + 1; register < end; register++) {
        registers.pushBoxed(register);
      }
      code.call(CompiledCode.class, DIRECT_CALLS[end - a - 1]);
    } else {
      pushEnd(end).slot(a + 1).op(ISUB).call(CompiledCode.class, "callWithStack");
    }
  }

  private static boolean isDirect(int a, int end) {
    return end != Pass.AT_TOP && end - a - 1 <= MAX_DIRECT_ARGUMENTS;
  }

  /** The registers of an open list are on the stack already. */
  private int endOfRegisters(int end) {
    return end == Pass.AT_TOP ? registers.count() : end;
  }

  private BytecodeWriter pushEnd(int end) {
    return end == Pass.AT_TOP ? code.vm().call(CompiledCalls.class, "top") : code.slot(end);
  }

  /** Pushes the code and the frame of a call in register {@code a}. Below 0 is the spare local. */
  void prepare(String helper, int a, int function) {
    code.vm().heap().stack().base().frame().integer(pass.site(a));
    if (function < 0) {
      code.local(LLOAD, code.spare);
    } else {
      registers.pushBoxed(function);
    }
    code.call(CompiledCalls.class, helper).stack().slot(a + 1).frame().integer(1).op(ISUB).budget();
  }

  /** Calls a generic loop's iterator, and leaves its results in the loop's variables. */
  void callIterator(int a, int wanted) {
    registers.flush(pass.liveness.live(pass.pc), a + 3);
    prepare("prepareNested", a + 3, a);
    registers.pushBoxed(a + 1);
    registers.pushBoxed(a + 2).call(CompiledCode.class, "call2");
    registers.forgetFrom(a + 3);
    pass.afterCallOut();
    code.vm().slot(a + 3).frame().budget();
    if (wanted == 1) {
      code.call(CompiledCalls.class, "nestedResult");
    } else {
      code.integer(wanted).call(CompiledCalls.class, "nestedResults");
    }
    storeResult(a + 3);
  }

  void tailCall(int a, int end) {
    if (intrinsics.call(a, end, Vm.ALL_RESULTS)) {
      return;
    }
    registers.load(a);
    registers.pushBoxed(a).call(Values.class, "isClosure");
    if (pass.facts.calledAnyNative(pass.pc) || pass.saw(Feedback.GUESSED_WRONG)) {
      pass.branches.aside(IFEQ, () -> callNativeAndReturn(a, end));
    } else {
      code.jump(IFEQ, pass.fail());
    }
    closeUpvalues();
    int base = BytecodeWriter.BASE;
    if (pass.facts.function.isVararg()) {
      base = code.spare;
      code.heap().stack().base().call(CompiledCalls.class, "varargSlot").integer(1).op(IADD);
      code.local(ISTORE, base);
    }
    boolean isDirect = isDirect(a, end);
    if (!isDirect) {
      registers.flushRange(a + 1, endOfRegisters(end));
    }
    code.vm().heap().stack().local(ILOAD, base).integer(1).op(ISUB).frame();
    registers.pushBoxed(a).call(CompiledCalls.class, "prepareTail");
    code.stack().local(ILOAD, base).frame().budget();
    if (isDirect) {
      for (int register = a + 1; register < end; register++) {
        registers.pushBoxed(register);
      }
      code.call(CompiledCode.class, DIRECT_CALLS[end - a - 1]);
    } else {
      code.stack().slot(a + 1);
      pushEnd(end).local(ILOAD, base).call(CompiledCalls.class, "moveArguments");
      code.call(CompiledCode.class, "callWithStack");
    }
    code.op(LRETURN);
    pass.branches.isReachable = false;
  }

  /** As in the reference, a native function does not take its caller's place. */
  private void callNativeAndReturn(int a, int end) {
    if (pass.facts.countsInstructions) {
      // The hook may fall due at the RETURN, which is not run here.
      code.jump(pass.exit(pass.pc, CompiledSteps.ENDED));
      return;
    }
    registers.pushBoxed(a).call(Values.class, "isNative");
    code.jump(IFEQ, pass.exit(pass.pc, CompiledSteps.ENDED));
    invoke(a, end);
    if (!pass.liveness.captured.isEmpty()) {
      code.vm().base().call(CompiledCalls.class, "closeAndPass");
    }
    code.op(LRETURN);
  }

  /** Returns the registers from {@code a} up to {@code end}. */
  void leave(int a, int end) {
    closeUpvalues();
    if (end == a) {
      code.word(CompiledCode.NO_RESULTS);
    } else if (end == a + 1) {
      registers.pushBoxed(a);
    } else {
      registers.flushRange(a, endOfRegisters(end));
      code.vm().slot(a);
      pushEnd(end).call(CompiledCalls.class, "returnRange");
    }
    code.op(LRETURN);
    pass.branches.isReachable = false;
  }

  private void closeUpvalues() {
    if (!pass.liveness.captured.isEmpty()) {
      registers.flush(pass.liveness.captured, registers.count());
      code.vm().base().call(CompiledCalls.class, "close");
    }
  }
}
