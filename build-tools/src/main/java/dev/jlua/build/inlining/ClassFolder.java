package dev.jlua.build.inlining;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PROTECTED;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;

import dev.jlua.build.Stamp;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** The classes of a folder: what their instructions refer to, and who may use it. */
final class ClassFolder {
  /** A method and the class that declares it. */
  record Member(ClassNode owner, MethodNode method) {
    boolean canBeOverridden() {
      return (method.access & (ACC_STATIC | ACC_FINAL)) == 0
          && (owner.access & ACC_FINAL) == 0
          && !method.name.equals("<init>");
    }
  }

  private static final String OBJECT = "java/lang/Object";

  private final Path root;
  private final Map<String, ClassNode> classes = new TreeMap<>();

  ClassFolder(Path root) throws IOException {
    this.root = root;
    for (Path file : Stamp.filesUnder(root)) {
      if (file.toString().endsWith(".class")) {
        ClassNode type = new ClassNode();
        new ClassReader(Files.readAllBytes(file)).accept(type, ClassReader.SKIP_FRAMES);
        classes.put(type.name, type);
      }
    }
  }

  Collection<ClassNode> all() {
    return classes.values();
  }

  /** Returns the method that a call names, or null if it is not in this folder. */
  @Nullable Member find(MethodInsnNode call) {
    for (ClassNode type = classes.get(call.owner);
        type != null;
        type = classes.get(type.superName)) {
      for (MethodNode method : type.methods) {
        if (method.name.equals(call.name) && method.desc.equals(call.desc)) {
          return new Member(type, method);
        }
      }
    }
    return null;
  }

  /** Lets a class use what an instruction names, by making that public if need be. */
  void open(AbstractInsnNode instruction, ClassNode user) {
    if (instruction instanceof TypeInsnNode use) {
      openClass(use.desc.replaceAll("^\\[+L|;$", ""), user);
    } else if (instruction instanceof MethodInsnNode call) {
      openClass(call.owner, user);
      Member callee = find(call);
      if (callee != null) {
        callee.method.access = opened(callee.method.access, callee.owner, user);
      }
    } else if (instruction instanceof FieldInsnNode use) {
      openClass(use.owner, user);
      for (ClassNode type = classes.get(use.owner);
          type != null;
          type = classes.get(type.superName)) {
        for (FieldNode field : type.fields) {
          field.access =
              field.name.equals(use.name) ? opened(field.access, type, user) : field.access;
        }
      }
    }
  }

  private void openClass(String name, ClassNode user) {
    ClassNode type = classes.get(name);
    if (type != null) {
      type.access = opened(type.access, type, user);
    }
  }

  private static int opened(int access, ClassNode owner, ClassNode user) {
    boolean isOpen =
        owner.name.equals(user.name)
            || ((access & ACC_PRIVATE) == 0 && packageOf(owner).equals(packageOf(user)));
    return isOpen ? access : (access & ~(ACC_PRIVATE | ACC_PROTECTED)) | ACC_PUBLIC;
  }

  private static String packageOf(ClassNode type) {
    return type.name.substring(0, type.name.lastIndexOf('/') + 1);
  }

  void write(ClassNode type) throws IOException {
    ClassWriter writer =
        new ClassWriter(ClassWriter.COMPUTE_FRAMES) {
          @Override
          protected String getCommonSuperClass(String first, String second) {
            List<String> shared = ancestry(first);
            shared.retainAll(ancestry(second));
            return shared.get(0);
          }
        };
    type.accept(writer);
    Files.write(root.resolve(type.name + ".class"), writer.toByteArray());
  }

  /** Returns a class and its superclasses, nearest first. */
  List<String> ancestry(String name) {
    List<String> names = new ArrayList<>();
    for (String at = name; !at.equals(OBJECT); at = superclassOf(at)) {
      names.add(at);
    }
    names.add(OBJECT);
    return names;
  }

  private String superclassOf(String name) {
    ClassNode type = classes.get(name);
    try {
      return type != null ? type.superName : new ClassReader(name).getSuperName();
    } catch (IOException ofAnotherModule) {
      // The JVM's verifier, which every test runs, would refuse a class for which this is wrong.
      return OBJECT;
    }
  }
}
