package dev.jlua.suite.bench;

import dev.jlua.suite.fixture.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Writes a copy of one of jlua's classes in which a method does nothing, or just returns true. So a
 * benchmark can tell what the method costs, and the product needs no switch for that.
 */
final class MethodStub extends ClassVisitor {
  /**
   * The VM as javac wrote it. Both sides of a comparison must run these, because in the jar a tiny
   * method has been copied into its callers, where no stub reaches it.
   */
  static final Path PLAIN_CLASSES = Project.path("vm/target/classes");

  private final Set<String> unseen;

  private MethodStub(ClassWriter writer, String[] stubbed) {
    super(Opcodes.ASM9, writer);
    this.unseen = new HashSet<>(List.of(stubbed));
  }

  static void write(Path folder, Class<?> type, String... methods) throws IOException {
    String name = type.getName().replace('.', '/') + ".class";
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    MethodStub stub = new MethodStub(writer, methods);
    new ClassReader(Files.readAllBytes(PLAIN_CLASSES.resolve(name))).accept(stub, 0);
    if (!stub.unseen.isEmpty()) {
      throw new IllegalStateException(type + "has no method " + stub.unseen);
    }
    Path file = folder.resolve(name);
    Files.createDirectories(Objects.requireNonNull(file.getParent()));
    Files.write(file, writer.toByteArray());
  }

  @Override
  public @Nullable MethodVisitor visitMethod(
      int access,
      String name,
      String descriptor,
      @Nullable String signature,
      String @Nullable [] exceptions) {
    MethodVisitor method = super.visitMethod(access, name, descriptor, signature, exceptions);
    if (!unseen.remove(name)) {
      return method;
    }

    method.visitCode();
    if (descriptor.endsWith(")Z")) {
      method.visitInsn(Opcodes.ICONST_1);
      method.visitInsn(Opcodes.IRETURN);
    } else {
      method.visitInsn(Opcodes.RETURN);
    }
    method.visitMaxs(0, 0);
    method.visitEnd();
    return null;
  }
}
