package dev.jlua.vm.library.system;

import dev.jlua.io.ByteStrings;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Files by name, from a working folder of the state's own.
 *
 * <p>Java encodes a name in the locale's charset, which cannot spell every name, and under {@code
 * LC_ALL=C} none but ASCII ones. A path made from a {@code file:} URI takes its escapes as bytes,
 * whatever the locale, so other names travel that way.
 */
public final class FileSystem {
  private static final boolean NAMES_ARE_BYTES = File.separatorChar == '/';
  private static final String NAME_CHARACTERS =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

  /** Null while it is the process's own folder. */
  private @Nullable WorkingFolder chosenFolder;

  private @Nullable WorkingFolder processFolder;

  FileSystem(@Nullable Path folder) {
    chosenFolder = folder == null ? null : WorkingFolder.named(folder);
  }

  /** Opens a file for reading it through once. */
  public InputStream read(String name) throws SystemException {
    if (isPlain(name)) {
      try {
        // This spares a short script the loading of java.nio's channels.
        return new FileInputStream(name);
      } catch (FileNotFoundException e) {
        if (String.valueOf(e.getMessage()).endsWith("(No such file or directory)")) {
          throw new SystemException(SystemException.NO_SUCH_FILE);
        }
      }
    }
    try {
      return Files.newInputStream(target(name));
    } catch (IOException e) {
      throw SystemException.of(e);
    }
  }

  /** Whether {@code java.io} finds the same file by a name as C does. */
  private boolean isPlain(String name) {
    return chosenFolder == null && ByteStrings.isAscii(name) && !name.endsWith("/");
  }

  /** Whether a file can be opened for reading. */
  public boolean isReadable(String name) {
    try {
      // Most names that require tries are absent, and Java's exception for that takes microseconds.
      if (isPlain(name) ? !new File(name).exists() : !Files.exists(target(name))) {
        return false;
      }
      read(name).close();
      return true;
    } catch (SystemException | IOException e) {
      return false;
    }
  }

  /** C's {@code remove}, which takes a file or an empty folder. */
  public void remove(String name) throws SystemException {
    try {
      Files.delete(existingEntry(name));
    } catch (IOException e) {
      throw SystemException.of(e);
    }
  }

  /** C's {@code rename}. */
  public void rename(String from, String to) throws SystemException {
    try {
      Path source = existingEntry(from);
      if (to.endsWith("/") && !isFolder(source)) {
        throw new SystemException(SystemException.NOT_A_FOLDER);
      }
      Files.move(source, entry(to), StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw SystemException.of(e);
    }
  }

  /** Creates an empty file that only its owner can read, and returns its name. */
  public String createTemporary() throws SystemException {
    try {
      if (!NAMES_ARE_BYTES || !Files.isDirectory(Path.of("/tmp"))) {
        return nameOf(Files.createTempFile("lua_", ""));
      }
      FileAttribute<?> ownerOnly =
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"));
      while (true) {
        StringBuilder name = new StringBuilder("/tmp/lua_");
        for (int i = 0; i < 6; i++) {
          name.append(
              NAME_CHARACTERS.charAt(
                  ThreadLocalRandom.current().nextInt(NAME_CHARACTERS.length())));
        }
        try {
          return Files.createFile(Path.of(name.toString()), ownerOnly).toString();
        } catch (FileAlreadyExistsException e) {
          // Taken: try another.
        }
      }
    } catch (IOException e) {
      throw SystemException.of(e);
    }
  }

  /** The working folder. */
  public Path folder() {
    if (chosenFolder != null) {
      return chosenFolder.path();
    }
    if (processFolder == null) {
      processFolder = WorkingFolder.ofProcess();
    }
    return processFolder.path();
  }

  /** Changes the working folder of this state alone. */
  public void changeFolder(String name) throws SystemException {
    try {
      Path folder = target(name).toRealPath();
      if (!Files.isDirectory(folder)) {
        throw new SystemException(SystemException.NOT_A_FOLDER);
      }
      if (!Files.isExecutable(folder)) {
        throw new SystemException(SystemException.ACCESS_DENIED);
      }
      close();
      chosenFolder = WorkingFolder.enter(folder);
    } catch (IOException e) {
      throw SystemException.of(e);
    }
  }

  /** The bytes of a path's name. */
  public static String nameOf(Path path) {
    String text = path.toString();
    if (!NAMES_ARE_BYTES) {
      return ByteStrings.encode(text);
    }
    if (ByteStrings.isAscii(text) && text.indexOf('?') < 0) {
      return text;
    }
    String escaped = Path.of("/").resolve(path).toUri().getRawPath();
    StringBuilder name = new StringBuilder();
    int end = escaped.length() - (escaped.endsWith("/") && !text.endsWith("/") ? 1 : 0);
    for (int at = path.isAbsolute() ? 0 : 1; at < end; at++) {
      if (escaped.charAt(at) == '%') {
        name.append((char) Integer.parseInt(escaped, at + 1, at + 3, 16));
        at += 2;
      } else {
        name.append(escaped.charAt(at));
      }
    }
    return name.toString();
  }

  /** Lets go of the working folder. */
  void close() {
    if (chosenFolder != null) {
      chosenFolder.leave();
    }
  }

  boolean isInProcessFolder() {
    return chosenFolder == null;
  }

  /** The path of what a name leads to. Java drops a final slash, which insists on a folder. */
  public Path target(String name) throws SystemException {
    return name.endsWith("/") ? entry(name).resolve(".") : entry(name);
  }

  /** The path of a name's entry in its folder, for making or removing it. */
  Path entry(String name) throws SystemException {
    Path path = parse(name);
    return path.isAbsolute() ? path : folder().resolve(path);
  }

  /** A name as a path, which is relative if the name is. */
  static Path parse(String name) throws SystemException {
    if (name.isEmpty()) {
      throw new SystemException(SystemException.NO_SUCH_FILE);
    }
    try {
      if (!NAMES_ARE_BYTES || ByteStrings.isAscii(name)) {
        return Path.of(ByteStrings.decode(name));
      }
    } catch (InvalidPathException e) {
      throw new SystemException(SystemException.INVALID_ARGUMENT);
    }
    StringBuilder uri = new StringBuilder("file:///");
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      if (c != '/') {
        uri.append('%')
            .append(Character.forDigit(c >> 4, 16))
            .append(Character.forDigit(c & 15, 16));
      } else if (uri.charAt(uri.length() - 1) != '/') {
        uri.append(c);
      }
    }
    Path rooted = Path.of(URI.create(uri.toString()));
    return name.startsWith("/") ? rooted : rooted.subpath(0, rooted.getNameCount());
  }

  /** The entry of a name that must be a folder if it ends in a slash. */
  Path existingEntry(String name) throws SystemException, IOException {
    Path path = entry(name);
    if (name.endsWith("/") && !isFolder(path)) {
      throw new SystemException(SystemException.NOT_A_FOLDER);
    }
    return path;
  }

  /** Whether an entry, which must exist, is itself a folder. */
  static boolean isFolder(Path entry) throws IOException {
    return Files.readAttributes(entry, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS)
        .isDirectory();
  }
}
