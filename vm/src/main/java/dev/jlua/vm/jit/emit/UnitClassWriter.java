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
import dev.jlua.vm.jit.analysis.UnitRequest;
import dev.jlua.vm.jit.ir.Graph;
import dev.jlua.vm.jit.runtime.CallCounts;
import dev.jlua.vm.jit.runtime.DirectUnit;
import dev.jlua.vm.jit.runtime.Exit;
import dev.jlua.vm.jit.runtime.StackUnit;
import dev.jlua.vm.jit.runtime.Unit;
import dev.jlua.vm.jit.runtime.UnitLoader;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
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
  static final String EXITS = "EXITS";
  static final String EXITS_TYPE = Type.getDescriptor(Exit[].class);
  static final String COUNTS = "COUNTS";
  static final String COUNTS_TYPE = Type.getDescriptor(CallCounts[].class);

  private static final String LOADER = Type.getInternalName(UnitLoader.class);
  private static final String BINDING = BytecodeWriter.VM_TYPE + Type.getDescriptor(Proto.class);
  private static final String CONSTRUCTOR = "(" + BINDING + ")V";

  /** What the class needs in its static fields. */
  public final List<Exit> exits = new ArrayList<>();

  public final List<CallCounts> counts = new ArrayList<>();

  private final ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
  private final UnitRequest request;
  private final String className;
  private final MethodVisitor main;

  /** The numbers of the stand-ins that the code reads from fields of its instance. */
  private final BitSet standIns = new BitSet();

  /**
   * Starts a class. The launcher's options for HotSpot know its two names; the JVM tells hidden
   * classes apart itself.
   */
  public UnitClassWriter(UnitRequest request) {
    this.request = request;
    className =
        request.purpose.isForOptimizingCompiler()
            ? "dev/jlua/vm/jit/runtime/UnitOfLua"
            : "dev/jlua/vm/jit/runtime/WarmLua";
    writer.visit(V17, ACC_FINAL | ACC_SUPER, className, null, parent(), null);
    main = writer.visitMethod(ACC_PUBLIC, methodName(), descriptor(argumentCount()), null, null);
  }

  private String parent() {
    return Type.getInternalName(request.isDirect() ? DirectUnit.class : StackUnit.class);
  }

  private int argumentCount() {
    return request.isDirect() ? request.facts.function.parameterCount() : 0;
  }

  private String methodName() {
    return request.isDirect() ? "call" + argumentCount() : "enter";
  }

  /** Writes the unit's method, and returns its length. */
  public int writeMethod(Graph graph, boolean isOptimized) {
    BytecodeWriter code =
        new BytecodeWriter(main, className, request.purpose.isShared() ? standIns : null);
    MethodWriter body = new MethodWriter(request, graph, isOptimized, code);
    body.write();
    exits.addAll(body.exits.exits);
    counts.addAll(body.counts);
    Label end = new Label();
    main.visitLabel(end);
    return end.getOffset();
  }

  /** Writes the rest, and returns the class file. */
  public byte[] finish() {
    main.visitMaxs(0, 0);
    writeInitializer(request.purpose.isShared());
    writeConstructor(parent());
    writeBinder(request.facts.function.constants().length);
    if (request.isDirect()) {
      writePadding(methodName(), argumentCount());
    }
    return writer.toByteArray();
  }

  private static String descriptor(int argumentCount) {
    return "([JIII" + "J".repeat(argumentCount) + ")J";
  }

  private void writeInitializer(boolean isShared) {
    MethodVisitor method = writer.visitMethod(ACC_STATIC, "<clinit>", "()V", null, null);
    BytecodeWriter code = new BytecodeWriter(method, className);
    code.call(MethodHandles.class, "lookup").call(UnitLoader.class, "of");
    writer.visitField(ACC_STATIC | ACC_FINAL, EXITS, EXITS_TYPE, null, null);
    code.op(DUP)
        .getField(UnitLoader.class, "exits", EXITS_TYPE)
        .field(PUTSTATIC, EXITS, EXITS_TYPE);
    writer.visitField(ACC_STATIC | ACC_FINAL, COUNTS, COUNTS_TYPE, null, null);
    code.op(DUP)
        .getField(UnitLoader.class, "counts", COUNTS_TYPE)
        .field(PUTSTATIC, COUNTS, COUNTS_TYPE);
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
  private void writeBinder(int constantCount) {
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
      code.local(LLOAD, BytecodeWriter.parameter(argument));
    }
    method.visitMethodInsn(INVOKEVIRTUAL, className, name, descriptor(count), false);
    code.op(LRETURN);
    method.visitMaxs(0, 0);
  }
}
