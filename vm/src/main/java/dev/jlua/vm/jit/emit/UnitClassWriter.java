package dev.jlua.vm.jit.emit;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SUPER;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ARETURN;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.LALOAD;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.LRETURN;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.V17;

import dev.jlua.vm.heap.CompiledCode;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.jit.analysis.Liveness;
import dev.jlua.vm.jit.analysis.Region;
import dev.jlua.vm.jit.analysis.UnitRequest;
import dev.jlua.vm.jit.runtime.DirectUnit;
import dev.jlua.vm.jit.runtime.StackUnit;
import dev.jlua.vm.jit.runtime.Unit;
import dev.jlua.vm.jit.runtime.UnitLoader;
import java.lang.invoke.MethodHandles;
import java.util.BitSet;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * Writes the class file of a {@link Unit}. If it is for one state, that state and its heap are
 * static final fields, which HotSpot treats as constants; they come from the {@link UnitLoader}
 * that is the class's data. A shared unit reads them, and its constants, from fields of its
 * instance.
 */
public final class UnitClassWriter {
  /** HotSpot compiles no longer method. */
  static final int MAX_METHOD_BYTES = 8000;

  /** No more instructions than this are likely to fit. */
  private static final int FIRST_LENGTH = 400;

  private static final String LOADER = Type.getInternalName(UnitLoader.class);
  private static final String BINDING = BytecodeWriter.VM_TYPE + Type.getDescriptor(Proto.class);
  private static final String CONSTRUCTOR = "(" + BINDING + ")V";

  private final ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
  private final String className;

  private UnitClassWriter(UnitRequest facts) {
    className = nameFor(facts);
  }

  /**
   * The JVM tells hidden classes apart itself. The launcher's options for HotSpot know these names.
   */
  static String nameFor(UnitRequest facts) {
    return facts.isForQuickCompiler
        ? "dev/jlua/vm/jit/runtime/WarmLua"
        : "dev/jlua/vm/jit/runtime/UnitOfLua";
  }

  /** Returns the class. A unit that is too long is cut short, and ends in the interpreter. */
  public static byte[] write(UnitRequest facts) {
    Liveness liveness = new Liveness(facts.function);
    for (int length = FIRST_LENGTH; ; ) {
      Region region = new Region(facts, length);
      UnitClassWriter unit = new UnitClassWriter(facts);
      int size = unit.write(new Translator(facts, liveness, region));
      if (size < MAX_METHOD_BYTES) {
        return unit.writer.toByteArray();
      }
      if (length == 1) {
        throw new IllegalStateException("one instruction takes " + size + " bytes");
      }
      long fitting = (long) Math.min(length, region.length()) * MAX_METHOD_BYTES / size;
      length = (int) Math.max(1, fitting * 7 / 8);
    }
  }

  /** Returns the length of the unit's method. */
  private int write(Translator translator) {
    boolean isDirect = Translator.isDirect(translator.facts);
    String parent = Type.getInternalName(isDirect ? DirectUnit.class : StackUnit.class);
    writer.visit(V17, ACC_FINAL | ACC_SUPER, className, null, parent, null);
    writeInitializer(translator.facts.isShared);
    writeConstructor(parent);
    int count = isDirect ? translator.facts.function.parameterCount() : 0;
    String name = isDirect ? "call" + count : "enter";
    if (isDirect) {
      writePadding(name, count);
    }
    MethodVisitor method = writer.visitMethod(ACC_PUBLIC, name, descriptor(count), null, null);
    translator.writeTo(method);
    Label end = new Label();
    method.visitLabel(end);
    if (end.getOffset() < MAX_METHOD_BYTES) {
      method.visitMaxs(0, 0);
      writeBinder(translator.usedStandIns, translator.facts.function.constants().length);
    }
    return end.getOffset();
  }

  private static String descriptor(int argumentCount) {
    return "([JIII" + "J".repeat(argumentCount) + ")J";
  }

