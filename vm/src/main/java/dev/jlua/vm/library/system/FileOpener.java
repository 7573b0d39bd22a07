package dev.jlua.vm.library.system;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.jlua.vm.library.system.Stream.Buffering;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import org.jspecify.annotations.Nullable;

/**
 * C's {@code fopen} and {@code tmpfile}.
 *
 * <p>The classes of {@code java.io} are tried first, because an interrupt does not close their
 * files. Where they fail, a channel either succeeds or says exactly why not.
 */
final class FileOpener {
  private FileOpener() {}

  static Stream open(Host host, String name, String mode) throws SystemException {
    char kind = mode.isEmpty() ? 0 : mode.charAt(0);
    if (kind != 'r' && kind != 'w' && kind != 'a') {
      throw new SystemException(SystemException.INVALID_ARGUMENT);
    }
    boolean both = mode.indexOf('+') > 0;
    if (kind != 'r' && name.endsWith("/")) {
      throw new SystemException(SystemException.IS_A_FOLDER);
    }
    try {
      Path path = host.files().target(name);
      if (kind != 'r' && mode.indexOf('x') > 0) {
        Files.createFile(path);
      }
      boolean terminal = name.startsWith("/dev/tty") || name.startsWith("/dev/pts/");
      return new Stream(
          host,
          openDevice(path, kind, both),
          kind == 'r' || both,
          kind != 'r' || both,
          terminal ? Buffering.LINE : Buffering.FULL);
    } catch (IOException e) {
      throw SystemException.of(e);
    }
  }

  static Stream openTemporary(Host host) throws SystemException {
    try {
      Path path = Files.createTempFile("lua_", null);
      Descriptor file;
      if (ThisProcess.IS_WINDOWS) {
        file = new Descriptor.OfChannel(FileChannel.open(path, READ, WRITE, DELETE_ON_CLOSE));
      } else {
        try {
          file = openBoth(path, 'r');
        } finally {
          Files.delete(path);
        }
      }
      return new Stream(host, new FileDevice(new Object(), file, file), true, true, Buffering.FULL);
    } catch (IOException e) {
      throw SystemException.of(e);
    }
  }

  private static FileDevice openDevice(Path path, char kind, boolean both) throws IOException {
    boolean readsAndAppends = both && kind == 'a' && isRegularOrNew(path);
    Descriptor first;
    if (both && !readsAndAppends) {
      first = openBoth(path, kind);
    } else {
      first = kind == 'r' ? openReader(path) : openWriter(path, kind == 'a');
    }
    try {
      return new FileDevice(identify(path), readsAndAppends ? openReader(path) : first, first);
    } catch (IOException e) {
      first.close();
      throw e;
    }
  }

  private static Descriptor openReader(Path path) throws IOException {
    Descriptor plain = tryRandomAccess(path, "r", false);
    return plain != null ? plain : new Descriptor.OfChannel(FileChannel.open(path, READ));
  }

  private static Descriptor openWriter(Path path, boolean appends) throws IOException {
    // Emptying a file that is new would make some file systems write it to disk as it is closed.
    boolean isRegular = !appends && Files.isRegularFile(path);
    Descriptor seekable =
        isRegular || (!appends && !Files.exists(path))
            ? tryRandomAccess(path, "rw", isRegular)
            : null;
    if (seekable != null) {
      return seekable;
    }
    File file = spell(path);
    if (file != null) {
      try {
        return new Descriptor.OfOutput(new FileOutputStream(file, appends));
      } catch (FileNotFoundException e) {
        // The channel will say why.
      }
    }
    return new Descriptor.OfChannel(
        FileChannel.open(path, WRITE, CREATE, appends ? APPEND : TRUNCATE_EXISTING));
  }

  private static Descriptor openBoth(Path path, char kind) throws IOException {
    // Random access would create the file that mode "r+" must not find missing.
    Descriptor plain =
        kind != 'r' || Files.exists(path)
            ? tryRandomAccess(path, "rw", kind == 'w' && Files.isRegularFile(path))
            : null;
    if (plain != null) {
      return plain;
    }
    return new Descriptor.OfChannel(
        switch (kind) {
          case 'r' -> FileChannel.open(path, READ, WRITE);
          case 'w' -> FileChannel.open(path, READ, WRITE, CREATE, TRUNCATE_EXISTING);
          default -> FileChannel.open(path, READ, WRITE, CREATE);
        });
  }

  private static @Nullable Descriptor tryRandomAccess(Path path, String mode, boolean empties)
      throws IOException {
    File name = spell(path);
    if (name == null) {
      return null;
    }
    RandomAccessFile file = null;
    try {
      file = new RandomAccessFile(name, mode);
      if (empties) {
        file.setLength(0);
      }
      return new Descriptor.OfRandomAccess(file);
    } catch (IOException e) {
      if (file != null) {
        file.close();
      }
      return null;
    }
  }

  /** The path for {@code java.io}, or null if its bytes do not survive being made text. */
  private static @Nullable File spell(Path path) {
    try {
      return Path.of(path.toString()).equals(path) ? path.toFile() : null;
    } catch (InvalidPathException e) {
      return null;
    }
  }

  private static boolean isRegularOrNew(Path path) {
    return Files.isRegularFile(path) || !Files.exists(path);
  }

  private static Object identify(Path path) {
    try {
      Object key = Files.readAttributes(path, BasicFileAttributes.class).fileKey();
      return key != null ? key : path;
    } catch (IOException alreadyRemoved) {
      return path;
    }
  }
}
