package dev.jlua.tools.jluac;

import dev.jlua.chunk.Prototype;
import dev.jlua.chunk.format.ChunkFormat;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.concurrent.ThreadLocalRandom;

/** Writes a chunk so that a failure leaves the old file whole. */
final class OutputFile {
  private final String name;
  private final Prototype main;
  private final ChunkFormat format;
  private final Target target;

  private OutputFile(String name, Prototype main, ChunkFormat format, Target target) {
    this.name = name;
    this.main = main;
    this.format = format;
    this.target = target;
  }

  /** Replaces a regular file, through any link to it; writes straight to a device or pipe. */
  static void write(String name, Prototype main, ChunkFormat format, Target target)
      throws JluacException {
    OutputFile output = new OutputFile(name, main, format, target);
    Path path = FileNameCodec.path(name);
    try {
      if (!Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
        output.replace(path, false);
      } else if (Files.isRegularFile(path) && !namesOpenStream(name)) {
        output.replace(path.toRealPath(), true);
      } else {
        output.writeTo(Files.newOutputStream(path));
      }
    } catch (IOException e) {
      throw FileNameCodec.cannot("open", name, e);
    }
  }

  /** These lead to a regular file when the shell has redirected them, but it is not ours. */
  private static boolean namesOpenStream(String name) {
    return name.startsWith("/dev/std") || name.startsWith("/dev/fd/") || name.startsWith("/proc/");
  }

  private void replace(Path path, boolean exists) throws IOException, JluacException {
    if (exists && !Files.isWritable(path)) {
      throw new AccessDeniedException(name);
    }
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    Path temporary = path.resolveSibling(".jluac-" + unique + ".tmp");
    OutputStream out = Files.newOutputStream(temporary, StandardOpenOption.CREATE_NEW);
    boolean moved = false;
    try (out) {
      if (exists && Files.getFileAttributeView(path, PosixFileAttributeView.class) != null) {
        Files.setPosixFilePermissions(temporary, Files.getPosixFilePermissions(path));
      }
      writeTo(out);
      Files.move(temporary, path, StandardCopyOption.ATOMIC_MOVE);
      moved = true;
    } finally {
      if (!moved) {
        Files.deleteIfExists(temporary);
      }
    }
  }

  private void writeTo(OutputStream out) throws JluacException {
    try (out) {
      target.write(main, format, out);
    } catch (IOException e) {
      throw FileNameCodec.cannot("write", name, e);
    }
  }
}
