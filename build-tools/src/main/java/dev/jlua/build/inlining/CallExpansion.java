package dev.jlua.build.inlining;

import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.SWAP;

import dev.jlua.build.inlining.ClassFolder.Member;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.Frame;
import org.objectweb.asm.tree.analysis.SourceInterpreter;
import org.objectweb.asm.tree.analysis.SourceValue;

/**
 * Replaces one call with the callee's body. The callee's locals follow the caller's. An argument
 * that is a constant or a local of the caller is read where the body needs it, and is not copied.
 */
final class CallExpansion {
  /** A call and the method that it surely reaches. */
  record Call(MethodInsnNode instruction, MethodNode callee) {}

  private final Call call;

  /** By the callee's local: the instruction that pushes the argument, if it can be repeated. */
  private final Map<Integer, AbstractInsnNode> repeated = new HashMap<>();

  /** The stores of the other arguments, last first, with the callee's numbers for its locals. */
  private final List<VarInsnNode> stores = new ArrayList<>();

  private CallExpansion(Call call, Frame<SourceValue> before) {
    this.call = call;
    List<Type> types = new ArrayList<>(List.of(Type.getArgumentTypes(call.callee.desc)));
    if ((call.callee.access & ACC_STATIC) == 0) {
      types.add(0, Type.getObjectType(call.instruction.owner));
    }
    int position = before.getStackSize() - types.size();
    int local = 0;
    for (Type type : types) {
      Set<AbstractInsnNode> sources = before.getStack(position++).insns;
      AbstractInsnNode source = sources.iterator().next();
      if (sources.size() == 1 && canRepeat(source) && !isWrittenByCallee(local)) {
        repeated.put(local, source);
      } else {
        stores.add(0, new VarInsnNode(type.getOpcode(ISTORE), local));
      }
      local += type.getSize();
    }
  }

  static void expandAll(Member caller, List<Call> calls) {
    MethodNode method = caller.method();
    Frame<SourceValue>[] frames = analyze(caller);
    List<CallExpansion> expansions = new ArrayList<>();
    for (Call call : calls) {
      expansions.add(
          new CallExpansion(call, frames[method.instructions.indexOf(call.instruction)]));
    }
    int ownLocals = method.maxLocals;
    int ownStack = method.maxStack;
    for (CallExpansion expansion : expansions) {
      expansion.expand(method.instructions, ownLocals);
      method.maxLocals = Math.max(method.maxLocals, ownLocals + expansion.call.callee.maxLocals);
      method.maxStack = Math.max(method.maxStack, ownStack + expansion.call.callee.maxStack);
    }
  }

  /** Returns what pushed each value before each instruction, or null where nothing leads to it. */
  static Frame<SourceValue>[] analyze(Member member) {
    try {
      return new Analyzer<>(new SourceInterpreter()).analyze(member.owner().name, member.method());
    } catch (AnalyzerException broken) {
      throw new IllegalStateException(member.owner().name + "." + member.method().name, broken);
    }
  }

  private boolean canRepeat(AbstractInsnNode source) {
    if (source.getOpcode() < ACONST_NULL || source.getOpcode() > ALOAD) {
      return false;
    }
    for (AbstractInsnNode at = source; !at.equals(call.instruction); at = at.getNext()) {
      boolean shuffles = at.getOpcode() >= POP && at.getOpcode() <= SWAP;
      if (shuffles || (source instanceof VarInsnNode load && writes(at, load.var))) {
        return false;
      }
    }
    return true;
  }

  private boolean isWrittenByCallee(int local) {
    for (AbstractInsnNode instruction : call.callee.instructions) {
      if (writes(instruction, local)) {
        return true;
      }
    }
    return false;
  }

  private static boolean writes(AbstractInsnNode instruction, int local) {
    return instruction instanceof IincInsnNode increment
        ? increment.var == local
        : instruction instanceof VarInsnNode use && use.var == local && use.getOpcode() >= ISTORE;
  }

  private void expand(InsnList code, int firstLocal) {
    InsnList body = new InsnList();
    for (VarInsnNode store : stores) {
      body.add(new VarInsnNode(store.getOpcode(), firstLocal + store.var));
    }
    Map<LabelNode, LabelNode> labels = new HashMap<>();
    for (AbstractInsnNode instruction : call.callee.instructions) {
      if (instruction instanceof LabelNode label) {
        labels.put(label, new LabelNode());
      }
    }
    LabelNode end = new LabelNode();
    for (AbstractInsnNode instruction : call.callee.instructions) {
      if (instruction.getOpcode() >= IRETURN && instruction.getOpcode() <= RETURN) {
        body.add(new JumpInsnNode(GOTO, end));
      } else if (instruction instanceof VarInsnNode use && repeated.containsKey(use.var)) {
        body.add(repeated.getOrDefault(use.var, use).clone(labels));
      } else if (instruction instanceof VarInsnNode use) {
        body.add(new VarInsnNode(use.getOpcode(), firstLocal + use.var));
      } else if (instruction instanceof IincInsnNode increment) {
        body.add(new IincInsnNode(firstLocal + increment.var, increment.incr));
      } else if (!(instruction instanceof LineNumberNode)) {
        body.add(instruction.clone(labels));
      }
    }
    body.add(end);
    dropPassingStores(body, firstLocal);
    repeated.values().forEach(code::remove);
    code.insert(call.instruction, body);
    code.remove(call.instruction);
  }

  /** Leaves an argument on the operand stack if the body starts with its only use. */
  private static void dropPassingStores(InsnList body, int firstLocal) {
    for (AbstractInsnNode instruction : body.toArray()) {
      if (instruction instanceof VarInsnNode store
          && store.var >= firstLocal
          && store.getOpcode() >= ISTORE
          && JumpCleaner.realFrom(store.getNext()) instanceof VarInsnNode load
          && load.getOpcode() == store.getOpcode() - ISTORE + ILOAD
          && load.var == store.var
          && countUses(body, store.var) == 2) {
        body.remove(store);
        body.remove(load);
      }
    }
  }

  private static int countUses(InsnList body, int local) {
    int count = 0;
    for (AbstractInsnNode instruction : body) {
      boolean uses = instruction instanceof VarInsnNode use && use.var == local;
      count += uses || writes(instruction, local) ? 1 : 0;
    }
    return count;
  }
}
