package dev.jlua.vm.library.system;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import org.jspecify.annotations.Nullable;

/**
 * A state's working folder. A process stays in its folder when that is renamed, but Java knows
 * folders only by name. So the folder is kept open, and {@code /proc} tells its new name.
 */
final class WorkingFolder {
  private static final String OPEN_FILES = "/proc/self/fd";
  private static final String PROCESS_FOLDER = "/proc/self/cwd";

  private Path path;

  /** Null for a folder that is known by name alone. */
  private final @Nullable Object identity;

  private final @Nullable Closeable hold;

  private WorkingFolder(Path path, @Nullable Object identity, @Nullable Closeable hold) {
    this.path = path;
    this.identity = identity;
    this.hold = hold;
  }

  /** Whatever has the given name. It costs no descriptor, of which many states would need many. */
  static WorkingFolder named(Path path) {
    return new WorkingFolder(path.toAbsolutePath(), null, null);
  }

  static WorkingFolder ofProcess() {
    Path path = ThisProcess.folder();
    Object identity = identify(path);
    return new WorkingFolder(
        path, identity != null ? identity : identify(Path.of(PROCESS_FOLDER)), null);
  }

  /** The folder that has the given name now. */
  static WorkingFolder enter(Path path) {
    try {
      return new WorkingFolder(path, identify(path), FileChannel.open(path));
    } catch (IOException cannotBeRead) {
      return named(path);
    }
  }

  /** The folder's present name, or its last known one. */
  Path path() {
    if (identity != null && !identity.equals(identify(path))) {
      findAgain(identity);
    }
    return path;
  }

  void leave() {
    try {
      if (hold != null) {
        hold.close();
      }
    } catch (IOException e) {
      // Nothing was written, so nothing is lost.
    }
  }

  private void findAgain(Object wanted) {
    try {
      if (hold == null) {
        path = Files.readSymbolicLink(Path.of(PROCESS_FOLDER));
        return;
      }
      try (DirectoryStream<Path> links = Files.newDirectoryStream(Path.of(OPEN_FILES))) {
        for (Path link : links) {
          if (wanted.equals(identify(link))) {
            path = Files.readSymbolicLink(link);
            return;
          }
        }
      }
    } catch (IOException | DirectoryIteratorException e) {
      // There is no /proc, so the old name is the best there is.
    }
  }

  private static @Nullable Object identify(Path path) {
    try {
      return Files.readAttributes(path, BasicFileAttributes.class).fileKey();
    } catch (IOException e) {
      return null;
    }
  }
}
