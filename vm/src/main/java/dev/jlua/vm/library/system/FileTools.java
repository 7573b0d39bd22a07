package dev.jlua.vm.library.system;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.NonReadableChannelException;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.OverlappingFileLockException;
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
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** The system calls behind the {@code lfs} module: folders, links, attributes and locks. */
public final class FileTools {
  private static final int FOLDER_MODE = 0040755;
  private static final int LINK_MODE = 0120777;
  private static final int FILE_MODE = 0100644;

  private final FileSystem files;
  private final List<FileLock> locks = new ArrayList<>();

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
      if (!Files.readAttributes(path, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS)
          .isDirectory()) {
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
      if (symbolic) {
        Files.createSymbolicLink(files.entry(name), FileSystem.parse(target));
      } else {
        Files.createLink(files.entry(name), files.entry(target));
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

  /** Locks part of a file against other processes, without waiting. Length 0 means all the rest. */
  public void lock(Stream stream, boolean shared, long start, long length) throws SystemException {
    // A process's new lock replaces its old ones, which Java would call a conflict.
    unlock(stream, start, length);
    try {
      FileLock lock = channelOf(stream).tryLock(start, extent(start, length), shared);
      if (lock == null) {
        throw new SystemException(SystemException.TRY_AGAIN);
      }
      locks.add(lock);
    } catch (OverlappingFileLockException e) {
      throw new SystemException(SystemException.TRY_AGAIN);
    } catch (NonReadableChannelException | NonWritableChannelException e) {
      throw new SystemException(SystemException.BAD_DESCRIPTOR);
    } catch (IOException e) {
      throw SystemException.of(e);
    }
  }

  /** Releases each of the stream's locks that touches the given part of the file. */
  public void unlock(Stream stream, long start, long length) throws SystemException {
    FileChannel channel = channelOf(stream);
    long extent = extent(start, length);
    try {
      for (Iterator<FileLock> held = locks.iterator(); held.hasNext(); ) {
        FileLock lock = held.next();
        if (lock.isValid() && channel.equals(lock.channel()) && lock.overlaps(start, extent)) {
          lock.release();
        }
        if (!lock.isValid()) {
          held.remove();
        }
      }
    } catch (IOException e) {
      throw SystemException.of(e);
    }
  }

  private void setTimes(String name, FileTime accessed, FileTime modified) throws SystemException {
    try {
      Files.getFileAttributeView(files.target(name), BasicFileAttributeView.class)
          .setTimes(modified, accessed, null);
    } catch (IOException e) {
      throw SystemException.of(e);
    }
  }

  private static long extent(long start, long length) throws SystemException {
    if (start < 0 || length < 0 || start + length < 0) {
      throw new SystemException(SystemException.INVALID_ARGUMENT);
    }
    return length == 0 ? Long.MAX_VALUE - start : length;
  }

  private static FileChannel channelOf(Stream stream) throws SystemException {
    FileChannel channel = stream.channel();
    if (channel == null) {
      throw new SystemException(SystemException.BAD_DESCRIPTOR);
    }
    return channel;
  }
}
