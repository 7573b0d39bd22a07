/** The Lua 5.1 virtual machine. With {@code dev.jlua.compiler} present, it also loads source. */
module dev.jlua.vm {
  requires dev.jlua.compat;
  requires java.management;
  requires transitive java.scripting;
  requires static com.fasterxml.jackson.core;
  requires static java.logging;
  requires static jdk.jfr;
  requires static org.apache.commons.cli;
  requires static org.jline;
  requires static org.jspecify;

  exports dev.jlua;

  uses dev.jlua.chunk.source.SourceCompiler;

  provides javax.script.ScriptEngineFactory with
      dev.jlua.LuaScriptEngineFactory;
}
