package dev.jlua.vm.jit.emit;

import static dev.jlua.vm.heap.value.Values.NIL;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFGE;
import static org.objectweb.asm.Opcodes.IFLE;
import static org.objectweb.asm.Opcodes.IF_ICMPNE;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.value.LuaType;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.CoreFunctions;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.decode.Feedback;
import dev.jlua.vm.jit.analysis.RegisterValue;
import dev.jlua.vm.jit.analysis.RegisterValue.Form;
import dev.jlua.vm.jit.analysis.UnitRequest;
import dev.jlua.vm.jit.runtime.CompiledLibrary;
import dev.jlua.vm.jit.runtime.CompiledSteps;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Translates calls of common library functions in line. The function is checked each time, so a
 * program may replace it, and any unusual argument is a failed guess. Each method gets the
 * function's register, and returns how many results it has put there and above.
 */
final class LibraryOps {
  private interface Translation {
    int translate();
  }

  private final Pass pass;
  private final UnitRequest facts;
  private final BytecodeWriter code;
  private final RegisterMover registers;

  LibraryOps(Pass pass) {
    this.pass = pass;
    this.facts = pass.facts;
    this.code = pass.code;
    this.registers = pass.registers;
  }

  static void requireNative(Pass pass, int register, int number) {
    RegisterMover registers = pass.registers;
    if (registers.get(register).nativeNumber() != number) {
      pass.code.heap();
      registers.pushBoxed(register).call(Closures.class, "nativeNumberOf");
      pass.code.integer(number).jump(IF_ICMPNE, pass.fail());
      registers.known.registers[register] = registers.get(register).asNative(number);
    }
  }

  /** Translates a call whose arguments end before {@code end}; false if it is none of these. */
  boolean call(int a, int end, int wanted) {
    int number = facts.calledNative(pass.pc);
    if (number == Feedback.NO_SINGLE_NATIVE || end == Pass.AT_TOP) {
      return false;
    }
    Translation translation = find(facts.nativeName(number), a, end - a - 1, wanted);
    if (translation == null) {
      return false;
    }
    requireNative(pass, a, number);
    adjust(a, translation.translate(), wanted);
    return true;
  }

  private void adjust(int a, int count, int wanted) {
    registers.forgetFrom(a + count);
    for (int index = count; index < wanted; index++) {
      registers.set(a + index, RegisterValue.of(NIL));
    }
    pass.openEnd = a + count;
  }

  private @Nullable Translation find(String name, int a, int count, int wanted) {
    boolean isFixed = wanted != Vm.ALL_RESULTS;
    if (name.startsWith("math.") || name.startsWith("bit.")) {
      MathLibraryOps numbers = new MathLibraryOps(pass);
      return MathLibraryOps.covers(name, count) && all(a + 1, count, RegisterValue::mayBeNumber)
          ? () -> numbers.translate(name, a, count)
          : null;
    }
    boolean hasIndices = count > 0 && all(a + 2, count - 1, RegisterValue::mayBeInteger);
    return switch (name) {
      case "assert" -> count == 1 || (count > 1 && isFixed) ? () -> check(a, count, wanted) : null;
      case "type" -> count == 1 ? () -> type(a, wanted) : null;
      case "ipairs" -> count == 1 && wanted == 3 ? () -> iterator(a, true) : null;
      case "pairs" -> count == 1 && wanted == 3 ? () -> iterator(a, false) : null;
      case "setmetatable" -> count == 2 ? () -> setMetatable(a) : null;
      case "getmetatable" -> count == 1 ? () -> getMetatable(a) : null;
      case "rawget" -> count == 2 ? () -> rawGet(a) : null;
      case "string.len" -> count == 1 ? () -> stringLength(a) : null;
      case "string.byte" -> count <= 2 && hasIndices ? () -> stringByte(a, count) : null;
      case "string.sub" -> count / 2 == 1 && hasIndices ? () -> substring(a, count) : null;
      case "table.insert" -> count == 2 ? () -> append(a) : null;
      case "table.remove" -> count == 1 && isFixed ? () -> removeLast(a) : null;
      default -> null;
    };
  }

  private boolean all(int first, int count, Predicate<RegisterValue> test) {
    for (int register = first; register < first + count; register++) {
      if (!test.test(registers.get(register))) {
        return false;
      }
    }
    return true;
  }

  private int check(int a, int count, int wanted) {
    registers.pushBoxed(a + 1).compare(Values.FALSE, IFGE, pass.fail());
    int kept = wanted == Vm.ALL_RESULTS ? count : Math.min(count, wanted);
    for (int index = 0; index < kept; index++) {
      registers.move(a + 1 + index, a + index);
    }
    return kept;
  }

  private int type(int a, int wanted) {
    int name = wanted == 1 ? comparedConstant(a) : -1;
    String text = name < 0 ? null : facts.shortText(registers.get(name).constant());
    for (LuaType type : LuaType.values()) {
      if (type.luaName().equals(text)) {
        // Only the comparison sees the result, so any other value serves for the other types.
        registers.pushBoxed(a + 1).call(Values.class, "is" + testName(type));
        registers.pushBoxed(name).call(CompiledLibrary.class, "nameIf");
        registers.store(a, Form.BOXED);
        return 1;
      }
    }
    code.heap();
    registers.pushBoxed(a);
    registers.pushBoxed(a + 1).call(CompiledLibrary.class, "type");
    registers.store(a, Form.BOXED);
    return 1;
  }

  private static String testName(LuaType type) {
    return type.name().charAt(0) + type.luaName().substring(1);
  }

