package dev.jlua.vm.library;

import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.base.BaseLibrary;
import dev.jlua.vm.library.base.CoroutineLibrary;
import dev.jlua.vm.library.collector.CollectorModule;
import dev.jlua.vm.library.debug.DebugLibrary;
import dev.jlua.vm.library.io.IoLibrary;
import dev.jlua.vm.library.io.OsLibrary;
import dev.jlua.vm.library.later.LaterFunctions;
import dev.jlua.vm.library.later.PackFunctions;
import dev.jlua.vm.library.later.Utf8Library;
import dev.jlua.vm.library.load.ChunkLoader;
import dev.jlua.vm.library.load.ClassPathSearcher;
import dev.jlua.vm.library.math.Bit32Module;
import dev.jlua.vm.library.math.MathLibrary;
import dev.jlua.vm.library.string.StringLibrary;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.library.support.Library;
import dev.jlua.vm.library.support.ModuleTable;
import dev.jlua.vm.library.system.Host;
import dev.jlua.vm.library.table.TableLibrary;
import java.util.List;
import java.util.Set;

/** The libraries of one state. Open them all, or just those that its scripts may have. */
public final class StandardLibraries {
  private final Vm vm;
  private final Host host;
  private final ChunkLoader loader;
  private final BuiltInModules modules;
  private final PackageLibrary packages;

  /** Prepares the libraries of a state that sees the world through a host. */
  public StandardLibraries(Vm vm, Host host) {
    this.vm = vm;
    this.host = host;
    this.loader = new ChunkLoader(vm, host);
    this.modules = new BuiltInModules(host);
    this.packages = new PackageLibrary(host, loader, modules);
  }

  /** What loads files and strings for this state. */
  public ChunkLoader loader() {
    return loader;
  }

  /** Opens every library, in the reference's order. */
  public void openAll() {
    for (String name :
        new String[] {
          "_G", "coroutine", "package", "table", "io", "os", "string", "math", "debug"
        }) {
      open(name);
    }
  }

  /** Opens only what cannot reach outside the state. */
  public void openSandbox() {
    for (Library library : adoptSandbox()) {
      library.open(vm);
      vm.pop();
    }
  }

  /** Stands behind the functions of a state that is a copy of an opened sandbox. */
  public List<Library> adoptSandbox() {
    modules.isSandboxed = true;
    vm.loader.setAcceptsChunks(false);
    List<Library> libraries =
        List.of(
            new BaseLibrary(host, loader),
            new CoroutineLibrary(),
            packages,
            new TableLibrary(),
            new OsLibrary(host),
            new StringLibrary(),
            new MathLibrary(),
            new Sandbox());
    for (Library library : libraries) {
      vm.natives.register(library);
    }
    return libraries;
  }

  /** Adds the functions of the extended dialect to the opened libraries. */
  public void openLaterFunctions() {
    for (Library library :
        List.of(new LaterFunctions(loader), new PackFunctions(), new Utf8Library())) {
      library.open(vm);
      vm.pop();
    }
    packages.addSearchPath(vm);
    new Bit32Module().open(vm);
    long bit32 = vm.get(vm.top() - 1);
    FieldAccess.set(vm, vm.globals(), "bit32", bit32);
    FieldAccess.set(vm, ModuleTable.pushLoaded(vm), "bit32", bit32);
    vm.setTop(vm.top() - 2);
  }

  /** Has {@code require} look in a folder of the class path, right after its preloads. */
  public void searchClassPath(ClassLoader classes, String folder) {
    new ClassPathSearcher(loader, classes, folder).open(vm);
    vm.pop();
  }

  /** Opens one library by its name in {@code package.loaded}. */
  public void open(String name) {
    Library library =
        switch (name) {
          case "_G" -> new BaseLibrary(host, loader);
          case "coroutine" -> new CoroutineLibrary();
          case "package" -> packages;
          case "table" -> new TableLibrary();
          case "io" -> new IoLibrary(host);
          case "os" -> new OsLibrary(host);
          case "string" -> new StringLibrary();
          case "math" -> new MathLibrary();
          case "debug" -> new DebugLibrary(host, loader);
          default -> throw new IllegalArgumentException("there is no library '" + name + "'");
        };
    library.open(vm);
    vm.pop();
  }

  /** Lets a sandbox require {@code jlua.gc}, for its {@code step_for}. */
  public void allowTimedCollection() {
    modules.add("jlua.gc", new CollectorModule(host, true));
  }

  /**
   * Names the modules written in Java that a sandbox may require, if they stay inside the state.
   */
  public void allowModules(Set<String> names) {
    modules.allowed = names;
  }

  /** Has {@code require} ask for the modules of the host's libraries, after the built-in ones. */
  public void searchHostsModules(ModuleFinder finder) {
    modules.ofHost = finder;
  }
}
