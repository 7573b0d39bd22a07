package dev.jlua.tools.jluac;

import dev.jlua.chunk.source.SourceFile;
import java.io.IOException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;

/** Finds and reads the input files. */
final class InputReader {
  /**
   * A file that was named, or found in a folder that was.
   *
   * @param name the path to open
   * @param relative its path below that folder, or else its last part
   */
  record Found(String name, String relative) {}

  private InputReader() {}

  /** Reads a file, or the standard input for {@code -}. */
  static Input read(String name, JluacConsole terminal) throws JluacException {
    if (!name.equals("-")) {
      return read(name);
    }
    try {
      return new Input("=stdin", SourceFile.decode(terminal.in().readAllBytes()));
    } catch (IOException e) {
      throw FileNameCodec.cannot("read", "stdin", e);
    }
  }

  static Input read(String name) throws JluacException {
    return new Input("@" + name, SourceFile.decode(readFile(name)));
  }

  static byte[] readFile(String name) throws JluacException {
    Path path = FileNameCodec.path(name);
    if (name.isEmpty()) {
      throw new JluacException("cannot open : No such file or directory");
    }
    try {
      return Files.readAllBytes(path);
    } catch (IOException e) {
      JluacException failure =
          FileNameCodec.cannot(Files.isDirectory(path) ? "read" : "open", name, e);
      throw name.startsWith("-")
          ? new JluacException(failure.message(), "hint: options go before the files\n")
          : failure;
    }
  }

  /** Returns the named files, and in each named folder's place its {@code .lua} files, sorted. */
  static List<Found> expand(List<String> names) throws JluacException {
    List<Found> files = new ArrayList<>();
    for (String name : names) {
      if (name.equals("-")) {
        throw new JluacException("this needs files or folders, not the standard input");
      }
      Path path = FileNameCodec.path(name);
      if (Files.isDirectory(path)) {
        files.addAll(luaFilesIn(path));
      } else {
        files.add(new Found(name, String.valueOf(path.getFileName())));
      }
    }
    if (files.isEmpty()) {
      throw new JluacException(
          "no .lua files in " + FileNameCodec.printable(String.join(", ", names)));
    }
    return files;
  }

  private static List<Found> luaFilesIn(Path folder) throws JluacException {
    List<Found> files = new ArrayList<>();
    SimpleFileVisitor<Path> visitor =
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            return file.toString().endsWith(".lua") && !attributes.isOther()
                ? add(file)
                : FileVisitResult.CONTINUE;
          }

          /** What cannot be opened is kept, so that it is reported in its turn. */
          @Override
          public FileVisitResult visitFileFailed(Path file, IOException cause) {
            return cause instanceof FileSystemLoopException ? FileVisitResult.CONTINUE : add(file);
          }

          private FileVisitResult add(Path file) {
            files.add(new Found(file.toString(), folder.relativize(file).toString()));
            return FileVisitResult.CONTINUE;
          }
        };
    try {
      Files.walkFileTree(
          folder, EnumSet.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, visitor);
    } catch (IOException e) {
      throw FileNameCodec.cannot("read", folder.toString(), e);
    }
    files.sort(Comparator.comparing(Found::name));
    return files;
  }
}
