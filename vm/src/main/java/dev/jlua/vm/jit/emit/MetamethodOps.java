package dev.jlua.vm.jit.emit;

import static dev.jlua.vm.heap.value.Values.NIL;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFGT;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IXOR;
import static org.objectweb.asm.Opcodes.LALOAD;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.LSTORE;

import dev.jlua.vm.heap.CompiledCode;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.operation.Lookups;
import dev.jlua.vm.jit.analysis.RegisterValue.Form;
import dev.jlua.vm.jit.runtime.CompiledCalls;
import dev.jlua.vm.jit.runtime.CompiledHandlers;
import dev.jlua.vm.jit.runtime.CompiledSteps;
import org.objectweb.asm.Label;

/**
 * Translates what an instruction does when its plain case has failed: it calls a metamethod itself,
 * if it has been seen to need one, or else has the stepper run. What the plain case gave is on the
 * operand stack, and the live registers have been flushed.
 */
final class MetamethodOps {
  /** As an operand: there is none that a metamethod could be given. */
  static final int NO_OPERAND = -1;

  private final Pass pass;
  private final BytecodeWriter code;
  private final RegisterMover registers;
  private final CallOps calls;

  MetamethodOps(Pass pass, CallOps calls) {
    this.pass = pass;
    this.code = pass.code;
    this.registers = pass.registers;
    this.calls = calls;
  }

  /** Takes a value or {@link Lookups#FAILED}, and stores the result in {@code a}. */
  void compute(int event, int a, int left, int right) {
    Label done = new Label();
    keep().compare(Lookups.FAILED, IFNE, done);
    if (callsItself(right)) {
      code.heap();
      push(left, right).integer(event).call(CompiledHandlers.class, "ofLeft");
      Label general = callOrGoTo(left, right);
      code.vm().slot(a).frame().budget().call(CompiledCalls.class, "nestedResult");
      endCall(done, general);
    }
    pass.callStepper();
    code.stack().slot(a).op(LALOAD).local(LSTORE, code.spare);
    code.mark(done).local(LLOAD, code.spare);
    pass.afterCallOut();
    registers.store(a, Form.BOXED);
  }

  /** Takes a Lua boolean or {@link Lookups#FAILED}, and leaves the answer in the spare local. */
  void compare(int event, int left, int right, boolean jumpsIf) {
    Label done = new Label();
    int position = pass.pc + 1;
    keep().compare(Lookups.FAILED, IFNE, done);
    if (callsItself(right)) {
      code.stack().slot(registers.count()).heap();
      push(left, right).integer(event).call(CompiledHandlers.class, "shared");
      Label general = callOrGoTo(left, right);
      code.vm().frame().budget().integer(position).integer(jumpsIf ? 1 : 0);
      code.call(CompiledHandlers.class, "outcome");
      endCall(done, general);
    }
    pass.callStepper();
    code.stack().frame().integer(position).call(CompiledSteps.class, "hasSkipped");
    code.integer(jumpsIf ? 1 : 0).op(IXOR).call(Values.class, "bool").local(LSTORE, code.spare);
    code.mark(done);
    pass.afterCallOut();
  }

  /** Takes whether a store was made. */
  void store(int table, int key, int value) {
    Label done = new Label();
    code.jump(IFNE, done);
    if (callsItself(key)) {
      code.place(pass.site(registers.count()));
      push(table, key).call(CompiledHandlers.class, "forStore");
      Label general = callOrGoTo(table, key, value);
      code.vm().base().frame().budget().call(CompiledCalls.class, "nestedResult");
      endCall(done, general);
    }
    pass.callStepper();
    code.mark(done);
    pass.afterCallOut();
  }

  private boolean callsItself(int operand) {
    return operand != NO_OPERAND && pass.facts.neededGeneralPath(pass.pc);
  }

  private BytecodeWriter keep() {
    return code.op(DUP2).local(LSTORE, code.spare);
  }

  private BytecodeWriter push(int... operands) {
    for (int operand : operands) {
      registers.pushBoxed(operand);
    }
    return code;
  }

  /** Calls the handler on the operand stack. Returns where control goes if that is nil. */
  private Label callOrGoTo(int... arguments) {
    Label general = new Label();
    keep().compare(NIL, IFEQ, general);
    // As in the interpreter, the call lies above the registers and a note.
    calls.prepare("prepareNested", registers.count() + 1, -1);
    push(arguments).call(CompiledCode.class, "call" + arguments.length);
    return general;
  }

  private void endCall(Label done, Label general) {
    keep().compare(NIL, IFGT, pass.exits.unwind()).jump(done).mark(general);
  }
}
