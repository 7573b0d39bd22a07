package dev.jlua.suite.bench;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Project;
import dev.jlua.vm.cli.Jlua;
import dev.jlua.vm.interpreter.CompiledSteps;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Measures what the step budget and the time-out cost. Steps are counted with or without limits, so
 * the other side is a copy of jlua whose compiled code counts none.
 */
final class CheckCost extends ClassVisitor {
  private static final int ROUNDS = 6;

  private boolean isFound;

  private CheckCost(ClassWriter writer) {
    super(Opcodes.ASM9, writer);
  }

  static void measure() throws IOException {
    Path classes = Files.createTempDirectory("jlua-no-checks");
    try {
      writeUnchecked(classes);
      List<String> limits = List.of("--max-steps", "1000000000000", "--timeout", "1h");
      compare(
          new Peer("limited", Command.flatten(Jvms.command(Jlua.class), limits), true),
          new Peer("unchecked", Jvms.command(Jlua.class, classes), true));
    } finally {
      Project.deleteTree(classes);
    }
  }

  private static void compare(Peer limited, Peer unchecked) throws IOException {
    FigureTable table =
        new FigureTable("Best round in ms", List.of(limited.name(), unchecked.name(), "cost in %"));
    List<Program> programs = Program.choose(List.of());
    double logSum = 0;
    for (Program program : programs) {
      double with = program.bestRound(limited, ROUNDS);
      double without = program.bestRound(unchecked, ROUNDS);
      table.add(program.name(), with * 1000, without * 1000, (with / without - 1) * 100);
      logSum += Math.log(with / without);
    }
    table.add("geometric mean", Double.NaN, Double.NaN, Math.expm1(logSum / programs.size()) * 100);
  }

  private static void writeUnchecked(Path folder) throws IOException {
    String name = CompiledSteps.class.getName().replace('.', '/') + ".class";
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    CheckCost remover = new CheckCost(writer);
    try (InputStream original = CompiledSteps.class.getResourceAsStream("/" + name)) {
      new ClassReader(Objects.requireNonNull(original)).accept(remover, 0);
    }
    if (!remover.isFound) {
      throw new IllegalStateException(name + " has no method takeStep");
    }
    Files.createDirectories(folder.resolve(name).getParent());
    Files.write(folder.resolve(name), writer.toByteArray());
  }

  @Override
  public @Nullable MethodVisitor visitMethod(
      int access,
      String name,
      String descriptor,
      @Nullable String signature,
      String @Nullable [] exceptions) {
    MethodVisitor method = super.visitMethod(access, name, descriptor, signature, exceptions);
    if (!name.equals("takeStep")) {
      return method;
    }
    isFound = true;
    method.visitCode();
    method.visitInsn(Opcodes.ICONST_1);
    method.visitInsn(Opcodes.IRETURN);
    method.visitMaxs(0, 0);
    method.visitEnd();
    return null;
  }
}
