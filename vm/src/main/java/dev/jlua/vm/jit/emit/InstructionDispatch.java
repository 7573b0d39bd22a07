package dev.jlua.vm.jit.emit;

import static org.objectweb.asm.Opcodes.IFEQ;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.decode.Feedback;
import dev.jlua.vm.jit.analysis.RegisterValue;
import dev.jlua.vm.jit.analysis.RegisterValue.Form;
import dev.jlua.vm.jit.analysis.UnitRequest;
import dev.jlua.vm.jit.runtime.CompiledAccess;
import dev.jlua.vm.jit.runtime.CompiledCalls;
import dev.jlua.vm.jit.runtime.CompiledSteps;

/** Sends each instruction to the class that translates its kind; moves and closures are here. */
final class InstructionDispatch {
  private final Pass pass;
  private final UnitRequest facts;
  private final BytecodeWriter code;
  private final RegisterMover registers;
  private final NumberOps numbers;
  private final TableOps tables;
  private final ConstructorOps constructors;
  private final TestOps tests;
  private final LoopOps loops;
  private final CallOps calls;

  InstructionDispatch(Pass pass) {
    this.pass = pass;
    facts = pass.facts;
    code = pass.code;
    registers = pass.registers;
    calls = new CallOps(pass);
    MetamethodOps metamethods = new MetamethodOps(pass, calls);
    numbers = new NumberOps(pass, metamethods);
    tables = new TableOps(pass, metamethods);
    constructors = new ConstructorOps(pass);
    tests = new TestOps(pass, metamethods);
    loops = new LoopOps(pass);
  }

  void translate(int instruction) {
    int opcode = Instruction.opcode(instruction);
    int a = Instruction.a(instruction);
    int b = Instruction.b(instruction);
    int c = Instruction.c(instruction);
    int bx = Instruction.bx(instruction);
    constructors.noteEscapes(instruction);
    switch (opcode) {
      case Opcode.OP_MOVE -> registers.move(b, a);
      case Opcode.OP_LOADK -> registers.set(a, RegisterValue.of(facts.constant(bx)));
      case Opcode.OP_LOADBOOL -> loadBoolean(a, b != 0, c != 0);
      case Opcode.OP_LOADNIL -> loadNil(a, b);
      case Opcode.OP_GETUPVAL -> getUpvalue(a, b);
      case Opcode.OP_SETUPVAL -> setUpvalue(a, b);
      case Opcode.OP_GETGLOBAL -> tables.getGlobal(a, facts.constant(bx));
      case Opcode.OP_SETGLOBAL -> tables.setGlobal(facts.constant(bx), a);
      case Opcode.OP_GETTABLE -> tables.get(a, b, c);
      case Opcode.OP_SETTABLE -> {
        if (!constructors.setField(a, b, c)) {
          tables.set(a, b, c);
        }
      }
      case Opcode.OP_SELF -> tables.self(a, b, c);
      case Opcode.OP_NEWTABLE -> constructors.create(a, c);
      case Opcode.OP_SETLIST -> constructors.setList(a, b == 0 ? pass.openEnd : a + b + 1, c);
      case Opcode.OP_UNM -> numbers.negate(a, b);
      case Opcode.OP_NOT -> tests.not(a, b);
      case Opcode.OP_LEN -> tables.length(a, b);
      case Opcode.OP_CONCAT -> concatenate(a, b, c);
      case Opcode.OP_JMP -> pass.branches.takeJump(pass.pc);
      case Opcode.OP_EQ -> tests.equal(b, c, a != 0);
      case Opcode.OP_LT, Opcode.OP_LE -> tests.order(b, c, opcode == Opcode.OP_LE, a != 0);
      case Opcode.OP_TEST -> tests.test(a, a, c != 0);
      case Opcode.OP_TESTSET -> tests.test(a, b, c != 0);
      case Opcode.OP_CALL -> calls.call(a, b == 0 ? pass.openEnd : a + b, c - 1);
      case Opcode.OP_TAILCALL -> calls.tailCall(a, b == 0 ? pass.openEnd : a + b);
      case Opcode.OP_RETURN -> calls.leave(a, b == 0 ? pass.openEnd : a + b - 1);
      case Opcode.OP_FORPREP -> loops.prepare(a);
      case Opcode.OP_FORLOOP -> loops.count(pass.pc, a);
      case Opcode.OP_TFORLOOP -> loops.iterate(a, c, calls);
      case Opcode.OP_CLOSE -> close(a);
      case Opcode.OP_CLOSURE -> closure(a);
      case Opcode.OP_VARARG -> varargs(a, b - 1);
      default -> numbers.binary(opcode, a, b, c);
    }
  }

  private void loadBoolean(int a, boolean value, boolean skips) {
    registers.set(a, RegisterValue.of(Values.bool(value)));
    if (skips) {
      pass.branches.continueAt(pass.pc + 2);
    }
  }

  private void loadNil(int first, int last) {
    for (int register = first; register <= last; register++) {
      registers.set(register, RegisterValue.of(Values.NIL));
    }
  }

  private void getUpvalue(int a, int index) {
    if (facts.upvalues.isFixed(index)) {
      registers.set(a, facts.upvalues.valueOf(index));
    } else {
      code.heap().stack().base().integer(index).call(CompiledAccess.class, "upvalue");
      registers.store(a, Form.BOXED);
    }
  }

  private void setUpvalue(int a, int index) {
    code.heap().stack().base().integer(index);
    registers.pushBoxed(a).call(CompiledAccess.class, "setUpvalue");
  }

  private void concatenate(int a, int first, int last) {
    if (pass.saw(Feedback.GUESSED_WRONG)) {
      pass.stepInGeneral();
      return;
    }
    pass.flushLive();
    registers.forgetFrom(first);
    registers.known.views.clear();
    code.place(pass.site(last + 1)).integer(first).call(CompiledSteps.class, "concatenate");
    pass.storeMade(a);
  }

  private void close(int first) {
    registers.flush(pass.liveness.captured, registers.count());
    code.vm().slot(first).call(CompiledCalls.class, "close");
  }

  private void closure(int a) {
    pass.flushLive();
    registers.known.views.clear();
    code.place(pass.site(pass.liveness.live(pass.pc).length()));
    code.call(CompiledSteps.class, "closure");
    pass.storeMade(a);
  }

  private void varargs(int a, int wanted) {
    int parameterCount = facts.function.parameterCount();
    for (int index = 0; index < wanted; index++) {
      code.stack().base().integer(parameterCount).word(index + 1);
      code.call(CompiledSteps.class, "vararg");
      registers.store(a + index, Form.BOXED);
    }
    if (wanted >= 0 || new LibraryOps(pass).selectFromVarargs(a)) {
      return;
    }
    // The interpreter grows the stack if need be, which is no wrong guess.
    code.place(pass.site(a)).integer(parameterCount).call(CompiledSteps.class, "copyVarargs");
    code.jump(IFEQ, pass.exit(pass.pc, CompiledSteps.ENDED));
    registers.forgetFrom(a);
    pass.openEnd = Pass.AT_TOP;
  }
}