  /** Returns the constant with which the next instruction, and nothing else, compares a result. */
  private int comparedConstant(int a) {
    int pc = pass.pc + 1;
    int next = facts.code[pc];
    boolean isPrivate =
        Instruction.opcode(next) == Opcode.OP_EQ
            && pass.region.contains(pc)
            && !facts.isCold(pc)
            && !pass.liveness.live(pc + 1).get(a)
            && !pass.liveness.live(pc + 2).get(a);
    int other = Instruction.b(next) == a ? Instruction.c(next) : Instruction.b(next);
    boolean compares = Instruction.b(next) == a || Instruction.c(next) == a;
    return isPrivate && compares && Instruction.isConstant(other) ? other : -1;
  }

  private int iterator(int a, boolean isList) {
    pass.requireType(a + 1, "isTable");
    code.heap();
    registers.pushBoxed(a).integer(0).call(Closures.class, "upvalue");
    registers.store(a, Form.BOXED);
    int number = isList ? CoreFunctions.IPAIRS_STEP : CoreFunctions.NEXT;
    registers.set(a, registers.get(a).asNative(number));
    registers.set(a + 2, RegisterValue.of(isList ? Values.number(0) : NIL));
    return 3;
  }

  private int setMetatable(int a) {
    code.heap();
    registers.pushBoxed(a + 1);
    registers.pushBoxed(a + 2).call(CompiledLibrary.class, "setMetatable").jump(IFEQ, pass.fail());
    // A new mode can guard the table's parts.
    registers.known.views.clear();
    registers.move(a + 1, a);
    return 1;
  }

  private int getMetatable(int a) {
    code.heap();
    registers.pushBoxed(a);
    registers.pushBoxed(a + 1).call(CompiledLibrary.class, "getMetatable");
    registers.store(a, Form.BOXED);
    return 1;
  }

  private int rawGet(int a) {
    code.heap();
    registers.pushBoxed(a + 1);
    registers.pushBoxed(a + 2).call(CompiledLibrary.class, "rawGet");
    pass.storeUnless(CompiledLibrary.UNUSUAL, a, Form.BOXED);
    return 1;
  }

  private int stringLength(int a) {
    pass.requireType(a + 1, "isString");
    code.heap();
    registers.pushBoxed(a + 1).call(Strings.class, "length").op(I2L);
    registers.store(a, Form.INTEGER);
    return 1;
  }

  private int stringByte(int a, int count) {
    if (count == 2) {
      pass.requireInteger(a + 2);
    }
    code.heap();
    registers.pushBoxed(a + 1);
    (count == 2 ? registers.pushInteger(a + 2) : code.word(1))
        .call(CompiledLibrary.class, "byteAt");
    pass.storeUnless(-1, a, Form.INTEGER);
    return 1;
  }

  private int substring(int a, int count) {
    pass.requireType(a + 1, "isString");
    for (int index = 2; index <= count; index++) {
      pass.requireInteger(a + index);
    }
    registers.flush(pass.liveness.live(pass.pc), a + 2);
    registers.known.views.clear();
    code.place(pass.site(a + 2)).heap();
    registers.pushBoxed(a + 1);
    registers.pushInteger(a + 2);
    (count == 3 ? registers.pushInteger(a + 3) : code.word(-1))
        .call(CompiledLibrary.class, "substring");
    pass.storeMade(a);
    return 1;
  }

  private int append(int a) {
    pass.requireType(a + 1, "isTable");
    registers.flush(pass.liveness.live(pass.pc), a);
    registers.known.views.clear();
    code.place(pass.site(a)).heap();
    registers.pushBoxed(a + 1);
    registers.pushBoxed(a + 2).call(CompiledSteps.class, "append").jump(IFEQ, pass.fail());
    return 0;
  }

  private int removeLast(int a) {
    code.heap();
    registers.pushBoxed(a + 1).call(CompiledLibrary.class, "removeLast");
    pass.storeUnless(CompiledLibrary.UNUSUAL, a, Form.BOXED);
    return 1;
  }

  /**
   * Translates a VARARG together with the call after it, if that is {@code select("#", ...)} or
   * takes one value of {@code select(n, ...)}. Nothing is copied then.
   */
  boolean selectFromVarargs(int first) {
    int pc = pass.pc + 1;
    int call = facts.code[pc];
    int a = Instruction.a(call);
    int number = facts.calledNative(pc);
    if (Instruction.opcode(call) != Opcode.OP_CALL
        || a != first - 2
        || !facts.nativeName(number).equals("select")
        || pass.saw(Feedback.GUESSED_WRONG)) {
      return false;
    }
    int wanted = Instruction.c(call) - 1;
    RegisterValue selector = registers.get(a + 1);
    boolean counts = selector.isConstant() && "#".equals(facts.shortText(selector.constant()));
    if (!counts && (wanted != 1 || !selector.mayBeInteger())) {
      return false;
    }
    requireNative(pass, a, number);
    if (!counts) {
      pass.requireInteger(a + 1);
      registers.pushInteger(a + 1).compare(0, IFLE, pass.fail());
    }
    code.stack().base().integer(facts.function.parameterCount());
    if (counts) {
      code.call(CompiledSteps.class, "varargCount").op(I2L);
    } else {
      registers.pushInteger(a + 1).call(CompiledSteps.class, "vararg");
    }
    registers.store(a, counts ? Form.INTEGER : Form.BOXED);
    adjust(a, 1, wanted);
    pass.isNextAbsorbed = true;
    return true;
  }
}
