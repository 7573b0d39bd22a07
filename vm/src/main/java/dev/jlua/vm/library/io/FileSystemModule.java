package dev.jlua.vm.library.io;

import dev.jlua.vm.heap.Userdata;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Faults;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.library.support.Library;
import dev.jlua.vm.library.support.ResultPusher;
import dev.jlua.vm.library.system.FileTools;
import dev.jlua.vm.library.system.Host;
import dev.jlua.vm.library.system.Stream;
import dev.jlua.vm.library.system.SystemException;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The {@code lfs} module, with the functions and messages of LuaFileSystem 1.8.0. */
public final class FileSystemModule extends Library {
  private static final int ATTRIBUTES = 0;
  private static final int CHDIR = 1;
  private static final int CURRENTDIR = 2;
  private static final int DIR = 3;
  private static final int LINK = 4;
  private static final int LOCK = 5;
  private static final int MKDIR = 6;
  private static final int RMDIR = 7;
  private static final int SYMLINKATTRIBUTES = 8;
  private static final int SETMODE = 9;
  private static final int TOUCH = 10;
  private static final int UNLOCK = 11;
  private static final int LOCK_DIR = 12;
  private static final int FOLDER_NEXT = 13;
  private static final int FOLDER_CLOSE = 14;
  private static final int LOCK_FREE = 15;

  private static final String[] NAMES = {
    "attributes",
    "chdir",
    "currentdir",
    "dir",
    "link",
    "lock",
    "mkdir",
    "rmdir",
    "symlinkattributes",
    "setmode",
    "touch",
    "unlock",
    "lock_dir",
    "next",
    "close",
    "free"
  };

  private static final String FOLDER_METATABLE = "directory metatable";
  private static final String LOCK_METATABLE = "lock metatable";

  /** The names that {@code lfs.dir} has yet to give; null once it is closed. */
  private static final class Folder {
    @Nullable Iterator<String> names;
  }

  /** The link that {@code lfs.lock_dir} made; null once it is freed. */
  private static final class FolderLock {
    @Nullable String link;
  }

  private final Host host;
  private final FileTools tools;

  public FileSystemModule(Host host) {
    super("lfs", NAMES);
    this.host = host;
    this.tools = new FileTools(host.files());
  }

  @Override
  public void open(Vm vm) {
    defineMetatable(vm, FOLDER_METATABLE, FOLDER_NEXT, FOLDER_CLOSE);
    defineMetatable(vm, LOCK_METATABLE, LOCK_FREE, LOCK_FREE);
    long table = FieldAccess.pushTable(vm, 0, FOLDER_NEXT);
    defineAll(vm, table, 0, FOLDER_NEXT);
    FieldAccess.assign(vm, vm.globals(), "lfs", table);
    FieldAccess.set(vm, table, "_COPYRIGHT", vm.string("Part of jlua, under the MIT licence"));
    FieldAccess.set(
        vm, table, "_DESCRIPTION", vm.string("The interface of LuaFileSystem, built into jlua"));
    FieldAccess.set(vm, table, "_VERSION", vm.string("LuaFileSystem 1.8.0"));
  }

  /** The last method also serves as the finalizer. */
  private void defineMetatable(Vm vm, String name, int firstMethod, int lastMethod) {
    int slot = vm.top();
    long metatable = FieldAccess.pushRegistered(vm, name);
    long methods = FieldAccess.pushTable(vm, 0, 0);
    defineAll(vm, methods, firstMethod, lastMethod + 1);
    FieldAccess.set(vm, metatable, "__index", methods);
    FieldAccess.set(vm, metatable, "__gc", newFunction(vm, lastMethod));
    vm.setTop(slot);
  }

  @Override
  public int call(Vm vm, int id) {
    try {
      return switch (id) {
        case ATTRIBUTES, SYMLINKATTRIBUTES -> FileAttributes.push(vm, tools, id == ATTRIBUTES);
        case CHDIR -> changeFolder(vm);
        case CURRENTDIR -> ResultPusher.text(vm, tools.currentFolder());
        case DIR -> list(vm);
        case LOCK, UNLOCK -> lock(vm, id);
        case SETMODE -> setMode(vm);
        case LOCK_DIR -> lockFolder(vm);
        case FOLDER_NEXT -> nextName(vm);
        case FOLDER_CLOSE -> closeFolder(vm);
        case LOCK_FREE -> freeLock(vm);
        case MKDIR, RMDIR, LINK, TOUCH -> change(vm, id);
        default -> throw unknown(id);
      };
    } catch (SystemException e) {
      return ResultPusher.failure(vm, null, e);
    }
  }

