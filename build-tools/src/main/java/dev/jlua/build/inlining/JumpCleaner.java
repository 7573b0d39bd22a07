package dev.jlua.build.inlining;

import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.ICONST_1;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IFNULL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.RETURN;

import dev.jlua.build.inlining.ClassFolder.Member;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.tree.analysis.Frame;

/**
 * Removes the jumps that inlining leaves behind. Above all, an inlined test pushes 0 or 1 only for
 * its caller to test that again, and afterwards it jumps straight to where the caller would.
 */
final class JumpCleaner {
  private final InsnList code;

  private JumpCleaner(InsnList code) {
    this.code = code;
  }

  static void clean(Member member) {
    JumpCleaner cleaner = new JumpCleaner(member.method().instructions);
    for (boolean hasChanged = true; hasChanged; ) {
      cleaner.dropUnreachable(CallExpansion.analyze(member));
      hasChanged = false;
      for (AbstractInsnNode instruction : cleaner.code.toArray()) {
        hasChanged |= cleaner.skipTestOfConstant(instruction);
      }
      for (AbstractInsnNode instruction : cleaner.code.toArray()) {
        // An instruction that has been removed has no successor.
        if (instruction instanceof JumpInsnNode jump && jump.getNext() != null) {
          hasChanged |= cleaner.shorten(jump);
        }
      }
    }
  }

  /** Returns the first instruction from one on that is no label or line number. */
  static @Nullable AbstractInsnNode realFrom(@Nullable AbstractInsnNode first) {
    AbstractInsnNode at = first;
    while (at != null && at.getOpcode() < 0) {
      at = at.getNext();
    }
    return at;
  }

  private void dropUnreachable(Frame<?>[] frames) {
    AbstractInsnNode[] instructions = code.toArray();
    for (int index = 0; index < instructions.length; index++) {
      if (frames[index] == null && !(instructions[index] instanceof LabelNode)) {
        code.remove(instructions[index]);
      }
    }
  }

  private boolean skipTestOfConstant(AbstractInsnNode constant) {
    if (constant.getOpcode() != ICONST_0 && constant.getOpcode() != ICONST_1) {
      return false;
    }
    AbstractInsnNode next = realFrom(constant.getNext());
    if (next instanceof JumpInsnNode jump && jump.getOpcode() == GOTO) {
      next = realFrom(jump.label);
    }
    if (!(next instanceof JumpInsnNode test)
        || (test.getOpcode() != IFEQ && test.getOpcode() != IFNE)) {
      return false;
    }
    LabelNode target = test.label;
    if ((constant.getOpcode() == ICONST_0) != (test.getOpcode() == IFEQ)) {
      target = new LabelNode();
      code.insert(test, target);
    }
    code.set(constant, new JumpInsnNode(GOTO, target));
    return true;
  }

  private boolean shorten(JumpInsnNode jump) {
    AbstractInsnNode target = realFrom(jump.label);
    AbstractInsnNode next = realFrom(jump.getNext());
    if (target == null) {
      return false;
    } else if (jump.getOpcode() == GOTO && target.equals(next)) {
      code.remove(jump);
    } else if (jump.getOpcode() == GOTO
        && target.getOpcode() >= IRETURN
        && target.getOpcode() <= RETURN) {
      code.set(jump, new InsnNode(target.getOpcode()));
    } else if (isForwardGoto(target) && target instanceof JumpInsnNode onward) {
      jump.label = onward.label;
    } else if (jump.getOpcode() != GOTO
        && next instanceof JumpInsnNode over
        && isForwardGoto(over)
        && target.equals(realFrom(over.getNext()))
        && !targets().contains(over)) {
      code.set(jump, new JumpInsnNode(negate(jump.getOpcode()), over.label));
      code.remove(over);
    } else {
      return false;
    }
    return true;
  }

  /** Jumps back are left as they are, so that each loop keeps its shape. */
  private boolean isForwardGoto(AbstractInsnNode instruction) {
    return instruction instanceof JumpInsnNode jump
        && jump.getOpcode() == GOTO
        && code.indexOf(jump.label) > code.indexOf(jump);
  }

  private Set<@Nullable AbstractInsnNode> targets() {
    Set<@Nullable AbstractInsnNode> targets = new HashSet<>();
    for (AbstractInsnNode instruction : code) {
      if (instruction instanceof JumpInsnNode jump) {
        targets.add(realFrom(jump.label));
      } else if (instruction instanceof TableSwitchInsnNode choice) {
        targets.add(realFrom(choice.dflt));
        choice.labels.forEach(label -> targets.add(realFrom(label)));
      } else if (instruction instanceof LookupSwitchInsnNode choice) {
        targets.add(realFrom(choice.dflt));
        choice.labels.forEach(label -> targets.add(realFrom(label)));
      }
    }
    return targets;
  }

  private static int negate(int opcode) {
    return opcode >= IFNULL ? opcode ^ 1 : ((opcode + 1) ^ 1) - 1;
  }
}
