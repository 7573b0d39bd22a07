package dev.jlua.build.relocation;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.jlua.build.Stamp;
import dev.jlua.build.inlining.Inliner;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;

/**
 * Fills a folder for the jar plugin with a module's classes and a library's, and gives the
 * library's package a new name in both.
 *
 * <p>Maven's shade plugin drops the module descriptor, and writes the jar anew on every build,
 * which makes Maven compile again all that depends on it.
 */
public final class Relocator extends Remapper {
  private final String from;
  private final String to;
  private final Path output;

  private Relocator(String fromPackage, String toPackage, Path output) {
    super(Opcodes.ASM9);
    this.from = fromPackage.replace('.', '/') + '/';
    this.to = toPackage.replace('.', '/') + '/';
    this.output = output;
  }

  /**
   * Takes a class in the library's top package, the new package, the classes, the output, and then
   * the packages for the {@link Inliner}.
   */
  public static void main(String[] arguments) throws IOException, ClassNotFoundException {
    Class<?> member = Class.forName(arguments[0]);
    Path library = Stamp.locationOf(member);
    Path classes = Path.of(arguments[2]);
    Path output = Path.of(arguments[3]);
    Stamp stamp = new Stamp(Path.of(output + "-" + arguments[1] + ".stamp"), classes, library);
    if (stamp.begin() || !Files.exists(output)) {
      new Relocator(member.getPackageName(), arguments[1], output).merge(classes, library);
      Inliner.rewrite(output, List.of(arguments).subList(4, arguments.length));
      stamp.succeed();
    }
  }

  @Override
  public String map(String name) {
    return name.startsWith(from) ? to + name.substring(from.length()) : name;
  }

  /** Code that makes classes holds their names as text. */
  @Override
  public Object mapValue(Object constant) {
    return constant instanceof String text ? map(text) : super.mapValue(constant);
  }

  private void merge(Path classes, Path library) throws IOException {
    emptyOutput();
    copy(classes, classes);
    try (FileSystem jar = FileSystems.newFileSystem(library)) {
      copy(jar.getPath("/"), jar.getPath("/" + from));
    }
  }

  private void emptyOutput() throws IOException {
    try (Stream<Path> paths = Files.walk(Files.createDirectories(output))) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }

  private void copy(Path root, Path folder) throws IOException {
    for (Path file : Stamp.filesUnder(folder)) {
      String name = root.relativize(file).toString();
      byte[] bytes = Files.readAllBytes(file);
      Path copy = output.resolve(map(name));
      Files.createDirectories(copy.resolveSibling(""));
      Files.write(copy, name.endsWith(".class") ? relocate(bytes) : bytes);
    }
  }

  private byte[] relocate(byte[] classFile) {
    if (!new String(classFile, ISO_8859_1).contains(from)) {
      return classFile;
    }
    ClassWriter writer = new ClassWriter(0);
    new ClassReader(classFile).accept(new ClassRemapper(writer, this), 0);
    return writer.toByteArray();
  }
}
