package dev.jlua.build.inlining;

import static org.objectweb.asm.Opcodes.ACC_ABSTRACT;
import static org.objectweb.asm.Opcodes.ACC_NATIVE;
import static org.objectweb.asm.Opcodes.ACC_PROTECTED;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.INVOKEDYNAMIC;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.NEW;

import dev.jlua.build.BuildFailure;
import dev.jlua.build.inlining.ClassFolder.Member;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.commons.CodeSizeEvaluator;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Chooses the calls to inline, from the leaves of the call graph upwards. */
public final class Inliner {
  /** A method is inlined if it is no longer than this, with what has been inlined in it. */
  private static final int MAX_CALLEE_BYTES = 60;

  /** HotSpot compiles no longer method. */
  private static final int MAX_METHOD_BYTES = 8000;

  private final ClassFolder folder;
  private final List<String> prefixes;
  private final Set<MethodNode> started = new HashSet<>();
  private final Set<MethodNode> finished = new HashSet<>();

  private Inliner(ClassFolder folder, List<String> packages) {
    this.folder = folder;
    this.prefixes = packages.stream().map(name -> name.replace('.', '/') + '/').toList();
  }

  /** Rewrites the classes of some packages, and of those below them, in a folder. */
  public static void rewrite(Path classes, List<String> packages) throws IOException {
    Inliner inliner = new Inliner(new ClassFolder(classes), packages);
    List<ClassNode> chosen = inliner.folder.all().stream().filter(inliner::isChosen).toList();
    for (ClassNode type : chosen) {
      for (MethodNode method : type.methods) {
        inliner.flatten(new Member(type, method));
      }
    }
    for (ClassNode type : chosen) {
      inliner.folder.write(type);
    }
  }

  /** The VM keeps its slow paths out of line by putting them in subclasses of Throwable. */
  private boolean isSlowPath(ClassNode type) {
    return folder.ancestry(type.name).contains("java/lang/Throwable");
  }

  private boolean isChosen(ClassNode type) {
    return prefixes.stream().anyMatch(type.name::startsWith);
  }

  private void flatten(Member caller) {
    MethodNode method = caller.method();
    if (!started.add(method)) {
      return;
    }
    if (!hasHint(method, "LongLoops")) {
      StepHider.hideIn(method);
    }
    List<CallExpansion.Call> calls = new ArrayList<>();
    for (AbstractInsnNode instruction : method.instructions) {
      if (instruction instanceof MethodInsnNode call) {
        Member callee = folder.find(call);
        if (callee != null && isInlined(callee)) {
          callee.method().instructions.forEach(used -> folder.open(used, caller.owner()));
          calls.add(new CallExpansion.Call(call, callee.method()));
        }
      }
    }
    if (!calls.isEmpty()) {
      CallExpansion.expandAll(caller, calls);
      JumpCleaner.clean(caller);
    }
    if (sizeOf(method) >= MAX_METHOD_BYTES) {
      throw new BuildFailure(
          "%s.%s has %d bytes, and HotSpot would never compile it."
              .formatted(caller.owner().name, method.name, sizeOf(method)));
    }
    finished.add(method);
  }

  private boolean isInlined(Member callee) {
    MethodNode method = callee.method();
    if (!isChosen(callee.owner())
        || isSlowPath(callee.owner())
        || callee.canBeOverridden()
        || method.name.equals("<init>")
        || (method.access & (ACC_ABSTRACT | ACC_NATIVE | ACC_SYNCHRONIZED)) != 0
        || !method.tryCatchBlocks.isEmpty()) {
      return false;
    }
    flatten(callee);
    boolean canMove = finished.contains(method);
    boolean hasLoop = false;
    for (AbstractInsnNode instruction : method.instructions) {
      canMove &= canMove(instruction);
      hasLoop |=
          instruction instanceof JumpInsnNode jump
              && method.instructions.indexOf(jump.label) < method.instructions.indexOf(jump);
    }
    boolean isAskedFor = hasHint(method, "Inlined");
    if (isAskedFor && !canMove) {
      throw new BuildFailure(callee.owner().name + "." + method.name + " cannot be inlined.");
    }
    return isAskedFor || (canMove && !hasLoop && sizeOf(method) <= MAX_CALLEE_BYTES);
  }

  /** Code that makes Java objects is never hot, and the rest is tied to its class. */
  private boolean canMove(AbstractInsnNode instruction) {
    if (instruction instanceof MethodInsnNode call) {
      Member callee = folder.find(call);
      return call.getOpcode() != INVOKESPECIAL
          && (callee == null ? !call.name.equals("clone") : canBeOpened(callee));
    }
    return !Set.of(NEW, INVOKEDYNAMIC, MONITORENTER).contains(instruction.getOpcode());
  }

  private boolean canBeOpened(Member callee) {
    boolean isPublic = (callee.method().access & callee.owner().access & ACC_PUBLIC) != 0;
    // Opening any other method that can be overridden could change which methods override it.
    boolean isInherited = (callee.method().access & (ACC_PUBLIC | ACC_PROTECTED)) != 0;
    return isPublic || (isChosen(callee.owner()) && (isInherited || !callee.canBeOverridden()));
  }

  private static int sizeOf(MethodNode method) {
    CodeSizeEvaluator size = new CodeSizeEvaluator(null);
    method.instructions.accept(size);
    return size.getMinSize();
  }

  private static boolean hasHint(MethodNode method, String name) {
    return method.invisibleAnnotations != null
        && method.invisibleAnnotations.stream()
            .anyMatch(hint -> hint.desc.endsWith("/" + name + ";"));
  }
}
