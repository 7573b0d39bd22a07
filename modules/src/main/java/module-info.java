/**
 * Lua's best-known C modules, written in Java. It has no API: with it present, {@code require}
 * finds them.
 */
module dev.jlua.modules {
  requires dev.jlua.compat;
  requires dev.jlua.vm;
  // For the options of TCP's keep-alive.
  requires jdk.net;
  requires static org.jspecify;

  provides dev.jlua.vm.library.support.ModuleSource with
      dev.jlua.modules.JavaModules;
}
