package dev.jlua.vm.interpreter;

import static dev.jlua.vm.heap.value.Values.NIL;
import static dev.jlua.vm.interpreter.Faults.NO_REGISTER;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.function.Upvalues;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Frames;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.decode.ConstructorSizes;

/**
 * Runs any one instruction in full, from the chunk's own code and the thread's stack. This is the
 * definition that the fast loop and compiled code must agree with, and their slow path.
 */
public final class Stepper {

  private final Vm vm;
  private final Heap heap;
  private final Operators operators;
  private final Calls calls;

  Stepper(Vm vm) {
    this.vm = vm;
    this.heap = vm.heap;
    this.operators = vm.operators;
    this.calls = vm.calls;
  }

  /** Runs the instruction at the innermost frame's position. It may push or pop a frame. */
  public void step(LuaThread thread, Proto proto) {
    long[] stack = thread.stack;
    int base = Frames.base(stack[thread.frame]);
    int position = Frames.position(stack[thread.frame]);
    stack[thread.frame] = Frames.word(base, position + 1);
    vm.watchWork();
    int instruction = proto.prototype.code()[position];
    int opcode = Instruction.opcode(instruction);
    int a = base + Instruction.a(instruction);
    int b = Instruction.b(instruction);
    switch (opcode) {
      case Opcode.OP_CALL -> {
        thread.top = b == 0 ? thread.top : a + b;
        calls.call(thread, a);
      }
      case Opcode.OP_TAILCALL -> {
        thread.top = b == 0 ? thread.top : a + b;
        calls.tailCall(thread, a);
      }
      case Opcode.OP_RETURN -> {
        int count = b == 0 ? thread.top - a : b - 1;
        thread.top = Math.max(a + count, base + proto.registerCount);
        Upvalues.closeFrom(heap, thread, base);
        calls.leave(thread, a, count);
      }
      case Opcode.OP_SETLIST -> setList(thread, proto, position, a);
      default -> {
        thread.top = base + proto.registerCount;
        boolean owesFinalizers = heap.awaitsFinalizers() && makesObject(stack, base, instruction);
        if (opcode >= Opcode.OP_JMP) {
          stepControl(thread, proto, base, instruction);
        } else {
          stepData(thread, proto, base, instruction);
        }
        if (owesFinalizers) {
          thread.top = base + proto.registerCount;
          vm.safepoints.giveFinalizersATurn();
        }
      }
    }
  }

  private static boolean makesObject(long[] stack, int base, int instruction) {
    return switch (Instruction.opcode(instruction)) {
      case Opcode.OP_NEWTABLE, Opcode.OP_CLOSURE -> true;
      case Opcode.OP_CONCAT ->
          Operators.areText(
              stack, base + Instruction.b(instruction), base + Instruction.c(instruction));
      default -> false;
    };
  }

  private void stepData(LuaThread thread, Proto proto, int base, int instruction) {
    long[] stack = thread.stack;
    long closure = stack[base - 1];
    int opcode = Instruction.opcode(instruction);
    int a = base + Instruction.a(instruction);
    int b = Instruction.b(instruction);
    int c = Instruction.c(instruction);
    int note = thread.top;
    long result;
    switch (opcode) {
      case Opcode.OP_MOVE -> result = stack[base + b];
      case Opcode.OP_LOADK -> result = proto.constants[Instruction.bx(instruction)];
      case Opcode.OP_LOADBOOL -> {
        result = Values.bool(b != 0);
        jump(thread, c != 0 ? 1 : 0);
      }
      case Opcode.OP_LOADNIL -> {
        for (int slot = a; slot <= base + b; slot++) {
          stack[slot] = NIL;
        }
        return;
      }
      case Opcode.OP_GETUPVAL -> result = Upvalues.get(heap, Closures.upvalue(heap, closure, b));
      case Opcode.OP_SETUPVAL -> {
        Upvalues.set(heap, Closures.upvalue(heap, closure, b), stack[a]);
        return;
      }
      case Opcode.OP_GETGLOBAL -> {
        long name = proto.constants[Instruction.bx(instruction)];
        result = operators.beginIndex(Closures.environment(heap, closure), name, NO_REGISTER);
      }
      case Opcode.OP_SETGLOBAL -> {
        long name = proto.constants[Instruction.bx(instruction)];
        long globals = Closures.environment(heap, closure);
        callIfPending(thread, note, operators.beginAssign(globals, name, stack[a], NO_REGISTER));
        return;
      }
      case Opcode.OP_GETTABLE ->
          result = operators.beginIndex(stack[base + b], operand(stack, base, proto, c), b);
      case Opcode.OP_SETTABLE -> {
        long key = operand(stack, base, proto, b);
        long value = operand(stack, base, proto, c);
        callIfPending(thread, note, operators.beginAssign(stack[a], key, value, a - base));
        return;
      }
      case Opcode.OP_NEWTABLE -> {
        thread.top = a;
        int pc = Frames.position(stack[thread.frame]) - 1;
        result =
            Tables.create(
                heap,
                ConstructorSizes.itemHint(proto.prototype, pc),
                ConstructorSizes.sizeHint(proto.prototype, c));
      }
      case Opcode.OP_SELF -> {
        stack[a + 1] = stack[base + b];
        result = operators.beginIndex(stack[a + 1], operand(stack, base, proto, c), b);
      }
      case Opcode.OP_UNM ->
          result = operators.beginArithmetic(opcode, stack[base + b], stack[base + b], b, b);
      case Opcode.OP_NOT -> result = Values.bool(!Values.isTruthy(stack[base + b]));
      case Opcode.OP_LEN -> result = operators.beginLength(stack[base + b], b);
      case Opcode.OP_CONCAT -> result = operators.beginConcat(base, b, c);
      default -> {
        long left = operand(stack, base, proto, b);
        long right = operand(stack, base, proto, c);
        result = operators.beginArithmetic(opcode, left, right, register(b), register(c));
      }
    }
    if (!callIfPending(thread, note, result)) {
      stack[a] = result;
    }
  }

