package dev.jlua.vm.jit.emit;

import static org.objectweb.asm.Opcodes.D2I;
import static org.objectweb.asm.Opcodes.D2L;
import static org.objectweb.asm.Opcodes.DLOAD;
import static org.objectweb.asm.Opcodes.DSTORE;
import static org.objectweb.asm.Opcodes.I2D;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.IFGE;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.L2D;
import static org.objectweb.asm.Opcodes.LALOAD;
import static org.objectweb.asm.Opcodes.LASTORE;
import static org.objectweb.asm.Opcodes.LCMP;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.LSTORE;

import dev.jlua.chunk.Instruction;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.jit.analysis.RegisterValue;
import dev.jlua.vm.jit.analysis.RegisterValue.Form;
import dev.jlua.vm.jit.analysis.UnitRequest;
import java.util.BitSet;
import org.objectweb.asm.Label;

/**
 * Moves registers between the Lua stack, JVM locals and the operand stack, and keeps track. An
 * <em>operand</em> is a register or a constant, as in an instruction's B and C.
 */
final class RegisterMover {
  private final UnitRequest facts;
  private final BytecodeWriter code;

  /** What holds where the next bytecode will be. */
  Knowledge known;

  RegisterMover(UnitRequest facts, BytecodeWriter code) {
    this.facts = facts;
    this.code = code;
    this.known = new Knowledge(facts.registerCount);
  }

  int count() {
    return known.registers.length;
  }

  RegisterValue get(int operand) {
    return Instruction.isConstant(operand)
        ? RegisterValue.of(facts.constant(Instruction.constantIndex(operand)))
        : known.registers[operand];
  }

  void set(int register, RegisterValue value) {
    known.forget(register);
    known.registers[register] = value;
  }

  /** Pops the top of the operand stack, which has that form, into a register. */
  void store(int register, Form form) {
    code.local(form == Form.NUMBER ? DSTORE : LSTORE, BytecodeWriter.local(register));
    set(register, RegisterValue.dirty(form));
  }

  void move(int from, int to) {
    RegisterValue value = get(from);
    if (value.isConstant()) {
      set(to, value.withDirt(true));
    } else if (from != to) {
      Form form = value.form() == Form.STACK ? Form.BOXED : value.form();
      push(from, form);
      store(to, form);
    }
  }

  /** Says that the registers from {@code first} up are only on the stack. */
  void forgetFrom(int first) {
    for (int register = first; register < count(); register++) {
      known.forget(register);
    }
  }

  BytecodeWriter pushBoxed(int operand) {
    return push(operand, Form.BOXED);
  }

  /** Pushes an operand as a double; what is no number gives a NaN. */
  BytecodeWriter pushNumber(int operand) {
    return push(operand, Form.NUMBER);
  }

  /** Pushes an operand that is known to be whole. */
  BytecodeWriter pushInteger(int operand) {
    return push(operand, Form.INTEGER);
  }

  BytecodeWriter push(int operand, Form wanted) {
    return push(operand, get(operand), wanted);
  }

  private BytecodeWriter push(int register, RegisterValue value, Form wanted) {
    switch (value.form()) {
      case CONSTANT -> {
        return wanted == Form.NUMBER
            ? code.number(value.number())
            : wanted == Form.INTEGER
                ? code.word((long) value.number())
                : code.value(value.constant());
      }
      case STACK -> code.stack().slot(register).op(LALOAD);
      case NUMBER -> code.local(DLOAD, BytecodeWriter.local(register));
      default -> code.local(LLOAD, BytecodeWriter.local(register));
    }
    Form form = value.form() == Form.STACK ? Form.BOXED : value.form();
    if (form == wanted) {
      return code;
    }
    if (form == Form.BOXED) {
      code.call(Double.class, "longBitsToDouble");
    } else if (form == Form.INTEGER) {
      code.op(L2D);
    }
    if (wanted == Form.BOXED) {
      code.call(Double.class, "doubleToRawLongBits");
    } else if (wanted == Form.INTEGER) {
      code.op(D2L);
    }
    return code;
  }

  /** Brings a register into its local, in a form that its value is known to fit. */
  void convert(int register, Form form) {
    RegisterValue value = get(register);
    if (value.form() != form) {
      push(register, form)
          .local(form == Form.NUMBER ? DSTORE : LSTORE, BytecodeWriter.local(register));
      known.registers[register] = value.as(form);
    }
  }

  /** Brings an operand that is only on the Lua stack into its local. */
  void load(int operand) {
    if (get(operand).form() == Form.STACK) {
      convert(operand, Form.BOXED);
    }
  }

  /** Jumps away unless an operand that is no constant has a number of the given form. */
  void require(int register, Form form, Label otherwise) {
    load(register);
    // Written out, since HotSpot inlines nothing more once a long unit has used up its allowance.
    if (form == Form.INTEGER) {
      pushNumber(register).op(D2I).op(I2D).call(Double.class, "doubleToRawLongBits");
      pushBoxed(register).op(LCMP).jump(IFNE, otherwise);
    } else {
      pushBoxed(register).compare(Values.FIRST_NON_NUMBER, IFGE, otherwise);
    }
    if (form == Form.INTEGER) {
      // Through an int, so that HotSpot reuses the conversion above and knows the range.
      pushNumber(register).op(D2I).op(I2L).local(LSTORE, BytecodeWriter.local(register));
      known.registers[register] = get(register).as(form);
    } else {
      convert(register, form);
    }
  }

  /** Writes a value to the Lua stack, and notes nothing. */
  void spill(int register, RegisterValue value) {
    code.stack().slot(register);
    push(register, value, Form.BOXED).op(LASTORE);
  }

  void flush(int register) {
    RegisterValue value = known.registers[register];
    if (value.isDirty()) {
      spill(register, value);
      known.registers[register] = value.withDirt(false);
    }
  }

  /** Flushes the registers of a set that are below {@code end}. */
  void flush(BitSet registers, int end) {
    for (int register = 0; register < Math.min(end, count()); register++) {
      if (registers.get(register)) {
        flush(register);
      }
    }
  }

  void flushRange(int first, int end) {
    for (int register = first; register < Math.min(end, count()); register++) {
      flush(register);
    }
  }
}
