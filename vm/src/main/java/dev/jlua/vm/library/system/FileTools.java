package dev.jlua.vm.library.system;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** The system calls behind the {@code lfs} module: folders, links and attributes. */
public final class FileTools {
  private static final int FOLDER_MODE = 0040755;
  private static final int LINK_MODE = 0120777;
  private static final int FILE_MODE = 0100644;

  private final FileSystem files;

  /** Makes the tools for one state's files. */
  public FileTools(FileSystem files) {
    this.files = files;
  }

  /**
   * C's {@code stat} or {@code lstat}, with the fields named as Java's "unix" view names them.
   * Times are in seconds. A system without that view gets a plausible mode and the basic fields.
   */
  public Map<String, Long> status(String name, boolean followLinks) throws SystemException {
    LinkOption[] options =
        followLinks ? new LinkOption[0] : new LinkOption[] {LinkOption.NOFOLLOW_LINKS};
    Path path = files.target(name);
    boolean unix = path.getFileSystem().supportedFileAttributeViews().contains("unix");
    String wanted = "size,lastAccessTime,lastModifiedTime,isDirectory,isSymbolicLink";
    try {
      Map<String, Object> found =
          Files.readAttributes(
              path,
              unix ? "unix:dev,ino,mode,nlink,uid,gid,rdev,ctime," + wanted : wanted,
              options);
      Map<String, Long> status = new HashMap<>();
      boolean folder = Boolean.TRUE.equals(found.get("isDirectory"));
      boolean link = Boolean.TRUE.equals(found.get("isSymbolicLink"));
      status.put("mode", (long) (folder ? FOLDER_MODE : link ? LINK_MODE : FILE_MODE));
      for (Map.Entry<String, Object> field : found.entrySet()) {
        if (field.getValue() instanceof FileTime time) {
          status.put(field.getKey(), time.toInstant().getEpochSecond());
        } else if (field.getValue() instanceof Number number) {
          status.put(field.getKey(), number.longValue());
        }
      }
      return status;
    } catch (IOException e) {
      throw SystemException.of(e);
    }
  }

  /** The names in a folder, in the system's order, after "." and "..". */
  public List<String> list(String name) throws SystemException {
    List<String> names = new ArrayList<>(List.of(".", ".."));
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(files.target(name))) {
      for (Path entry : entries) {
        names.add(FileSystem.nameOf(entry.getName(entry.getNameCount() - 1)));
      }
    } catch (DirectoryIteratorException e) {
      throw new SystemException(SystemException.INPUT_OUTPUT);
    } catch (IOException e) {
      throw SystemException.of(e);
    }
    return names;
  }

  /** C's {@code getcwd}. */
  public String currentFolder() throws SystemException {
    try {
      return FileSystem.nameOf(files.folder().toRealPath());
    } catch (IOException e) {
      throw SystemException.of(e);
    }
  }

  /** C's {@code mkdir}. */
  public void makeFolder(String name) throws SystemException {
    try {
      Files.createDirectory(files.entry(name));
    } catch (IOException e) {
      throw SystemException.of(e);
    }
  }

  /** C's {@code rmdir}. */
  public void removeFolder(String name) throws SystemException {
    try {
      Path path = files.entry(name);
      if (!FileSystem.isFolder(path)) {
        throw new SystemException(SystemException.NOT_A_FOLDER);
      }
      Files.delete(path);
    } catch (IOException e) {
      throw SystemException.of(e);
    }
  }

  /** C's {@code link} or {@code symlink}. */
  public void link(String target, String name, boolean symbolic) throws SystemException {
    try {
      Path link = files.entry(name);
      if (name.endsWith("/") && !Files.exists(link, LinkOption.NOFOLLOW_LINKS)) {
        throw new SystemException(SystemException.NO_SUCH_FILE);
      }
      if (symbolic) {
        Files.createSymbolicLink(link, FileSystem.parse(target));
        restoreSlashes(link, target);
      } else {
        Files.createLink(link, files.existingEntry(target));
      }
    } catch (UnsupportedOperationException e) {
      throw new SystemException(SystemException.NOT_SUPPORTED);
    } catch (IOException e) {
      throw SystemException.of(e);
    }
  }

  /** C's {@code readlink}. */
  public String linkTarget(String name) throws SystemException {
    try {
      return FileSystem.nameOf(Files.readSymbolicLink(files.target(name)));
    } catch (IOException e) {
      throw SystemException.of(e);
    }
  }

  /** C's {@code utime}, with times in seconds. */
  public void touch(String name, long accessed, long modified) throws SystemException {
    setTimes(
        name, FileTime.from(accessed, TimeUnit.SECONDS), FileTime.from(modified, TimeUnit.SECONDS));
  }

  /** Sets a file's times to the present. */
  public void touch(String name) throws SystemException {
    FileTime now = FileTime.fromMillis(System.currentTimeMillis());
    setTimes(name, now, now);
  }

  /** Java drops doubled and final slashes from a link's target, so {@code ln} makes it again. */
  private static void restoreSlashes(Path link, String target) throws IOException, SystemException {
    if (!ThisProcess.IS_WINDOWS
        && !FileSystem.nameOf(Files.readSymbolicLink(link)).equals(target)) {
      Files.delete(link);
      if (!Child.runQuietly("ln -s -- " + ShellCommand.spelled(target) + " " + word(link))) {
        Files.createSymbolicLink(link, FileSystem.parse(target));
      }
    }
  }

  private void setTimes(String name, FileTime accessed, FileTime modified) throws SystemException {
    try {
      Path path = files.target(name);
      boolean isSpecial = Files.readAttributes(path, BasicFileAttributes.class).isOther();
      if (ThisProcess.IS_WINDOWS || (!isSpecial && Files.isReadable(path))) {
        Files.getFileAttributeView(path, BasicFileAttributeView.class)
            .setTimes(modified, accessed, null);
        return;
      }
      // Java opens a file to set its times, and opening a named pipe waits for a writer.
      String command =
          touchCommand("-a", accessed, path) + " && " + touchCommand("-m", modified, path);
      if (!Child.runQuietly(command)) {
        throw new SystemException(SystemException.NOT_PERMITTED);
      }
    } catch (IOException e) {
      throw SystemException.of(e);
    }
  }

  private static String touchCommand(String which, FileTime time, Path path) {
    return "touch -c " + which + " -d " + time.toInstant() + " " + word(path);
  }

  private static String word(Path path) {
    return ShellCommand.spelled(FileSystem.nameOf(path));
  }
}
