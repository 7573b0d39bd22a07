package dev.jlua.vm.library;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Userdata;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.error.LuaError;
import dev.jlua.vm.interpreter.error.StackLevel;
import dev.jlua.vm.library.load.ChunkLoader;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.library.support.Library;
import dev.jlua.vm.library.support.LibraryText;
import dev.jlua.vm.library.support.ModuleTable;
import dev.jlua.vm.library.support.ResultPusher;
import dev.jlua.vm.library.system.Host;
import dev.jlua.vm.text.Bytes;
import java.io.File;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The {@code package} table, {@code require} and {@code module}. */
final class PackageLibrary extends Library {
  private static final int LOADLIB = 0;
  private static final int SEEALL = 1;
  private static final int MODULE = 2;
  private static final int REQUIRE = 3;
  private static final int PRELOAD_SEARCHER = 4;
  private static final int LUA_SEARCHER = 5;
  private static final int NATIVE_SEARCHER = 6;
  private static final int ROOT_SEARCHER = 7;
  private static final int BUILT_IN_LOADER = 8;
  private static final int SEARCHPATH = 9;

  private static final String[] NAMES = {
    "loadlib",
    "seeall",
    "module",
    "require",
    "preload_searcher",
    "lua_searcher",
    "native_searcher",
    "root_searcher",
    "built_in_loader",
    "searchpath"
  };

  /**
   * The values that each function keeps: the package table, and the mark of a module in loading.
   */
  private static final int PACKAGE = 0;

  private static final int LOADING = 1;

  private static final String DEFAULT_PATH =
      "./?.lua;/usr/local/share/lua/5.1/?.lua;/usr/local/share/lua/5.1/?/init.lua;"
          + "/usr/local/lib/lua/5.1/?.lua;/usr/local/lib/lua/5.1/?/init.lua;"
          + "/usr/share/lua/5.1/?.lua;/usr/share/lua/5.1/?/init.lua";
  private static final String DEFAULT_NATIVE_PATH =
      "./?.so;/usr/local/lib/lua/5.1/?.so;/usr/lib/x86_64-linux-gnu/lua/5.1/?.so;"
          + "/usr/lib/lua/5.1/?.so;/usr/local/lib/lua/5.1/loadall.so";
  private static final String NO_NATIVE_CODE =
      "jlua runs on the JVM and cannot load C modules (the manual lists those that are built in)";

  private final Host host;
  private final ChunkLoader loader;
  private final BuiltInModules builtIns;

  PackageLibrary(Host host, ChunkLoader loader, BuiltInModules builtIns) {
    super("package", NAMES);
    this.builtIns = builtIns;
    this.host = host;
    this.loader = loader;
  }

  @Override
  public void open(Vm vm) {
    long table = openTable(vm, MODULE);
    int slot = vm.top();
    long loading = Userdata.create(vm.heap, "loading", 0, table);
    vm.push(loading);
    long searchers = FieldAccess.pushTable(vm, BUILT_IN_LOADER - PRELOAD_SEARCHER, 0);
    for (int id = PRELOAD_SEARCHER, count = 0; id < BUILT_IN_LOADER; id++) {
      if (!builtIns.isSandboxed || id == PRELOAD_SEARCHER || id == NATIVE_SEARCHER) {
        Tables.setIndex(vm.heap, searchers, ++count, newFunction(vm, id, table, loading));
      }
    }
    FieldAccess.set(vm, table, "loaders", searchers);
    FieldAccess.set(vm, table, "path", vm.string(path("LUA_PATH", DEFAULT_PATH)));
    FieldAccess.set(vm, table, "cpath", vm.string(path("LUA_CPATH", DEFAULT_NATIVE_PATH)));
    FieldAccess.set(vm, table, "config", vm.string(File.separator + "\n;\n?\n!\n-"));
    FieldAccess.set(vm, table, "loaded", ModuleTable.pushLoaded(vm));
    FieldAccess.set(vm, table, "preload", Tables.create(vm.heap));
    FieldAccess.set(vm, vm.globals(), NAMES[MODULE], newFunction(vm, MODULE, table, loading));
    FieldAccess.set(vm, vm.globals(), NAMES[REQUIRE], newFunction(vm, REQUIRE, table, loading));
    vm.setTop(slot);
  }

  /** Adds {@code package.searchpath}, except to a sandbox, which has no files. */
  void addSearchPath(Vm vm) {
    if (!builtIns.isSandboxed) {
      defineAll(vm, FieldAccess.get(vm, vm.globals(), "package"), SEARCHPATH, SEARCHPATH + 1);
    }
  }

  @Override
  public String nameOf(int id) {
    return id == MODULE || id == REQUIRE ? NAMES[id] : super.nameOf(id);
  }

