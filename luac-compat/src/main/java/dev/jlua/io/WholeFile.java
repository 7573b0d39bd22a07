package dev.jlua.io;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.concurrent.ThreadLocalRandom;

/** Writes a file so that a failure leaves the old one whole. */
public final class WholeFile {
  /** What goes into the file. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private WholeFile() {}

  /** Replaces a regular file, through any link to it; writes straight to a device or pipe. */
  public static void write(Path file, Content content) throws IOException {
    if (isStream(file)) {
      try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.APPEND)) {
        content.writeTo(out);
      }
      return;
    }
    Path target = Files.exists(file) ? file.toRealPath() : file;
    Path temporary = createBeside(target);
    try {
      try (OutputStream out = Files.newOutputStream(temporary)) {
        if (Files.exists(target)
            && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
          Files.setPosixFilePermissions(temporary, Files.getPosixFilePermissions(target));
        }
        content.writeTo(out);
      }
      Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(temporary);
    }
  }

  /** Fails now if {@link #write} could not start, rather than after a long run. */
  public static void checkWritable(Path file) throws IOException {
    if (!isStream(file)) {
      Files.delete(createBeside(Files.exists(file) ? file.toRealPath() : file));
    }
  }

  /** Standard output leads to a regular file when it is redirected, but that is not ours. */
  private static boolean isStream(Path file) {
    return (Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file))
        || file.startsWith("/dev/fd")
        || file.toString().startsWith("/dev/std");
  }

  private static Path createBeside(Path target) throws IOException {
    if (Files.isDirectory(target)) {
      throw new FileSystemException(target.toString(), null, "Is a directory");
    }
    if (Files.exists(target) && !Files.isWritable(target)) {
      throw new AccessDeniedException(target.toString());
    }
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    return Files.createFile(target.resolveSibling(".jlua-" + unique + ".tmp"));
  }
}
