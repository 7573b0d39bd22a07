/** The formats of chunks and snapshots, shared by the other modules. It has no public API. */
module dev.jlua.compat {
  requires static org.jspecify;

  exports dev.jlua.chunk to
      dev.jlua.compiler,
      dev.jlua.tools,
      dev.jlua.vm;
  exports dev.jlua.chunk.format to
      dev.jlua.compiler,
      dev.jlua.tools,
      dev.jlua.vm;
  exports dev.jlua.chunk.source to
      dev.jlua.compiler,
      dev.jlua.tools,
      dev.jlua.vm;
  exports dev.jlua.chunk.number to
      dev.jlua.compiler,
      dev.jlua.vm;
  exports dev.jlua.chunk.verify to
      dev.jlua.tools,
      dev.jlua.vm;
  exports dev.jlua.chunk.compare to
      dev.jlua.tools;
  exports dev.jlua.chunk.view to
      dev.jlua.tools;
  exports dev.jlua.io to
      dev.jlua.compiler,
      dev.jlua.modules,
      dev.jlua.tools,
      dev.jlua.vm;
  exports dev.jlua.snapshot to
      dev.jlua.tools,
      dev.jlua.vm;
}
