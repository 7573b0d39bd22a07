package dev.jlua.vm.jsr223.spi;

import java.util.function.Supplier;
import javax.script.ScriptEngine;
import javax.script.ScriptEngineFactory;

/**
 * The service through which the exported factory gets its engines.
 *
 * @param <B> the API's builder, which this package may not name
 */
public interface EngineMaker<B> {
  /** Makes an engine, which takes a new builder from {@code settings} for each state. */
  ScriptEngine newEngine(ScriptEngineFactory factory, Supplier<B> settings);
}
