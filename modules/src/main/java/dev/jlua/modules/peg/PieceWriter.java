package dev.jlua.modules.peg;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_SUPER;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFLT;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.V17;

import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * Writes the class of one {@link PegPiece}. Each instruction becomes the calls that the interpreter
 * makes for it, so both count the same steps.
 */
final class PieceWriter {
  private static final String PIECE = Type.getInternalName(PegPiece.class);
  private static final String MACHINE = Type.getInternalName(PegMachine.class);
  private static final String PROGRAM = Type.getDescriptor(PegProgram.class);

  // The method's locals.
  private static final int ITS_MACHINE = 1;
  private static final int ITS_PROGRAM = 2;
  private static final int SETS = 3;
  private static final int BYTES = 4;
  private static final int AT = 5;
  private static final int LIMIT = 6;
  private static final int PC = 7;

  private static final int[] NONE = {};

  private final int[] code;
  private final MethodVisitor out;

  /** By the place of an instruction, in this piece or not. */
  private final Map<Integer, Label> labels = new TreeMap<>();

  private final Label failure = new Label();
  private final Label goOnAtPc = new Label();
  private final Label leave = new Label();

  private PieceWriter(int[] code, MethodVisitor out) {
    this.code = code;
    this.out = out;
  }

  /**
   * Returns the class file for the instructions from one place up to another. Control comes in only
   * at the {@code entries}.
   */
  static byte[] write(int[] code, int first, int end, BitSet entries) {
    ClassWriter file = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
    file.visit(V17, ACC_FINAL | ACC_SUPER, PIECE + "OfPattern", null, PIECE, null);
    MethodVisitor constructor = file.visitMethod(0, "<init>", "()V", null, null);
    constructor.visitVarInsn(ALOAD, 0);
    constructor.visitMethodInsn(INVOKESPECIAL, PIECE, "<init>", "()V", false);
    constructor.visitInsn(RETURN);
    constructor.visitMaxs(0, 0);
    new PieceWriter(
            code,
            file.visitMethod(0, "advance", "(L" + MACHINE + ";" + PROGRAM + "[Z[BII)I", null, null))
        .writeMethod(first, end, entries);
    return file.toByteArray();
  }

  private void writeMethod(int first, int end, BitSet entries) {
    out.visitVarInsn(ALOAD, ITS_MACHINE);
    out.visitFieldInsn(GETFIELD, MACHINE, "resumeAt", "I");
    out.visitVarInsn(ISTORE, PC);
    out.visitLabel(goOnAtPc);
    int[] places = entries.get(first, end).stream().toArray();
    Label[] targets = new Label[places.length];
    for (int index = 0; index < places.length; index++) {
      places[index] += first;
      targets[index] = labelOf(places[index]);
    }
    out.visitVarInsn(ILOAD, PC);
    out.visitLookupSwitchInsn(leave, places, targets);
    for (int pc = first; pc < end; pc += PegProgram.widthOf(code[pc])) {
      out.visitLabel(labelOf(pc));
      writeInstruction(pc);
    }
    jump(end);
    for (Map.Entry<Integer, Label> outside : labels.entrySet()) {
      if (outside.getKey() < first || outside.getKey() >= end) {
        out.visitLabel(outside.getValue());
        leaveAt(outside.getKey());
      }
    }
    out.visitLabel(failure);
    call("backtrack", "I", NONE);
    out.visitInsn(DUP);
    out.visitVarInsn(ISTORE, PC);
    out.visitJumpInsn(IFLT, leave);
    call("restore", "I", NONE);
    out.visitVarInsn(ISTORE, AT);
    out.visitJumpInsn(GOTO, goOnAtPc);
    out.visitLabel(leave);
    out.visitVarInsn(ALOAD, ITS_MACHINE);
    out.visitVarInsn(ILOAD, PC);
    out.visitFieldInsn(PUTFIELD, MACHINE, "resumeAt", "I");
    out.visitVarInsn(ILOAD, AT);
    out.visitInsn(IRETURN);
    out.visitMaxs(0, 0);
  }

