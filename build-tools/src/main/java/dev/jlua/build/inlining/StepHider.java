package dev.jlua.build.inlining;

import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.ISTORE;

import java.util.LinkedHashSet;
import java.util.Set;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Adds a zero that HotSpot cannot see to the counters of loops. The VM's ShortLoops says why. */
final class StepHider {
  private StepHider() {}

  static void hideIn(MethodNode method) {
    InsnList code = method.instructions;
    Set<IincInsnNode> steps = new LinkedHashSet<>();
    for (AbstractInsnNode instruction : code) {
      // A counter's step is the last thing before the jump back.
      if (instruction instanceof JumpInsnNode jump
          && code.indexOf(jump.label) < code.indexOf(jump)
          && jump.getPrevious() instanceof IincInsnNode step) {
        steps.add(step);
      }
    }
    for (IincInsnNode step : steps) {
      InsnList addition = new InsnList();
      addition.add(new VarInsnNode(ILOAD, step.var));
      addition.add(new FieldInsnNode(GETSTATIC, "dev/jlua/vm/hint/ShortLoops", "zero", "I"));
      addition.add(new InsnNode(IADD));
      addition.add(new VarInsnNode(ISTORE, step.var));
      code.insert(step, addition);
    }
    method.maxStack += 2;
  }
}
