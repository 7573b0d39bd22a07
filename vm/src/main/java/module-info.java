/** The Lua 5.1 virtual machine. With {@code dev.jlua.compiler} present, it also loads source. */
module dev.jlua.vm {
  requires dev.jlua.compat;
  requires java.management;
  requires transitive java.scripting;
  requires static jdk.jfr;
  requires static org.jspecify;

  exports dev.jlua;
  exports dev.jlua.vm.tooling to
      dev.jlua.tools;

  uses dev.jlua.chunk.source.SourceCompiler;
  uses dev.jlua.vm.jsr223.spi.EngineMaker;

  provides dev.jlua.vm.jsr223.spi.EngineMaker with
      dev.jlua.vm.jsr223.LuaEngineMaker;
  provides javax.script.ScriptEngineFactory with
      dev.jlua.LuaScriptEngineFactory;
}