  private void writeInstruction(int pc) {

    int[] place = {AT};
    switch (code[pc]) {
      case PegProgram.SET, PegProgram.REQUIRE -> test(pc, failure);
      case PegProgram.TAKE, PegProgram.TEST -> test(pc, labelOf(code[pc + 2]));
      case PegProgram.CHOICE -> {
        test(pc, labelOf(code[pc + 2]));
        call("pushChoice", "V", place, code[pc + 2]);
      }
      case PegProgram.SPAN -> {
        call("span", "I", new int[] {SETS, BYTES, AT, LIMIT}, code[pc + 1]);
        out.visitVarInsn(ISTORE, AT);
      }
      case PegProgram.MOVE -> {
        call("canMove", "Z", new int[] {AT, LIMIT}, code[pc + 1]);
        moveOrFail(code[pc + 1]);
      }
      case PegProgram.TEXT -> {
        call("hasText", "Z", new int[] {ITS_PROGRAM, BYTES, AT, LIMIT}, code[pc + 1], code[pc + 2]);
        moveOrFail(code[pc + 2]);
      }
      case PegProgram.DISPATCH -> {
        call("dispatch", "I", new int[] {ITS_PROGRAM, BYTES, AT, LIMIT}, pc);
        goOnAtResult();
      }
      case PegProgram.JUMP, PegProgram.COMMIT -> {
        call(code[pc] == PegProgram.JUMP ? "count" : "commit", "V", NONE);
        jump(code[pc + 1]);
      }
      case PegProgram.RESTORE -> {
        call("commit", "V", NONE);
        call("restore", "I", NONE);
        out.visitVarInsn(ISTORE, AT);
        jump(code[pc + 1]);
      }
      case PegProgram.REFUSE -> {
        call("commit", "V", NONE);
        out.visitJumpInsn(GOTO, failure);
      }
      case PegProgram.FAIL -> out.visitJumpInsn(GOTO, failure);
      case PegProgram.CALL -> {
        call("pushCall", "V", NONE, pc + 2);
        jump(code[pc + 1]);
      }
      case PegProgram.RETURN -> {
        call("popCall", "I", NONE);
        goOnAtResult();
      }
      case PegProgram.OPEN -> call("openCapture", "V", place, code[pc + 1]);
      case PegProgram.CLOSE -> call("closeCapture", "V", place);
      case PegProgram.CAPTURED -> call("addCapture", "V", place, code[pc + 1], code[pc + 2]);
      default -> leaveAt(pc);
    }
  }

  private void test(int pc, Label otherwise) {
    call("isIn", "Z", new int[] {SETS, BYTES, AT, LIMIT}, code[pc + 1]);
    out.visitJumpInsn(IFEQ, otherwise);
    if (code[pc] == PegProgram.SET || code[pc] == PegProgram.TAKE) {
      out.visitIincInsn(AT, 1);
    }
  }

  private void moveOrFail(int count) {
    out.visitJumpInsn(IFEQ, failure);
    out.visitVarInsn(ILOAD, AT);
    out.visitLdcInsn(count);
    out.visitInsn(IADD);
    out.visitVarInsn(ISTORE, AT);
  }

  /** Calls a method of the machine with some locals, and then some constants. */
  private void call(String name, String result, int[] locals, int... constants) {
    StringBuilder descriptor = new StringBuilder("(");
    out.visitVarInsn(ALOAD, ITS_MACHINE);
    for (int local : locals) {
      out.visitVarInsn(local >= AT ? ILOAD : ALOAD, local);
      descriptor.append(local >= AT ? "I" : local == BYTES ? "[B" : local == SETS ? "[Z" : PROGRAM);
    }
    for (int constant : constants) {
      out.visitLdcInsn(constant);
      descriptor.append('I');
    }
    out.visitMethodInsn(INVOKEVIRTUAL, MACHINE, name, descriptor + ")" + result, false);
  }

  private void goOnAtResult() {
    out.visitVarInsn(ISTORE, PC);
    out.visitJumpInsn(GOTO, goOnAtPc);
  }

  private void leaveAt(int pc) {
    out.visitLdcInsn(pc);
    out.visitVarInsn(ISTORE, PC);
    out.visitJumpInsn(GOTO, leave);
  }

  private void jump(int target) {
    out.visitJumpInsn(GOTO, labelOf(target));
  }

  private Label labelOf(int pc) {
    return labels.computeIfAbsent(pc, unseen -> new Label());
  }
}
