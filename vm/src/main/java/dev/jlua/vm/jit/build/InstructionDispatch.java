package dev.jlua.vm.jit.build;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.decode.Feedback;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;

/** Sends each instruction to the class that translates its kind; moves are here. */
final class InstructionDispatch {
  private final Cursor at;
  private final FunctionWalk walk;
  private final NumberOps numbers;
  private final TableOps tables;
  private final ConstructorOps constructors;
  private final TestOps tests;
  private final LoopOps loops;
  private final CallOps calls;
  private final ClosureOps closures;
  private final VarargOps varargs;
  private final MetamethodOps metamethods;

  InstructionDispatch(Cursor at, FunctionWalk walk) {
    this.at = at;
    this.walk = walk;
    calls = new CallOps(at);
    closures = new ClosureOps(at);
    metamethods = new MetamethodOps(at);
    numbers = new NumberOps(at, metamethods);
    tables = new TableOps(at, metamethods);
    constructors = new ConstructorOps(at);
    tests = new TestOps(at, walk, metamethods);
    loops = new LoopOps(at, walk);
    varargs = new VarargOps(at, walk);
  }

  void translate(int instruction) {
    int opcode = Instruction.opcode(instruction);
    int a = Instruction.a(instruction);
    int b = Instruction.b(instruction);
    int c = Instruction.c(instruction);
    int bx = Instruction.bx(instruction);
    int end = b == 0 ? at.openEnd : at.slot(a + b);
    constructors.noteEscapes(instruction);
    switch (opcode) {
      case Opcode.OP_MOVE -> at.set(a, at.get(b));
      case Opcode.OP_LOADK -> at.set(a, at.constant(bx));
      case Opcode.OP_LOADBOOL -> loadBoolean(a, b != 0, c != 0);
      case Opcode.OP_LOADNIL -> loadNil(a, b);
      case Opcode.OP_GETUPVAL -> closures.getUpvalue(a, b);
      case Opcode.OP_SETUPVAL -> closures.setUpvalue(a, b);
      case Opcode.OP_GETGLOBAL -> tables.getGlobal(a, at.constant(bx));
      case Opcode.OP_SETGLOBAL -> tables.setGlobal(at.constant(bx), at.get(a));
      case Opcode.OP_GETTABLE -> tables.get(a, at.get(b), c);
      case Opcode.OP_SETTABLE -> {
        if (!constructors.setField(a, b, c)) {
          tables.set(at.get(a), b, c);
        }
      }
      case Opcode.OP_SELF -> tables.self(a, at.get(b), c);
      case Opcode.OP_NEWTABLE -> constructors.create(a, c);
      case Opcode.OP_SETLIST -> constructors.setList(a, b == 0 ? end : end + 1, c);
      case Opcode.OP_UNM -> numbers.negate(a, b);
      case Opcode.OP_NOT -> tests.not(a, at.get(b));
      case Opcode.OP_LEN -> tables.length(a, b);
      case Opcode.OP_CONCAT -> concatenate(a, b, c);
      case Opcode.OP_JMP -> walk.takeJump(at.pc());
      case Opcode.OP_EQ -> tests.equal(at.get(b), at.get(c), a != 0);
      case Opcode.OP_LT, Opcode.OP_LE -> tests.order(b, c, opcode == Opcode.OP_LE, a != 0);
      case Opcode.OP_TEST -> tests.test(a, a, c != 0);
      case Opcode.OP_TESTSET -> tests.test(a, b, c != 0);
      case Opcode.OP_CALL -> calls.call(a, end, c - 1);
      case Opcode.OP_TAILCALL -> calls.tailCall(a, end);
      case Opcode.OP_RETURN -> calls.leave(at.slot(a), b == 0 ? end : end - 1);
      case Opcode.OP_FORPREP -> loops.prepare(a);
      case Opcode.OP_FORLOOP -> loops.count(a, at.before());
      case Opcode.OP_TFORLOOP -> loops.iterate(a, c);
      case Opcode.OP_CLOSE -> ClosureOps.close(at, a);
      case Opcode.OP_CLOSURE -> closures.create(a);
      case Opcode.OP_VARARG -> varargs.copy(a, b - 1);
      default -> numbers.binary(opcode, a, b, c);
    }
  }

  private void loadBoolean(int a, boolean value, boolean skips) {
    at.set(a, at.graph.constant(Values.bool(value)));
    if (skips) {
      walk.goTo(at.pc() + 2);
    }
  }

  private void loadNil(int first, int last) {
    for (int register = first; register <= last; register++) {
      at.set(register, at.graph.constant(NIL));
    }
  }

  private void concatenate(int a, int first, int last) {
    if (at.saw(Feedback.GUESSED_WRONG)) {
      metamethods.concatenate(a, first, last);
      return;
    }
    Node joined = at.make(Op.CONCATENATE, at.slot(last + 1)).with(first);
    at.path().forgetFrom(at.slot(first));
    at.set(a, joined);
  }
}
