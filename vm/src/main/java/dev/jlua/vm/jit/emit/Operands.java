package dev.jlua.vm.jit.emit;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.D2L;
import static org.objectweb.asm.Opcodes.DLOAD;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.L2D;
import static org.objectweb.asm.Opcodes.LLOAD;

import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.jit.ir.Form;
import dev.jlua.vm.jit.ir.Node;

/** Moves the values of nodes between their locals and the operand stack. */
final class Operands {
  private final BytecodeWriter code;
  private final Locals locals;

  Operands(BytecodeWriter code, Locals locals) {
    this.code = code;
    this.locals = locals;
  }

  /** Pushes a value in its own form. */
  BytecodeWriter push(Node value) {
    return push(value, value.form);
  }

  /** Pushes a Lua value, or a word of a layout, as its word. */
  BytecodeWriter boxed(Node value) {
    return push(value, value.form == Form.WORD ? Form.WORD : Form.VALUE);
  }

  /** Pushes a value as a double; what is no number gives a NaN. */
  BytecodeWriter number(Node value) {
    return push(value, Form.NUMBER);
  }

  BytecodeWriter push(Node value, Form wanted) {
    if (value.isConstant()) {
      return switch (wanted) {
        case WHOLE -> code.word((long) Values.toDouble(value.number));
        case NUMBER -> code.number(Values.toDouble(value.number));
        case INDEX -> code.integer((int) value.number);
        case WORD -> code.word(value.number);
        default -> code.value(value.number);
      };
    }
    code.local(loadOf(value.form), locals.of(value));
    if (value.form != wanted) {
      if (value.form == Form.VALUE) {
        code.call(Double.class, "longBitsToDouble");
      } else if (value.form == Form.WHOLE) {
        code.op(L2D);
      }
      if (wanted == Form.VALUE) {
        code.call(Double.class, "doubleToRawLongBits");
      } else if (wanted == Form.WHOLE) {
        code.op(D2L);
      }
    }
    return code;
  }

  /** Pops a node's result. */
  void store(Node node) {
    code.local(loadOf(node.form) + ISTORE - ILOAD, locals.of(node));
  }

  /** Stores a long as a node's result, and leaves it on the operand stack too. */
  BytecodeWriter keep(Node node) {
    code.op(DUP2);
    store(node);
    return code;
  }

  private static int loadOf(Form form) {
    return form == Form.NUMBER
        ? DLOAD
        : form == Form.INDEX ? ILOAD : form == Form.WORDS ? ALOAD : LLOAD;
  }
}
