package dev.jlua.suite.bench;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Tables;
import dev.jlua.vm.heap.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Writes copies of the heap's classes whose write barriers are empty, so that the product needs no
 * switch for that. They are sound only while no cycle is under way.
 */
final class BarrierRemover extends ClassVisitor {
  private final String barrier;
  private boolean isFound;

  private BarrierRemover(ClassWriter writer, String barrier) {
    super(Opcodes.ASM9, writer);
    this.barrier = barrier;
  }

  static void writeClasses(Path folder) throws IOException {
    write(folder, Tables.class, "barrier");
    write(folder, Heap.class, "barrier");
    write(folder, Threads.class, "stoppedRunning");
  }

  private static void write(Path folder, Class<?> type, String barrier) throws IOException {
    String name = type.getName().replace('.', '/') + ".class";
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    BarrierRemover remover = new BarrierRemover(writer, barrier);
    try (InputStream in = Objects.requireNonNull(type.getResourceAsStream("/" + name))) {
      new ClassReader(in).accept(remover, 0);
    }
    if (!remover.isFound) {
      throw new IllegalStateException(type + " has no method " + barrier);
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
    if (!name.equals(barrier)) {
      return method;
    }
    isFound = true;
    method.visitCode();
    method.visitInsn(Opcodes.RETURN);
    method.visitMaxs(0, 0);
    method.visitEnd();
    return null;
  }
}
