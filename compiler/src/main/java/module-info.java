/** The Lua 5.1 compiler. It exports nothing: the VM finds it as a service, and people run jluac. */
module dev.jlua.compiler {
  requires dev.jlua.compat;
  requires static org.apache.commons.cli;
  requires static org.jspecify;

  provides dev.jlua.chunk.source.SourceCompiler with
      dev.jlua.compiler.LuaCompiler;
}
