package dev.jlua.vm.library.system;

import dev.jlua.vm.library.system.Stream.Buffering;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashSet;
import java.util.Set;

/** C's {@code fopen} and {@code tmpfile}. */
final class FileOpener {
  private FileOpener() {}

  static Stream open(Host host, String name, String mode) throws SystemException {
    char kind = mode.isEmpty() ? 0 : mode.charAt(0);
    if (kind != 'r' && kind != 'w' && kind != 'a') {
      throw new SystemException(SystemException.INVALID_ARGUMENT);
    }
    boolean both = mode.indexOf('+') > 0;
    boolean readable = kind == 'r' || both;
    boolean writable = kind != 'r' || both;
    if (kind != 'r' && name.endsWith("/")) {
      throw new SystemException(SystemException.IS_A_FOLDER);
    }
    Set<StandardOpenOption> options = new HashSet<>();
    if (readable) {
      options.add(StandardOpenOption.READ);
    }
    if (writable) {
      options.add(kind == 'a' && !both ? StandardOpenOption.APPEND : StandardOpenOption.WRITE);
    }
    if (kind != 'r') {
      options.add(
          mode.indexOf('x') > 0 ? StandardOpenOption.CREATE_NEW : StandardOpenOption.CREATE);
    }
    if (kind == 'w') {
      options.add(StandardOpenOption.TRUNCATE_EXISTING);
    }
    try {
      Path path = host.files().target(name);
      FileChannel channel = FileChannel.open(path, options);
      boolean terminal = name.startsWith("/dev/tty") || name.startsWith("/dev/pts/");
      Device device = new FileDevice(channel, kind == 'a' && both && Files.isRegularFile(path));
      return new Stream(
          host, device, readable, writable, terminal ? Buffering.LINE : Buffering.FULL);
    } catch (IOException e) {
      throw SystemException.of(e);
    }
  }

  static Stream openTemporary(Host host) throws SystemException {
    try {
      Path path = Files.createTempFile("lua_", null);
      FileChannel channel =
          FileChannel.open(
              path,
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
      return new Stream(host, new FileDevice(channel, false), true, true, Buffering.FULL);
    } catch (IOException e) {
      throw SystemException.of(e);
    }
  }
}