  private int change(Vm vm, int id) throws SystemException {
    String name = ArgumentCheck.text(vm, 1);
    if (id == MKDIR) {
      tools.makeFolder(name);
    } else if (id == RMDIR) {
      tools.removeFolder(name);
    } else if (id == LINK) {
      tools.link(
          /* target= */ name,
          /* name= */ ArgumentCheck.text(vm, 2),
          Values.isTruthy(vm.argument(3)));
    } else if (vm.argumentCount() == 1) {
      tools.touch(name);
    } else {
      long accessed = ArgumentCheck.wide(vm, 2, 0);
      tools.touch(name, accessed, ArgumentCheck.wide(vm, 3, accessed));
    }
    return ResultPusher.bool(vm, true);
  }

  private int changeFolder(Vm vm) {
    String name = ArgumentCheck.text(vm, 1);
    try {
      host.files().changeFolder(name);
      return ResultPusher.bool(vm, true);
    } catch (SystemException e) {
      return ResultPusher.failure(
          vm, "Unable to change working directory to '" + name + "'\n" + e.reason() + "\n");
    }
  }

  private int list(Vm vm) {
    String name = ArgumentCheck.text(vm, 1);
    List<String> names;
    try {
      names = tools.list(name);
    } catch (SystemException e) {
      throw vm.error("cannot open " + name + ": " + e.reason());
    }
    Folder folder = new Folder();
    folder.names = names.iterator();
    vm.push(newFunction(vm, FOLDER_NEXT));
    // An estimate of what a Java string of an ordinary name takes.
    return 1 + pushObject(vm, folder, 64L * names.size(), FOLDER_METATABLE);
  }

  private static int nextName(Vm vm) {
    Folder folder = payload(vm, Folder.class, FOLDER_METATABLE);
    if (folder.names == null) {
      throw Faults.badArgument(vm, 1, "closed directory");
    }
    return folder.names.hasNext() ? ResultPusher.text(vm, folder.names.next()) : closeFolder(vm);
  }

  private static int closeFolder(Vm vm) {
    payload(vm, Folder.class, FOLDER_METATABLE).names = null;
    return 0;
  }

  private int lock(Vm vm, int id) {
    Stream stream = openStream(vm, id);
    String mode = id == LOCK ? ArgumentCheck.text(vm, 2) : "u";
    int position = id == LOCK ? 3 : 2;
    long start = ArgumentCheck.wide(vm, position, 0);
    long length = ArgumentCheck.wide(vm, position + 1, 0);
    try {
      if (mode.startsWith("u")) {
        host.locks().unlock(stream, start, length);
      } else if (mode.startsWith("r") || mode.startsWith("w")) {
        host.locks().lock(stream, mode.startsWith("r"), start, length);
      } else {
        throw vm.error("lock: invalid mode");
      }
      return ResultPusher.bool(vm, true);
    } catch (SystemException e) {
      return ResultPusher.failure(vm, e.reason());
    }
  }

  /** Files have no text mode here, so the old mode is always "binary". */
  private static int setMode(Vm vm) {
    openStream(vm, SETMODE);
    ArgumentCheck.option(vm, 2, null, new String[] {"binary", "text"});
    return ResultPusher.bool(vm, true) + ResultPusher.text(vm, "binary");
  }

  private int lockFolder(Vm vm) {
    FolderLock lock = new FolderLock();
    String link = ArgumentCheck.text(vm, 1) + "/lockfile.lfs";
    pushObject(vm, lock, link.length(), LOCK_METATABLE);
    try {
      tools.link("lock", link, true);
    } catch (SystemException e) {
      return ResultPusher.failure(vm, e.reason());
    }
    lock.link = link;
    return 1;
  }

  private int freeLock(Vm vm) {
    FolderLock lock = payload(vm, FolderLock.class, LOCK_METATABLE);
    try {
      if (lock.link != null) {
        host.files().remove(lock.link);
      }
    } catch (SystemException e) {
      // Someone else has removed the link, so the folder is free either way.
    }
    lock.link = null;
    return 0;
  }

  private static Stream openStream(Vm vm, int id) {
    Stream stream = IoLibrary.stream(vm);
    if (stream.isClosed()) {
      throw vm.error(NAMES[id] + ": closed file");
    }
    return stream;
  }

  private static int pushObject(Vm vm, Object payload, long bytes, String metatableName) {
    long metatable = FieldAccess.pushRegistered(vm, metatableName);
    long object = Userdata.create(vm.heap, payload, bytes, vm.globals());
    Userdata.setMetatable(vm.heap, object, metatable);
    vm.set(vm.top() - 1, object);
    return 1;
  }

  private static <T> T payload(Vm vm, Class<T> type, String metatableName) {
    long value = vm.argument(1);
    if (!Values.isUserdata(value) || !type.isInstance(Userdata.payload(vm.heap, value))) {
      throw Faults.wrongArgumentType(vm, 1, metatableName);
    }
    return type.cast(Userdata.payload(vm.heap, value));
  }
}
