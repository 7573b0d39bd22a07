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
import dev.jlua.vm.jit.ir.Kind;
import dev.jlua.vm.jit.ir.Node;

/** Moves the values of nodes between their locals and the operand stack. */
final class Operands {
  private final BytecodeWriter code;
  private final Locals locals;

  Operands(BytecodeWriter code, Locals locals) {
    this.code = code;
    this.locals = locals;
  }

  /** Pushes a value in the form of its own kind. */
  BytecodeWriter push(Node value) {
    return push(value, value.kind);
  }

  /** Pushes a Lua value, or a word of a layout, as its word. */
  BytecodeWriter boxed(Node value) {
    return push(value, value.kind == Kind.WORD ? Kind.WORD : Kind.VALUE);
  }

  /** Pushes a value as a double; what is no number gives a NaN. */
  BytecodeWriter number(Node value) {
    return push(value, Kind.NUMBER);
  }

  BytecodeWriter push(Node value, Kind wanted) {
    if (value.isConstant()) {
      return switch (wanted) {
        case WHOLE -> code.word((long) Values.toDouble(value.number));
        case NUMBER -> code.number(Values.toDouble(value.number));
        case INDEX -> code.integer((int) value.number);
        case WORD -> code.word(value.number);
        default -> code.value(value.number);
      };
    }
    code.local(loadOf(value.kind), locals.of(value));
    if (value.kind != wanted) {
      if (value.kind == Kind.VALUE) {
        code.call(Double.class, "longBitsToDouble");
      } else if (value.kind == Kind.WHOLE) {
        code.op(L2D);
      }
      if (wanted == Kind.VALUE) {
        code.call(Double.class, "doubleToRawLongBits");
      } else if (wanted == Kind.WHOLE) {
        code.op(D2L);
      }
    }
    return code;
  }

  /** Pops a node's result. */
  void store(Node node) {
    code.local(loadOf(node.kind) + ISTORE - ILOAD, locals.of(node));
  }

  /** Stores a long as a node's result, and leaves it on the operand stack too. */
  BytecodeWriter keep(Node node) {
    code.op(DUP2);
    store(node);
    return code;
  }

  private static int loadOf(Kind kind) {
    return kind == Kind.NUMBER
        ? DLOAD
        : kind == Kind.INDEX ? ILOAD : kind == Kind.WORDS ? ALOAD : LLOAD;
  }
}
