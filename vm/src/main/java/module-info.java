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
  exports dev.jlua.vm.heap to
      dev.jlua.modules;
  exports dev.jlua.vm.heap.function to
      dev.jlua.modules;
  exports dev.jlua.vm.heap.memory to
      dev.jlua.modules;
  exports dev.jlua.vm.heap.table to
      dev.jlua.modules;
  exports dev.jlua.vm.heap.value to
      dev.jlua.modules;
  exports dev.jlua.vm.interpreter to
      dev.jlua.modules;
  exports dev.jlua.vm.interpreter.error to
      dev.jlua.modules;
  exports dev.jlua.vm.interpreter.operation to
      dev.jlua.modules;
  exports dev.jlua.vm.library.support to
      dev.jlua.modules;
  exports dev.jlua.vm.library.system to
      dev.jlua.modules;
  exports dev.jlua.vm.text to
      dev.jlua.modules;

  uses dev.jlua.LuaModule;
  uses dev.jlua.vm.library.support.ModuleSource;
  uses dev.jlua.chunk.source.SourceCompiler;
  uses dev.jlua.vm.jsr223.spi.EngineMaker;

  provides dev.jlua.vm.jsr223.spi.EngineMaker with
      dev.jlua.vm.jsr223.LuaEngineMaker;
  provides javax.script.ScriptEngineFactory with
      dev.jlua.LuaScriptEngineFactory;
}