  private void writeInitializer(boolean isShared) {
    MethodVisitor method = writer.visitMethod(ACC_STATIC, "<clinit>", "()V", null, null);
    BytecodeWriter code = new BytecodeWriter(method, className);
    code.call(MethodHandles.class, "lookup").call(UnitLoader.class, "of");
    if (!isShared) {
      writer.visitField(ACC_STATIC | ACC_FINAL, "VM", BytecodeWriter.VM_TYPE, null, null);
      writer.visitField(ACC_STATIC | ACC_FINAL, "HEAP", BytecodeWriter.HEAP_TYPE, null, null);
      code.op(DUP);
      method.visitFieldInsn(GETFIELD, LOADER, "owner", BytecodeWriter.VM_TYPE);
      code.op(DUP).field(PUTSTATIC, "VM", BytecodeWriter.VM_TYPE);
      method.visitFieldInsn(
          GETFIELD, Type.getInternalName(Vm.class), "heap", BytecodeWriter.HEAP_TYPE);
      code.field(PUTSTATIC, "HEAP", BytecodeWriter.HEAP_TYPE);
    }
    method.visitTypeInsn(NEW, className);
    code.op(DUP).op(ACONST_NULL).op(ACONST_NULL);
    method.visitMethodInsn(INVOKESPECIAL, className, "<init>", CONSTRUCTOR, false);
    code.call(UnitLoader.class, "accept").op(RETURN);
    method.visitMaxs(0, 0);
  }

  private void writeConstructor(String parent) {
    MethodVisitor method = writer.visitMethod(0, "<init>", CONSTRUCTOR, null, null);
    new BytecodeWriter(method, className).local(ALOAD, 0).local(ALOAD, 1).local(ALOAD, 2);
    method.visitMethodInsn(INVOKESPECIAL, parent, "<init>", CONSTRUCTOR, false);
    method.visitInsn(RETURN);
    method.visitMaxs(0, 0);
  }

  /** Writes {@link Unit#bind}, and a field for each stand-in. */
  private void writeBinder(BitSet standIns, int constantCount) {
    String descriptor = "(" + BINDING + "[J[J)" + Type.getDescriptor(Unit.class);
    MethodVisitor method = writer.visitMethod(0, "bind", descriptor, null, null);
    BytecodeWriter code = new BytecodeWriter(method, className);
    method.visitTypeInsn(NEW, className);
    code.op(DUP).local(ALOAD, 1).local(ALOAD, 2);
    method.visitMethodInsn(INVOKESPECIAL, className, "<init>", CONSTRUCTOR, false);
    for (int number = standIns.nextSetBit(0);
        number >= 0;
        number = standIns.nextSetBit(number + 1)) {
      boolean isConstant = number < constantCount;
      writer.visitField(0, BytecodeWriter.fieldOfStandIn(number), "J", null, null);
      code.op(DUP).local(ALOAD, isConstant ? 3 : 4);
      code.integer(isConstant ? number : number - constantCount).op(LALOAD);
      code.field(PUTFIELD, BytecodeWriter.fieldOfStandIn(number), "J");
    }
    code.op(ARETURN);
    method.visitMaxs(0, 0);
  }

  private void writePadding(String name, int count) {
    String padded = descriptor(CompiledCode.MAX_DIRECT_ARGUMENTS);
    MethodVisitor method = writer.visitMethod(0, "callPadded", padded, null, null);
    BytecodeWriter code =
        new BytecodeWriter(method, className).local(ALOAD, 0).stack().base().frame().budget();
    for (int argument = 0; argument < count; argument++) {
      code.local(LLOAD, BytecodeWriter.local(argument));
    }
    method.visitMethodInsn(INVOKEVIRTUAL, className, name, descriptor(count), false);
    code.op(LRETURN);
    method.visitMaxs(0, 0);
  }
}
