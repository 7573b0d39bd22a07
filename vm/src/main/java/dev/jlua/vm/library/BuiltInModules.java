package dev.jlua.vm.library;

import dev.jlua.vm.library.collector.CollectorModule;
import dev.jlua.vm.library.io.FileSystemModule;
import dev.jlua.vm.library.math.Bit32Module;
import dev.jlua.vm.library.math.BitModule;
import dev.jlua.vm.library.support.Library;
import dev.jlua.vm.library.support.ModuleSource;
import dev.jlua.vm.library.system.Host;
import dev.jlua.vm.library.table.TableNewModule;
import java.util.HashMap;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The modules of one state that are written in Java. Each is made when it is first asked for. */
final class BuiltInModules {
  private static final Set<String> IN_EVERY_SANDBOX = Set.of("bit", "bit32", "table.new");

  /** Looked up once, and only when a module is not found sooner. */
  private static final class Installed {
    static final @Nullable ModuleSource SOURCE =
        ServiceLoader.load(ModuleSource.class, ModuleSource.class.getClassLoader())
            .findFirst()
            .orElse(null);
  }

  /** What a sandbox may have besides. */
  Set<String> allowed = Set.of();

  boolean isSandboxed;
  @Nullable ModuleFinder ofHost;

  private final Host host;
  private final Map<String, Library> made = new HashMap<>();

  BuiltInModules(Host host) {
    this.host = host;
  }

  void add(String name, Library module) {
    made.put(name, module);
  }

  @Nullable Library find(String name) {
    Library module = made.get(name);
    if (module == null && mayHave(name)) {
      module = make(name);
      if (module != null) {
        add(name, module);
      }
    }
    return module;
  }

  /** Pushes the function that opens a module of one of the host's libraries, if there is one. */
  boolean pushHostsOpener(String name) {
    return ofHost != null && mayHave(name) && ofHost.pushOpener(name);
  }

  private boolean mayHave(String name) {
    return !isSandboxed || IN_EVERY_SANDBOX.contains(name) || allowed.contains(name);
  }

  private @Nullable Library make(String name) {
    return switch (name) {
      case "bit" -> new BitModule();
      case "bit32" -> new Bit32Module();
      case "jlua.gc" -> isSandboxed ? null : new CollectorModule(host, false);
      case "lfs" -> isSandboxed ? null : new FileSystemModule(host);
      case "table.new" -> new TableNewModule();
      default -> Installed.SOURCE == null ? null : Installed.SOURCE.find(name, host, isSandboxed);
    };
  }
}
