package dev.jlua.vm.jsr223;

import dev.jlua.LuaBuilder;
import dev.jlua.vm.jsr223.spi.EngineMaker;
import java.util.function.Supplier;
import javax.script.ScriptEngine;
import javax.script.ScriptEngineFactory;

/** Provides this package's engine to the exported factory. */
public final class LuaEngineMaker implements EngineMaker<LuaBuilder> {
  @Override
  public ScriptEngine newEngine(ScriptEngineFactory factory, Supplier<LuaBuilder> settings) {
    return new LuaEngine(factory, settings);
  }
}