  @Override
  public int call(Vm vm, int id) {
    return switch (id) {
      case LOADLIB -> refuseLibrary(vm);
      case SEEALL -> seeAll(vm);
      case MODULE -> module(vm);
      case REQUIRE -> require(vm);
      case PRELOAD_SEARCHER -> searchPreloads(vm);
      case LUA_SEARCHER -> searchFiles(vm);
      case NATIVE_SEARCHER -> searchBuiltIns(vm);
      case ROOT_SEARCHER -> searchRoot(vm);
      case BUILT_IN_LOADER -> openBuiltIn(vm);
      case SEARCHPATH -> searchPath(vm);
      default -> throw unknown(id);
    };
  }

  private long newFunction(Vm vm, int id, long table, long loading) {
    long function = vm.newNative(this, id, 2);
    Closures.setEnvironment(vm.heap, function, table);
    Closures.setUpvalue(vm.heap, function, PACKAGE, table);
    Closures.setUpvalue(vm.heap, function, LOADING, loading);
    return function;
  }

  private String path(String variable, String fallback) {
    String value = host.variable(variable);
    return value == null ? fallback : value.replace(";;", ";" + fallback + ";");
  }

  private static int require(Vm vm) {
    String name = ArgumentCheck.text(vm, 1);
    long loading = kept(vm, LOADING);
    long loaded = ModuleTable.pushLoaded(vm);
    long module = FieldAccess.push(vm, loaded, name);
    if (module == loading) {
      throw vm.error("loop or previous error loading module '" + name + "'");
    }
    if (Values.isTruthy(module)) {
      return 1;
    }
    pushLoader(vm, name);
    FieldAccess.assign(vm, loaded, name, loading);
    module = callWithName(vm, name);
    if (module != NIL) {
      FieldAccess.assign(vm, loaded, name, module);
    }
    if (FieldAccess.push(vm, loaded, name) == loading) {
      FieldAccess.assign(vm, loaded, name, Values.TRUE);
      vm.push(Values.TRUE);
    }
    return 1;
  }

  /** Asks each searcher in turn, and gathers their reasons in case none finds the module. */
  private static void pushLoader(Vm vm, String name) {
    long searchers = FieldAccess.push(vm, kept(vm, PACKAGE), "loaders");
    if (!Values.isTable(searchers)) {
      throw vm.error("'package.loaders' must be a table");
    }
    int start = vm.buffer.size();
    for (int index = 1; Tables.getIndex(vm.heap, searchers, index) != NIL; index++) {
      vm.push(Tables.getIndex(vm.heap, searchers, index));
      long answer = callWithName(vm, name);
      if (Values.isFunction(answer)) {
        vm.buffer.setSize(start);
        return;
      }
      if (ArgumentCheck.isText(answer)) {
        vm.buffer.appendValue(answer);
      }
      vm.pop();
    }
    throw vm.error(
        "module '" + name + "' not found:" + ArgumentCheck.toText(vm, vm.buffer.finish(start)));
  }

  /** Replaces the function on top of the stack by its result, and returns that. */
  private static long callWithName(Vm vm, String name) {
    int slot = vm.top() - 1;
    vm.push(vm.string(name));
    vm.call(slot, 1);
    return vm.get(slot);
  }

  private static int searchPreloads(Vm vm) {
    String name = ArgumentCheck.text(vm, 1);
    long preloads = FieldAccess.push(vm, kept(vm, PACKAGE), "preload");
    if (!Values.isTable(preloads)) {
      throw vm.error("'package.preload' must be a table");
    }
    return FieldAccess.push(vm, preloads, name) != NIL
        ? 1
        : ResultPusher.text(vm, "\n\tno field package.preload['" + name + "']");
  }

  private int searchFiles(Vm vm) {
    String file = findFile(vm, ArgumentCheck.text(vm, 1), "path");
    if (file != null && !loader.loadFile(file)) {
      throw loadingError(vm, file, ArgumentCheck.toText(vm, vm.pop()));
    }
    return 1;
  }

  /** The built-in modules take the place of C modules, so a Lua file of the same name wins. */
  private int searchBuiltIns(Vm vm) {
    String name = ArgumentCheck.text(vm, 1);
    if (builtIns.find(name) != null) {
      return ResultPusher.value(vm, newFunctionKeeping(vm, BUILT_IN_LOADER, vm.string(name)));
    }
    if (builtIns.pushHostsOpener(name)) {
      return 1;
    }
    return builtIns.isSandboxed
        ? ResultPusher.text(vm, "\n\tno module '" + name + "' in the sandbox")
        : refuseNative(vm, name);
  }

