package dev.jlua.vm.jit.emit;

import static dev.jlua.vm.heap.value.Values.NIL;
import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFGT;
import static org.objectweb.asm.Opcodes.IFLE;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.ISUB;
import static org.objectweb.asm.Opcodes.LADD;
import static org.objectweb.asm.Opcodes.LALOAD;
import static org.objectweb.asm.Opcodes.LASTORE;
import static org.objectweb.asm.Opcodes.LRETURN;
import static org.objectweb.asm.Opcodes.POP;

import dev.jlua.vm.heap.CompiledCode;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.value.Frames;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.jit.ir.CallShape;
import dev.jlua.vm.jit.ir.Frame;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import dev.jlua.vm.jit.ir.State;
import dev.jlua.vm.jit.runtime.CompiledCalls;
import dev.jlua.vm.jit.runtime.CompiledHandlers;
import dev.jlua.vm.jit.runtime.CompiledSteps;
import org.objectweb.asm.Label;

/**
 * Writes what works on the Lua stack: slots and frames, steps, calls and returns. See {@link
 * CompiledCalls}.
 */
final class CallCode {
  private static final String[] DIRECT_CALLS = {"call0", "call1", "call2", "call3", "call4"};
  private static final int SPARE = BytecodeWriter.SPARE;

  private final MethodWriter method;
  private final BytecodeWriter code;
  private final Operands operands;
  private final ExitWriter exits;

  CallCode(MethodWriter method) {
    this.method = method;
    code = method.code;
    operands = method.operands;
    exits = method.exits;
  }

  /** Returns false if the node is none of these. */
  boolean write(Node node) {
    int number = (int) node.number;
    switch (node.op) {
      case SLOT -> {
        code.stack().slot(number).op(LALOAD);
        operands.store(node);
      }
      case STORE_SLOT -> {
        code.stack().slot(number);
        operands.boxed(node.input(0)).op(LASTORE);
      }
      case STORE_FRAME -> storeFrame(requireNonNull(node.frame));
      case SET_TOP -> code.vm().slot(number).call(CompiledSteps.class, "setTop");
      case DELIVER ->
          code.vm()
              .slot(indexOf(node, 0))
              .slot(indexOf(node, 1))
              .integer(indexOf(node, 2))
              .call(CompiledCalls.class, "deliverList");
      case COPY_VARARGS ->
          method
              .place(requireNonNull(node.frame), 0, indexOf(node, 0))
              .integer(number)
              .call(CompiledSteps.class, "copyVarargs")
              .jump(IFEQ, exits.of(node));
      case CLOSE -> code.vm().slot(number).call(CompiledCalls.class, "close");
      case POLL, POLL_INLINED -> poll(node);
      case STEP ->
          code.vm().base().call(CompiledSteps.class, "takeStepSoon").jump(IFEQ, exits.of(node));
      case CALL, CALL_LIBRARY, INTERPRET, SUSPEND -> callOut(node, requireNonNull(node.shown));
      case OUTCOME -> {
        code.stack()
            .frame(requireNonNull(node.frame).depth)
            .integer((number >> 1) + 1)
            .integer(number & 1)
            .call(CompiledHandlers.class, "outcomeOfTest");
        operands.store(node);
      }
      case COUNT_CALLEE -> pushCode(node).op(POP);
      case REPLACE_FUNCTION -> {
        code.stack().base().frame();
        operands.boxed(node.input(0)).call(CompiledCalls.class, "replaceFunction");
      }
      case RETURN -> operands.boxed(node.input(0)).op(LRETURN);
      case RETURN_RANGE -> {
        code.vm().slot(requireNonNull(node.call).first());
        pushEnd(node.call).call(CompiledCalls.class, "returnRange").op(LRETURN);
      }
      case TAIL_CALL -> tailCall(node, requireNonNull(node.call));
      default -> {
        return false;
      }
    }
    return true;
  }

  private static int indexOf(Node node, int input) {
    return (int) node.input(input).number;
  }

  private void storeFrame(Frame callee) {
    Frame caller = requireNonNull(callee.caller);
    code.stack().frame(caller.depth);
    if (caller.facts == null) {
      code.vm().slot(caller.base).integer(caller.nesting).call(CompiledCalls.class, "wordOfPcall");
    } else {
      code.slot(caller.base).integer(callee.callerPc + 1).call(Frames.class, "word");
    }
    if (callee.tailCalls > 0) {
      code.word(Frames.withTailCalls(0, callee.tailCalls)).op(LADD);
    }
    code.op(LASTORE);
  }

  private void poll(Node node) {
    Frame frame = requireNonNull(node.frame);
    int top = frame.base + requireNonNull(frame.facts).registerCount;
    if (node.op == Op.POLL) {
      method.place(frame, (int) node.number, top).call(CompiledSteps.class, "takeStep");
    } else if (method.request.isSampled) {
      method
          .place(frame, (int) node.number, top)
          .unit()
          .integer(node.exit == null ? 0 : 1)
          .call(CompiledSteps.class, "takeSampledSteps");
    } else {
      code.vm().base().unit().call(CompiledSteps.class, "takeUnseenStep");
    }
    if (node.exit == null) {
      code.op(POP);
    } else {
      code.jump(IFEQ, exits.of(node));
    }
  }

