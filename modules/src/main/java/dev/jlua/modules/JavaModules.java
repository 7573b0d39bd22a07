package dev.jlua.modules;

import dev.jlua.modules.json.JsonModule;
import dev.jlua.modules.peg.LpegModule;
import dev.jlua.vm.library.support.Library;
import dev.jlua.vm.library.support.ModuleSource;
import dev.jlua.vm.library.system.Host;
import org.jspecify.annotations.Nullable;

/** Makes the modules. No class of a module is loaded before a script asks for it. */
public final class JavaModules implements ModuleSource {
  @Override
  public @Nullable Library find(String name, Host host, boolean isSandboxed) {
    return switch (name) {
      case "lpeg" -> LpegModule.create();
      case "cjson" -> JsonModule.create(false);
      case "cjson.safe" -> JsonModule.create(true);
      default -> null;
    };
  }
}
