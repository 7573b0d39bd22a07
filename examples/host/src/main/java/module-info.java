/** The compiler and the modules need not be named: the VM finds them on the module path. */
module example {
  requires dev.jlua.vm;

  provides dev.jlua.LuaModule with
      example.ChecksumModule;
}