  /**
   * The nesting of inlined calls is counted only while other code runs. If the unit unwinds, it
   * stays.
   */
  private void callOut(Node node, State shown) {
    int nesting = shown.frame.nesting;
    if (nesting > 0) {
      code.vm().op(DUP).getField(Vm.class, "nesting", "I").op(DUP).local(ISTORE, SPARE);
      code.integer(nesting).op(IADD).putField(Vm.class, "nesting", "I");
    }
    switch (node.op) {
      case CALL -> call(node, requireNonNull(node.call), shown.frame);
      case CALL_LIBRARY -> callLibrary(node, requireNonNull(node.call), shown);
      case INTERPRET ->
          method
              .place(shown)
              .budget(shown.frame.depth)
              .call(CompiledSteps.class, "step")
              .jump(IFEQ, unwind());
      default ->
          method
              .place(shown)
              .integer((int) node.number)
              .integer(indexOf(node, 0))
              .call(CompiledCalls.class, "suspend")
              .jump(IFNE, unwind());
    }
    if (nesting > 0) {
      code.vm().local(ILOAD, SPARE).putField(Vm.class, "nesting", "I");
    }
    if (node.op == Op.SUSPEND) {
      code.jump(exits.of(node));
    } else {
      method.reloadSegments();
    }
  }

  private Label unwind() {
    return exits.returning(CompiledCode.UNWIND);
  }

  private BytecodeWriter pushEnd(CallShape shape) {
    return shape.end() == State.AT_TOP
        ? code.vm().call(CompiledCalls.class, "top")
        : code.slot(shape.end());
  }

  private void callLibrary(Node node, CallShape shape, State shown) {
    method.place(shown);
    pushEnd(shape)
        .budget(shown.frame.depth)
        .integer(shape.wanted())
        .unit()
        .call(CompiledCalls.class, "callLibrary");
    checkResult(node, shape);
  }

  /** Pushes the code of the function that is a node's first input. */
  private BytecodeWriter pushCode(Node node) {
    code.vm().heap();
    operands.boxed(node.input(0));
    if (node.counts == null) {
      return code.call(CompiledCalls.class, "codeOf");
    }
    method.pushCounts(node.counts);
    return method.request.purpose.isOptimized()
        ? code.unit()
            .integer(method.request.purpose.frequentCalls() + 2)
            .call(CompiledCalls.class, "relearnedCodeOf")
        : code.call(CompiledCalls.class, "countedCodeOf");
  }

  private void call(Node node, CallShape shape, Frame callee) {
    pushCode(node).stack().slot(callee.base).frame(callee.depth).budget(callee.depth - 1);
    if (shape.end() == CallShape.DIRECT) {
      invokeDirectly(node);
    } else {
      pushEnd(shape).slot(callee.base).op(ISUB).call(CompiledCode.class, "callWithStack");
    }
    Label done = new Label();
    boolean takesOne =
        shape.use() == CallShape.Use.VALUES
            && (shape.wanted() == 1 || shape.wanted() == CompiledCalls.ONLY_RESULT);
    if (takesOne && method.isFlat) {
      operands.keep(node).compare(NIL, IFLE, done);
      operands.push(node);
    }
    takeResults(shape, callee);
    checkResult(node, shape);
    code.mark(done);
  }

  private void invokeDirectly(Node node) {
    for (int index = 1; index < node.inputCount(); index++) {
      operands.boxed(node.input(index));
    }
    code.call(CompiledCode.class, DIRECT_CALLS[node.inputCount() - 1]);
  }

  private void takeResults(CallShape shape, Frame callee) {
    int depth = callee.depth - (shape.use() == CallShape.Use.PROTECTED ? 2 : 1);
    code.vm().frame(depth).budget(depth);
    if (shape.use() == CallShape.Use.PROTECTED) {
      code.slot(shape.resultSlot())
          .integer(shape.wanted())
          .call(CompiledCalls.class, "protectedResults");
    } else if (shape.use() != CallShape.Use.VALUES) {
      code.integer(callee.callerPc + 1)
          .integer(shape.use() == CallShape.Use.JUMP_IF_TRUE ? 1 : 0)
          .call(CompiledHandlers.class, "outcome");
    } else if (shape.wanted() == 0) {
      code.call(CompiledCalls.class, "noResult");
    } else if (shape.wanted() == 1) {
      code.slot(shape.resultSlot()).call(CompiledCalls.class, "firstResult");
    } else if (shape.wanted() == CompiledCalls.ONLY_RESULT) {
      code.slot(shape.resultSlot()).unit().call(CompiledCalls.class, "onlyResult");
    } else {
      code.slot(shape.resultSlot()).integer(shape.wanted()).call(CompiledCalls.class, "results");
    }
  }

  /** Returns what a helper gives if it is a signal. */
  private void checkResult(Node node, CallShape shape) {
    operands.keep(node);
    if (shape.wanted() == CompiledCalls.ONLY_RESULT) {
      Label isValue = new Label();
      code.compare(NIL, IFLE, isValue);
      operands.push(node).op(LRETURN).mark(isValue);
    } else {
      code.compare(NIL, IFGT, unwind());
    }
  }

  private void tailCall(Node node, CallShape shape) {
    int base = BytecodeWriter.BASE;
    if (method.request.facts.function.isVararg()) {
      base = SPARE;
      code.heap()
          .stack()
          .base()
          .call(Closures.class, "functionSlot")
          .integer(1)
          .op(IADD)
          .local(ISTORE, base);
    }
    code.stack().local(ILOAD, base).frame();
    operands.boxed(node.input(0)).call(CompiledCalls.class, "replaceFunction");
    pushCode(node).stack().local(ILOAD, base).frame().budget();
    if (shape.end() == CallShape.DIRECT) {
      invokeDirectly(node);
    } else {
      code.stack().slot(shape.first());
      pushEnd(shape)
          .local(ILOAD, base)
          .call(CompiledCalls.class, "moveArguments")
          .call(CompiledCode.class, "callWithStack");
    }
    code.op(LRETURN);
  }
}