  private void stepControl(LuaThread thread, Proto proto, int base, int instruction) {
    long[] stack = thread.stack;
    int opcode = Instruction.opcode(instruction);
    int a = base + Instruction.a(instruction);
    int b = Instruction.b(instruction);
    int c = Instruction.c(instruction);
    switch (opcode) {
      case Opcode.OP_JMP -> takeJump(thread, proto, Instruction.sbx(instruction));
      case Opcode.OP_EQ, Opcode.OP_LT, Opcode.OP_LE -> {
        long left = operand(stack, base, proto, b);
        long right = operand(stack, base, proto, c);
        int note = thread.top;
        long result =
            opcode == Opcode.OP_EQ
                ? operators.beginEqual(left, right)
                : operators.beginLess(left, right, opcode == Opcode.OP_LE);
        if (!callIfPending(thread, note, result)) {
          branch(thread, (result == Values.TRUE) == (a != base));
        }
      }
      case Opcode.OP_TEST -> branch(thread, Values.isTruthy(stack[a]) == (c != 0));
      case Opcode.OP_TESTSET -> {
        boolean isTaken = Values.isTruthy(stack[base + b]) == (c != 0);
        if (isTaken) {
          stack[a] = stack[base + b];
        }
        branch(thread, isTaken);
      }
      case Opcode.OP_FORPREP -> {
        prepareLoop(stack, a);
        jump(thread, Instruction.sbx(instruction));
      }
      case Opcode.OP_FORLOOP -> continueLoop(thread, proto, a, Instruction.sbx(instruction));
      case Opcode.OP_TFORLOOP -> {
        Calls.move(stack, a, a + 3, 3);
        thread.top = a + 6;
        calls.nest();
        calls.call(thread, a + 3);
      }
      case Opcode.OP_CLOSE -> Upvalues.closeFrom(heap, thread, a);
      case Opcode.OP_CLOSURE -> {
        int pc = Frames.position(stack[thread.frame]) - 1;
        stack[a] = makeClosure(thread, proto, base, pc);
        jump(thread, Closures.upvalueCount(heap, stack[a]));
      }
      default -> copyVarargs(thread, proto, base, a, b - 1);
    }
  }

  /** Completes the instruction of a Lua frame whose callee, in {@code slot}, has returned. */
  void finishCall(LuaThread thread, int slot, int first, int count) {
    long[] stack = thread.stack;
    int base = Frames.base(stack[thread.frame]);
    int position = Frames.position(stack[thread.frame]);
    Proto proto = Closures.proto(heap, stack[base - 1]);
    int instruction = proto.prototype.code()[position - 1];
    int opcode = Instruction.opcode(instruction);
    if (thread.hook != null) {
      vm.hooks.returnedTo(position);
    }
    if (opcode == Opcode.OP_CALL || opcode == Opcode.OP_TAILCALL) {
      int wanted = opcode == Opcode.OP_CALL ? Instruction.c(instruction) - 1 : Vm.ALL_RESULTS;
      SlowAccess.noteResults(proto, position, wanted, count);
      Calls.deliver(thread, first, count, slot, wanted);
      return;
    }
    vm.nesting--;
    int a = base + Instruction.a(instruction);
    long result = count > 0 ? stack[first] : NIL;
    int note = (int) Values.toDouble(stack[slot - 1]);
    thread.top = base + proto.registerCount;
    switch (opcode) {
      case Opcode.OP_TFORLOOP -> {
        Calls.deliver(thread, first, count, slot, Instruction.c(instruction));
        if (result != NIL) {
          stack[a + 2] = result;
        }
        branch(thread, result != NIL);
      }
      case Opcode.OP_SETGLOBAL, Opcode.OP_SETTABLE -> {}
      case Opcode.OP_EQ, Opcode.OP_LT, Opcode.OP_LE -> {
        boolean holds = Values.isTruthy(result) != (note == Operators.INVERT);
        branch(thread, holds == (a != base));
      }
      case Opcode.OP_CONCAT -> continueConcat(thread, base, instruction, note, result);
      default -> stack[a] = result;
    }
  }

