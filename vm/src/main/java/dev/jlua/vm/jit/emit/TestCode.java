package dev.jlua.vm.jit.emit;

import static org.objectweb.asm.Opcodes.DCMPG;
import static org.objectweb.asm.Opcodes.DCMPL;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFGE;
import static org.objectweb.asm.Opcodes.IFLE;
import static org.objectweb.asm.Opcodes.IFLT;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IF_ICMPEQ;
import static org.objectweb.asm.Opcodes.IF_ICMPGT;
import static org.objectweb.asm.Opcodes.IF_ICMPLT;
import static org.objectweb.asm.Opcodes.ISUB;
import static org.objectweb.asm.Opcodes.LCMP;

import dev.jlua.chunk.source.SourceCompiler;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.value.LuaType;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.jit.ir.Form;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.runtime.CompiledAccess;
import dev.jlua.vm.jit.runtime.CompiledArithmetic;
import dev.jlua.vm.jit.runtime.CompiledLibrary;
import dev.jlua.vm.jit.runtime.CompiledSteps;
import org.objectweb.asm.Label;

/** Writes the tests of guards and branches. */
final class TestCode {
  private final BytecodeWriter code;
  private final Operands operands;
  private final boolean isShared;

  TestCode(MethodWriter method) {
    code = method.code;
    operands = method.operands;
    isShared = method.request.purpose.isShared();
  }

  void jumpIf(Node test, boolean passes, Label target) {
    int ifHolds = push(test);
    code.jump(passes != test.isNegated ? ifHolds : BytecodeWriter.negate(ifHolds), target);
  }

  /** Pushes one or two ints, and returns the jump that is taken on them if the test holds. */
  private int push(Node test) {
    int number = (int) test.number;
    return switch (test.op) {
      case SAME -> compare(test, areWhole(test, 2) ? Form.WHOLE : Form.VALUE, IFEQ);
      case RAW_EQUAL -> equal(test);
      case NEEDS_EQ_HANDLER -> ask(test, true, CompiledAccess.class, "needsEqHandler");
      case LESS -> compare(test, areWhole(test, 2) ? Form.WHOLE : Form.NUMBER, IFLT);
      case LESS_EQUAL -> compare(test, areWhole(test, 2) ? Form.WHOLE : Form.NUMBER, IFLE);
      case GOES_ON -> goesOn(test);
      case TRUTHY -> jump(operands.boxed(test.input(0)).word(Values.FALSE).op(LCMP), IFLT);
      case HAS_TYPE -> ask(test, false, Values.class, testOf(LuaType.values()[number]));
      case IS_CLOSURE -> ask(test, false, Values.class, "isClosure");
      case IS_NATIVE -> ask(test, false, Values.class, "isNative");
      case IS_PLAIN_METATABLE -> ask(test, true, CompiledLibrary.class, "isPlainMetatable");
      case IS_LIBRARY_FUNCTION ->
          jump(call(test, true, Closures.class, "nativeNumberOf").integer(number), IF_ICMPEQ);
      case IS_FUNCTION ->
          jump(
              call(test, true, Closures.class, isShared ? "codeMarkOf" : "markOf")
                  .word(test.number)
                  .op(LCMP),
              IFEQ);
      case HAS_MARK -> jump(operands.push(test.input(0)).word(test.number).op(LCMP), IFEQ);
      case IS_EPOCH ->
          jump(code.heap().getField(Heap.class, "constantsEpoch", "I").integer(number), IF_ICMPEQ);
      case HAS_ROOM -> jump(code.frame().base().op(ISUB).integer(number), IF_ICMPGT);
      case MAY_NEST ->
          jump(
              code.vm()
                  .getField(Vm.class, "nesting", "I")
                  .integer(SourceCompiler.MAX_NESTING - number),
              IF_ICMPLT);
      case HAS_INSTRUCTIONS ->
          jump(code.vm().integer(number).call(CompiledSteps.class, "hasInstructions"), IFNE);
      default -> throw new IllegalArgumentException(test.op + " is no test");
    };
  }

  @SuppressWarnings("UnusedVariable") // The first argument is written for its effect.
  private static int jump(BytecodeWriter written, int opcode) {
    return opcode;
  }

  private static String testOf(LuaType type) {
    return "is" + type.name().charAt(0) + type.luaName().substring(1);
  }

  private int ask(Node test, boolean needsHeap, Class<?> owner, String name) {
    return jump(call(test, needsHeap, owner, name), IFNE);
  }

  private BytecodeWriter call(Node test, boolean needsHeap, Class<?> owner, String name) {
    if (needsHeap) {
      code.heap();
    }
    for (int index = 0; index < test.inputCount(); index++) {
      operands.boxed(test.input(index));
    }
    return code.call(owner, name);
  }

  private static boolean areWhole(Node test, int count) {
    for (int index = 0; index < count; index++) {
      if (test.input(index).form != Form.WHOLE) {
        return false;
      }
    }
    return true;
  }

  /** A NaN, or what is no number, counts as greater. */
  private int compare(Node test, Form form, int opcode) {
    operands.push(test.input(0), form);
    return jump(operands.push(test.input(1), form).op(form == Form.NUMBER ? DCMPG : LCMP), opcode);
  }

  private int equal(Node test) {
    return test.input(0).form.isNumber() || test.input(1).form.isNumber()
        ? compare(test, areWhole(test, 2) ? Form.WHOLE : Form.NUMBER, IFEQ)
        : ask(test, true, CompiledAccess.class, "rawEqual");
  }

  private int goesOn(Node test) {
    Form form = areWhole(test, 3) ? Form.WHOLE : Form.NUMBER;
    Node step = test.input(2);
    operands.push(test.input(0), form);
    operands.push(test.input(1), form);
    if (!step.isConstant()) {
      return jump(
          operands
              .push(step, form)
              .call(CompiledArithmetic.class, form == Form.WHOLE ? "goesOnWhole" : "goesOn"),
          IFNE);
    }
    boolean goesUp = Values.toDouble(step.number) > 0;
    return jump(code.op(form == Form.WHOLE ? LCMP : goesUp ? DCMPG : DCMPL), goesUp ? IFLE : IFGE);
  }
}
