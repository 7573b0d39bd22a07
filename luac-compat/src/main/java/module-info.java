/** The Lua 5.1 chunk format, shared by the compiler and the VM. It has no public API. */
module dev.jlua.compat {
  requires static org.jspecify;

  exports dev.jlua.chunk to
      dev.jlua.compiler,
      dev.jlua.vm;
  exports dev.jlua.chunk.format to
      dev.jlua.compiler,
      dev.jlua.vm;
  exports dev.jlua.chunk.number to
      dev.jlua.compiler,
      dev.jlua.vm;
  exports dev.jlua.chunk.source to
      dev.jlua.compiler,
      dev.jlua.vm;
  exports dev.jlua.chunk.verify to
      dev.jlua.compiler,
      dev.jlua.vm;
  exports dev.jlua.chunk.compare to
      dev.jlua.compiler;
  exports dev.jlua.chunk.view to
      dev.jlua.compiler;
}
