package dev.jlua.vm.library.io;

import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.library.support.ResultPusher;
import dev.jlua.vm.library.system.FileTools;
import dev.jlua.vm.library.system.SystemException;
import java.util.Map;

/** {@code lfs.attributes} and {@code lfs.symlinkattributes}. */
final class FileAttributes {
  private static final String[] NAMES = {
    "mode",
    "dev",
    "ino",
    "nlink",
    "uid",
    "gid",
    "rdev",
    "access",
    "modification",
    "change",
    "size",
    "permissions",
    "blocks",
    "blksize"
  };

  /** Java does not tell these, so they are worked out as for a common file system. */
  private static final int BLOCK_SIZE = 4096;

  private static final int SECTOR_SIZE = 512;

  private FileAttributes() {}

  static int push(Vm vm, FileTools tools, boolean followLinks) {
    String file = ArgumentCheck.text(vm, 1);
    String wanted = ArgumentCheck.isText(vm.argument(2)) ? ArgumentCheck.text(vm, 2) : null;
    if (!followLinks && "target".equals(wanted)) {
      try {
        return ResultPusher.text(vm, tools.linkTarget(file));
      } catch (SystemException e) {
        return ResultPusher.failure(vm, "could not obtain link target", e);
      }
    }
    try {
      Map<String, Long> status = tools.status(file, followLinks);
      if (wanted != null) {
        return ResultPusher.value(vm, attribute(vm, status, wanted));
      }
      long table =
          Values.isTable(vm.argument(2)) ? vm.argument(2) : FieldAccess.pushTable(vm, 0, 0);
      for (String name : NAMES) {
        FieldAccess.set(vm, table, name, attribute(vm, status, name));
      }
      if (kind(status).equals("link")) {
        FieldAccess.set(vm, table, "target", vm.string(tools.linkTarget(file)));
      }
      return ResultPusher.value(vm, table);
    } catch (SystemException e) {
      return ResultPusher.failure(vm, "cannot obtain information from file '" + file + "'", e);
    }
  }

  private static long attribute(Vm vm, Map<String, Long> status, String name) {
    return switch (name) {
      case "mode" -> vm.string(kind(status));
      case "permissions" -> vm.string(permissions(field(status, "mode")));
      case "dev", "ino", "nlink", "uid", "gid", "rdev", "size" -> number(field(status, name));
      case "access" -> number(field(status, "lastAccessTime"));
      case "modification" -> number(field(status, "lastModifiedTime"));
      case "change" -> number(status.getOrDefault("ctime", field(status, "lastModifiedTime")));
      case "blocks" -> {
        long blocks =
            kind(status).equals("link") ? 0 : (field(status, "size") + BLOCK_SIZE - 1) / BLOCK_SIZE;
        yield number(blocks * (BLOCK_SIZE / SECTOR_SIZE));
      }
      case "blksize" -> number(BLOCK_SIZE);
      default -> throw vm.error("invalid attribute name '" + name + "'");
    };
  }

  private static String kind(Map<String, Long> status) {
    return switch ((int) field(status, "mode") & 0170000) {
      case 0100000 -> "file";
      case 0040000 -> "directory";
      case 0120000 -> "link";
      case 0140000 -> "socket";
      case 0010000 -> "named pipe";
      case 0020000 -> "char device";
      case 0060000 -> "block device";
      default -> "other";
    };
  }

  private static String permissions(long mode) {
    char[] letters = "rwxrwxrwx".toCharArray();
    for (int index = 0; index < letters.length; index++) {
      letters[index] = (mode & (0400 >> index)) == 0 ? '-' : letters[index];
    }
    return new String(letters);
  }

  private static long field(Map<String, Long> status, String name) {
    return status.getOrDefault(name, 0L);
  }

  private static long number(long value) {
    return Values.number((double) value);
  }
}
