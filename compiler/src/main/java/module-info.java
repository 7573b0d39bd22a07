/** The Lua 5.1 compiler. It has no public API: the VM finds it as a service. */
module dev.jlua.compiler {
  requires dev.jlua.compat;
  requires static org.jspecify;

  exports dev.jlua.compiler to
      dev.jlua.tools;

  provides dev.jlua.chunk.source.SourceCompiler with
      dev.jlua.compiler.LuaCompiler;
}