  private void continueConcat(LuaThread thread, int base, int instruction, int note, long result) {
    int first = Instruction.b(instruction);
    // A debugger can overwrite the note, which it sees as a temporary.
    int last = Math.max(first, Math.min(note, Instruction.c(instruction) - 1));
    int top = thread.top;
    thread.stack[base + last] = result;
    long joined = operators.beginConcat(base, first, last);
    if (joined == Operators.PENDING) {
      // Not at once in compiled code, whose return would come back here on the Java stack.
      calls.nest();
      calls.call(thread, top + 1);
    } else {
      thread.stack[base + Instruction.a(instruction)] = joined;
    }
  }

  private boolean callIfPending(LuaThread thread, int note, long result) {
    if (result != Operators.PENDING) {
      return false;
    }
    calls.nest();
    vm.interpreter.startCall(thread, note + 1);
    return true;
  }

  static long operand(long[] stack, int base, Proto proto, int operand) {
    return Instruction.isConstant(operand)
        ? proto.constants[Instruction.constantIndex(operand)]
        : stack[base + operand];
  }

  private static int register(int operand) {
    return Instruction.isConstant(operand) ? NO_REGISTER : operand;
  }

  private static void jump(LuaThread thread, int distance) {
    thread.stack[thread.frame] += distance;
  }

  /** Goes on to the JMP that follows a test, or skips it. */
  private static void branch(LuaThread thread, boolean isTaken) {
    jump(thread, isTaken ? 0 : 1);
  }

  private void takeJump(LuaThread thread, Proto proto, int distance) {
    if (distance < 0) {
      vm.tick();
      warm(proto);
    }
    jump(thread, distance);
  }

  private void warm(Proto proto) {
    if (proto.heat > 0) {
      proto.heat--;
    } else {
      vm.interpreter.event = Interpreter.LOOP_IS_HOT;
    }
  }

  private void prepareLoop(long[] stack, int a) {
    double start = loopNumber(stack, a, "initial value");
    loopNumber(stack, a + 1, "limit");
    stack[a] = Values.number(start - loopNumber(stack, a + 2, "step"));
  }

  private double loopNumber(long[] stack, int slot, String role) {
    long number = vm.toNumber(stack[slot]);
    if (number == NIL) {
      throw vm.runtimeError("'for' " + role + " must be a number");
    }
    stack[slot] = number;
    return Values.toDouble(number);
  }

  /** If a damaged chunk has put anything but numbers here, they read as NaN and end the loop. */
  private void continueLoop(LuaThread thread, Proto proto, int a, int distance) {
    vm.tick();
    long[] stack = thread.stack;
    double step = Values.toDouble(stack[a + 2]);
    double index = Values.toDouble(stack[a]) + step;
    double limit = Values.toDouble(stack[a + 1]);
    if (step > 0 ? index <= limit : limit <= index) {
      stack[a] = Values.number(index);
      stack[a + 3] = Values.number(index);
      jump(thread, distance);
      warm(proto);
    }
  }

  private void setList(LuaThread thread, Proto proto, int position, int a) {
    int[] code = proto.prototype.code();
    int instruction = code[position];
    int count = Instruction.b(instruction) == 0 ? thread.top - a - 1 : Instruction.b(instruction);
    thread.top = a + 1 + count;
    long table = thread.stack[a];
    boolean hasCountWord = Instruction.hasCountWord(instruction);
    long batch = hasCountWord ? code[position + 1] : Instruction.c(instruction);
    long first = (batch - 1) * Instruction.FIELDS_PER_FLUSH + 1;
    if (!Values.isTable(table)) {
      throw Faults.wrongOperand(vm, "index", table, a - thread.base());
    }
    if (first < 1 || first > Tables.MAX_SIZE) {
      throw vm.runtimeError("table overflow");
    }
    Tables.setList(heap, table, (int) first, thread.stack, a + 1, count);
    jump(thread, hasCountWord ? 1 : 0);
  }

  /**
   * Stores the first items of a list, which follow their table's slot; false if that holds none.
   */
  public static boolean setFirstItems(Heap heap, LuaThread thread, int slot, int count) {
    if (!Values.isTable(thread.stack[slot])) {
      return false;
    }
    thread.top = slot + 1 + count;
    Tables.setList(heap, thread.stack[slot], 1, thread.stack, slot + 1, count);
    return true;
  }

  /** Makes the closure of the CLOSURE at {@code pc}, capturing what the words after it name. */
  public long makeClosure(LuaThread thread, Proto proto, int base, int pc) {
    int[] code = proto.prototype.code();
    Proto child = proto.child(Instruction.bx(code[pc]));
    if (child.closureCount < 2 && ++child.closureCount == 2 && child.fixedUpvalues != 0) {
      vm.interpreter.tier.instantiatedAgain(proto, pc);
    }
    return Closures.instantiate(heap, thread, thread.stack[base - 1], child, base, code, pc + 1);
  }

  void copyVarargs(LuaThread thread, Proto proto, int base, int slot, int wanted) {
    int count = Calls.varargCount(thread.stack, base, proto.parameterCount);
    if (wanted == Vm.ALL_RESULTS) {
      calls.reserve(thread, slot + count);
    }
    Calls.deliver(thread, base - 2 - count, count, slot, wanted);
  }
}