  private int searchRoot(Vm vm) {
    String name = ArgumentCheck.text(vm, 1);
    int dot = name.indexOf('.');
    if (dot < 0) {
      return 0;
    }
    String file = findFile(vm, name.substring(0, dot), "cpath");
    // The file may well be there for another module, so this is no reason to stop the search.
    return file == null
        ? 1
        : ResultPusher.text(
            vm, "\n\tno module '" + name + "' in file '" + file + "' (" + NO_NATIVE_CODE + ")");
  }

  private int refuseNative(Vm vm, String name) {
    String file = findFile(vm, name, "cpath");
    if (file != null) {
      throw loadingError(vm, file, NO_NATIVE_CODE);
    }
    return 1;
  }

  private static int refuseLibrary(Vm vm) {
    String file = ArgumentCheck.text(vm, 1);
    ArgumentCheck.string(vm, 2);
    return ResultPusher.failure(vm, file + ": " + NO_NATIVE_CODE) + ResultPusher.text(vm, "absent");
  }

  private int openBuiltIn(Vm vm) {
    Objects.requireNonNull(builtIns.find(ArgumentCheck.toText(vm, kept(vm, 0)))).open(vm);
    return 1;
  }

  /** Returns the first readable file on a path; or null, after pushing the list of those tried. */
  private @Nullable String findFile(Vm vm, String name, String field) {
    long value = FieldAccess.push(vm, kept(vm, PACKAGE), field);
    if (!ArgumentCheck.isText(value)) {
      throw vm.error("'package." + field + "' must be a string");
    }
    int start = vm.buffer.size();
    for (String template : ArgumentCheck.toText(vm, value).split(";", -1)) {
      if (!template.isEmpty()) {
        String file = template.replace("?", name.replace('.', File.separatorChar));
        vm.charge(1 + file.length() / Bytes.BYTES_PER_STEP);
        String found = readable(file);
        if (found != null) {
          vm.buffer.setSize(start);
          return found;
        }
        LibraryText.append(vm, "\n\tno file '" + file + "'");
      }
    }
    vm.push(vm.buffer.finish(start));
    return null;
  }

  private int searchPath(Vm vm) {
    String name = ArgumentCheck.text(vm, 1);
    String path = ArgumentCheck.text(vm, 2);
    String separator = ArgumentCheck.text(vm, 3, ".");
    String replacement = ArgumentCheck.text(vm, 4, File.separator);
    String stem = separator.isEmpty() ? name : name.replace(separator, replacement);
    int start = vm.buffer.size();
    for (String template : path.split(";", -1)) {
      String file = template.replace("?", stem);
      vm.charge(1 + file.length() / Bytes.BYTES_PER_STEP);
      if (host.files().isReadable(file)) {
        vm.buffer.setSize(start);
        return ResultPusher.text(vm, file);
      }
      LibraryText.append(vm, (vm.buffer.size() == start ? "" : "\n\t") + "no file '" + file + "'");
    }
    return ResultPusher.value(vm, NIL) + ResultPusher.value(vm, vm.buffer.finish(start));
  }

  private @Nullable String readable(String file) {
    if (host.files().isReadable(file)) {
      return file;
    }
    return file.endsWith(".lua") && host.files().isReadable(file + "c") ? file + "c" : null;
  }

  private static LuaError loadingError(Vm vm, String file, String reason) {
    return vm.error(
        "error loading module '"
            + ArgumentCheck.text(vm, 1)
            + "' from file '"
            + file
            + "':\n\t"
            + reason);
  }

  private static int module(Vm vm) {
    String name = ArgumentCheck.text(vm, 1);
    int count = vm.argumentCount();
    long module = ModuleTable.push(vm, name, 1);
    if (FieldAccess.push(vm, module, "_NAME") == NIL) {
      FieldAccess.assign(vm, module, "_M", module);
      FieldAccess.assign(vm, module, "_NAME", vm.string(name));
      FieldAccess.assign(
          vm, module, "_PACKAGE", vm.string(name.substring(0, name.lastIndexOf('.') + 1)));
    }
    StackLevel caller = StackLevel.at(vm.heap, vm.thread(), 1);
    if (caller == null || !Values.isClosure(caller.function())) {
      throw vm.error("'module' not called from a Lua function");
    }
    Closures.setEnvironment(vm.heap, caller.function(), module);
    for (int position = 2; position <= count; position++) {
      vm.push(vm.argument(position));
      vm.push(module);
      vm.call(vm.top() - 2, 0);
    }
    return 0;
  }

  private static int seeAll(Vm vm) {
    long module = ArgumentCheck.table(vm, 1);
    if (!Tables.hasMetatable(vm.heap, module)) {
      Tables.setMetatable(vm.heap, module, Tables.create(vm.heap, 0, 1));
    }
    FieldAccess.assign(vm, Tables.metatable(vm.heap, module), "__index", vm.globals());
    return 0;
  }
}
