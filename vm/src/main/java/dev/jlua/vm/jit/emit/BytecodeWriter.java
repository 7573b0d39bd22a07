package dev.jlua.vm.jit.emit;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.BIPUSH;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.ISUB;
import static org.objectweb.asm.Opcodes.LCMP;
import static org.objectweb.asm.Opcodes.LCONST_0;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.SIPUSH;

import dev.jlua.vm.heap.CompiledCode;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * Writes the bytecode of a unit's method, whose locals are:
 *
 * <pre>
 * | this | stack | base | frame | budget | two for each direct argument | spare | segments | values ... |
 * </pre>
 */
final class BytecodeWriter {
  static final int STACK = 1;
  static final int BASE = 2;
  static final int FRAME = 3;
  static final int BUDGET = 4;

  static final String VM_TYPE = Type.getDescriptor(Vm.class);
  static final String HEAP_TYPE = Type.getDescriptor(Heap.class);

  /** For an int that is needed within one operation. */
  static final int SPARE = parameter(CompiledCode.MAX_DIRECT_ARGUMENTS);

  static final int SEGMENTS = SPARE + 1;
  static final int FIRST_FREE = SEGMENTS + 1;

  private record Target(int opcode, String owner, String descriptor) {}

  /** No {@code ClassValue}: its entries on the JDK's classes would keep our class loader alive. */
  private static final Map<Class<?>, Map<String, Target>> TARGETS = new ConcurrentHashMap<>();

  private final MethodVisitor out;
  private final String className;

  /**
   * Null in a unit that has its state as constants; else it gathers the stand-ins that are used.
   */
  private final @Nullable BitSet standIns;

  BytecodeWriter(MethodVisitor out, String className) {
    this(out, className, null);
  }

  BytecodeWriter(MethodVisitor out, String className, @Nullable BitSet standIns) {
    this.className = className;
    this.standIns = standIns;
    this.out = out;
  }

  static int parameter(int index) {
    return BUDGET + 1 + 2 * index;
  }

  BytecodeWriter op(int opcode) {
    out.visitInsn(opcode);
    return this;
  }

  BytecodeWriter local(int opcode, int local) {
    out.visitVarInsn(opcode, local);
    return this;
  }

  BytecodeWriter increment(int local, int amount) {
    out.visitIincInsn(local, amount);
    return this;
  }

  BytecodeWriter integer(int value) {
    if (value >= -1 && value <= 5) {
      out.visitInsn(ICONST_0 + value);
    } else if (value == (short) value) {
      out.visitIntInsn(value == (byte) value ? BIPUSH : SIPUSH, value);
    } else {
      out.visitLdcInsn(value);
    }
    return this;
  }

  BytecodeWriter word(long value) {
    if (value == 0 || value == 1) {
      out.visitInsn(LCONST_0 + (int) value);
    } else {
      out.visitLdcInsn(value);
    }
    return this;
  }

  BytecodeWriter number(double value) {
    if (Double.isNaN(value)) {
      // A class file need not keep the sign of a NaN.
      return word(Double.doubleToRawLongBits(value)).call(Double.class, "longBitsToDouble");
    }
    out.visitLdcInsn(value);
    return this;
  }

  /** Pushes a constant Lua value. */
  BytecodeWriter value(long value) {
    if (standIns == null || !Values.isReference(value)) {
      return word(value);
    }
    standIns.set(Values.numberOfStandIn(value));
    return ownField(fieldOfStandIn(Values.numberOfStandIn(value)), "J");
  }

  static String fieldOfStandIn(int number) {
    return "value" + number;
  }

  BytecodeWriter vm() {
    return standIns == null ? field(GETSTATIC, "VM", VM_TYPE) : ownField("vm", VM_TYPE);
  }

  BytecodeWriter heap() {
    return standIns == null ? field(GETSTATIC, "HEAP", HEAP_TYPE) : ownField("heap", HEAP_TYPE);
  }

  private BytecodeWriter ownField(String name, String type) {
    return local(ALOAD, 0).field(GETFIELD, name, type);
  }

  /** Reads or writes a field of the unit's class. */
  BytecodeWriter field(int opcode, String name, String type) {
    out.visitFieldInsn(opcode, className, name, type);
    return this;
  }

  BytecodeWriter stack() {
    return local(ALOAD, STACK);
  }

  BytecodeWriter base() {
    return local(ILOAD, BASE);
  }

  BytecodeWriter frame() {
    return local(ILOAD, FRAME);
  }

  BytecodeWriter budget() {
    return local(ILOAD, BUDGET);
  }

  /** Pushes the index of a slot in the stack. */
  BytecodeWriter slot(int slot) {
    return slot == 0 ? base() : base().integer(slot).op(IADD);
  }

  /** Pushes the index of the word of a frame that lies so many above the unit's own. */
  BytecodeWriter frame(int depth) {
    return depth == 0 ? frame() : frame().integer(depth).op(ISUB);
  }

  /** Pushes the budget as that frame has it. */
  BytecodeWriter budget(int depth) {
    return depth == 0 ? budget() : budget().integer(depth).op(ISUB);
  }

  BytecodeWriter unit() {
    return local(ALOAD, 0);
  }

  BytecodeWriter getField(Class<?> owner, String name, String type) {
    out.visitFieldInsn(GETFIELD, Type.getInternalName(owner), name, type);
    return this;
  }

  BytecodeWriter putField(Class<?> owner, String name, String type) {
    out.visitFieldInsn(PUTFIELD, Type.getInternalName(owner), name, type);
    return this;
  }

  /** Calls the one method of that name. */
  BytecodeWriter call(Class<?> owner, String name) {
    Target target = targetsOf(owner).get(name);
    if (target == null) {
      throw new IllegalArgumentException(owner + " has no method " + name);
    }
    out.visitMethodInsn(target.opcode(), target.owner(), name, target.descriptor(), false);
    return this;
  }

  private static Map<String, Target> targetsOf(Class<?> owner) {
    Map<String, Target> targets = TARGETS.get(owner);
    if (targets == null) {
      targets = new HashMap<>();
      for (Method method : owner.getDeclaredMethods()) {
        int opcode = Modifier.isStatic(method.getModifiers()) ? INVOKESTATIC : INVOKEVIRTUAL;
        targets.put(
            method.getName(),
            new Target(opcode, Type.getInternalName(owner), Type.getMethodDescriptor(method)));
      }
      TARGETS.put(owner, targets);
    }
    return targets;
  }

  BytecodeWriter jump(int opcode, Label label) {
    out.visitJumpInsn(opcode, label);
    return this;
  }

  BytecodeWriter jump(Label label) {
    return jump(GOTO, label);
  }

  /** Jumps on how the long on the operand stack compares with a constant. */
  BytecodeWriter compare(long constant, int opcode, Label label) {
    return word(constant).op(LCMP).jump(opcode, label);
  }

  BytecodeWriter mark(Label label) {
    out.visitLabel(label);
    return this;
  }

  /** Returns the conditional jump that is taken when the given one is not. */
  static int negate(int opcode) {
    return ((opcode + 1) ^ 1) - 1;
  }
}
