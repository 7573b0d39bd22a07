package dev.jlua.tools.jluac;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;

/** File names as the bytes that the system has for them, and the C library's words for failures. */
final class FileNameCodec {
  private static final Charset ENCODING =
      Charset.forName(System.getProperty("sun.jnu.encoding", "UTF-8"));

  private FileNameCodec() {}

  static byte[] bytes(String name) {
    return name.getBytes(ENCODING);
  }

  /** Returns the name with one char for each of its bytes. */
  static String printable(String name) {
    return new String(bytes(name), StandardCharsets.ISO_8859_1);
  }

  static Path path(String name) throws JluacException {
    try {
      return Path.of(name);
    } catch (InvalidPathException e) {
      throw new JluacException(
          "cannot open " + printable(name) + ": the name is not valid in " + ENCODING,
          "hint: choose a locale that fits it, such as LC_ALL=C.UTF-8\n");
    }
  }

  /** Returns such as {@code cannot open a.lua: No such file or directory}. */
  static JluacException cannot(String verb, String name, IOException cause) {
    return new JluacException(
        "cannot " + verb + " " + printable(name) + ": " + printable(reason(cause)));
  }

  private static String reason(IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return "No such file or directory";
    }
    if (cause instanceof AccessDeniedException) {
      return "Permission denied";
    }
    if (cause instanceof NotDirectoryException || cause instanceof FileAlreadyExistsException) {
      return cause instanceof NotDirectoryException ? "Not a directory" : "File exists";
    }
    if (cause instanceof FileSystemException system && system.getReason() != null) {
      return system.getReason();
    }
    return String.valueOf(cause.getMessage());
  }
}
