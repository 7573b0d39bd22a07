package dev.jlua.modules;

import dev.jlua.modules.binary.MessagePackModule;
import dev.jlua.modules.binary.StructModule;
import dev.jlua.modules.json.JsonModule;
import dev.jlua.modules.mime.MimeModule;
import dev.jlua.modules.peg.LpegModule;
import dev.jlua.modules.socket.SocketModule;
import dev.jlua.modules.system.SystemModule;
import dev.jlua.modules.system.TermModule;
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
      case "cmsgpack" -> MessagePackModule.create();
      case "struct" -> StructModule.create();
      case "mime.core" -> MimeModule.create();
      default -> isSandboxed ? null : findReachingOut(name, host);
    };
  }

  private static @Nullable Library findReachingOut(String name, Host host) {
    return switch (name) {
      case "socket.core" -> SocketModule.create();
      case "system.core" -> SystemModule.create();
      case "term.core" -> TermModule.create(host);
      default -> null;
    };
  }
}
