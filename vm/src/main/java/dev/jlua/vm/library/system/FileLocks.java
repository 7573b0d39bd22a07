package dev.jlua.vm.library.system;

import java.io.IOException;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.util.ArrayList;
import java.util.List;

/**
 * The file locks of one state, by the rules that POSIX gives a process: they never conflict with
 * each other, a new one replaces what it covers, and closing a file drops all that are on it.
 *
 * <p>Java can neither change a lock nor let two overlap, so a change releases and locks again.
 */
public final class FileLocks {
  private record Held(Object file, ShelteredChannel channel, FileLock lock) {
    long start() {
      return lock.position();
    }

    long end() {
      return lock.position() + lock.size();
    }
  }

  private final List<Held> held = new ArrayList<>();

  FileLocks() {}

  /** Locks part of a file against other processes, without waiting. Length 0 means all the rest. */
  public void lock(Stream stream, boolean shared, long start, long length) throws SystemException {
    long end = end(start, length);
    if (shared ? !stream.isReadable() : !stream.isWritable()) {
      throw new SystemException(SystemException.BAD_DESCRIPTOR);
    }
    try {
      Device device = stream.device();
      ShelteredChannel channel = channelOf(device, shared);
      List<Held> replaced = release(identityOf(device), start, end);
      if (!take(identityOf(device), channel, start, end, shared)) {
        for (Held old : replaced) {
          retake(old, old.start(), old.end());
        }
        throw new SystemException(SystemException.TRY_AGAIN);
      }
      retakeOutside(replaced, start, end);
    } catch (IOException e) {
      throw SystemException.of(e);
    }
  }

  /** Unlocks part of a file. */
  public void unlock(Stream stream, long start, long length) throws SystemException {
    long end = end(start, length);
    try {
      retakeOutside(release(identityOf(stream.device()), start, end), start, end);
    } catch (IOException e) {
      throw SystemException.of(e);
    }
  }

  /** Drops the locks on the file of a device that is about to be closed. */
  void releaseAll(Device device) throws IOException {
    if (!held.isEmpty()) {
      release(identityOf(device), 0, Long.MAX_VALUE);
    }
  }

  /** Releases the whole of each lock that a range touches, and returns those locks. */
  private List<Held> release(Object file, long start, long end) throws IOException {
    List<Held> released = new ArrayList<>();
    for (Held one : held) {
      if (one.file().equals(file) && one.start() < end && start < one.end()) {
        released.add(one);
      }
    }
    held.removeAll(released);
    for (Held one : released) {
      one.lock().release();
    }
    return released;
  }

  private void retakeOutside(List<Held> released, long start, long end) throws IOException {
    for (Held old : released) {
      retake(old, old.start(), start);
      retake(old, end, old.end());
    }
  }

  private void retake(Held old, long start, long end) throws IOException {
    if (start < end && !take(old.file(), old.channel(), start, end, old.lock().isShared())) {
      throw SystemException.asIoException(SystemException.TRY_AGAIN);
    }
  }

  private boolean take(Object file, ShelteredChannel channel, long start, long end, boolean shared)
      throws IOException {
    try {
      FileLock lock = channel.tryLock(start, end - start, shared);
      return lock != null && held.add(new Held(file, channel, lock));
    } catch (OverlappingFileLockException heldElsewhereInThisJvm) {
      return false;
    }
  }

  private static Object identityOf(Device device) {
    return device instanceof FileDevice file ? file.identity : device;
  }

  private static ShelteredChannel channelOf(Device device, boolean shared) throws IOException {
    if (device instanceof FileDevice file) {
      return file.channelToLock(shared);
    }
    if (device instanceof StreamDevice standard) {
      return standard.channel();
    }
    throw SystemException.asIoException(SystemException.BAD_DESCRIPTOR);
  }

  private static long end(long start, long length) throws SystemException {
    if (start < 0 || length < 0 || start + length < 0) {
      throw new SystemException(SystemException.INVALID_ARGUMENT);
    }
    return length == 0 ? Long.MAX_VALUE : start + length;
  }
}
