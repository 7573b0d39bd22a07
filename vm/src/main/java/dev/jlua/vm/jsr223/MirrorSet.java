package dev.jlua.vm.jsr223;

import dev.jlua.LuaBuilder;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import javax.script.Bindings;

/**
 * The states that mirror one set of bindings: one for each kind of engine that has used them. It is
 * stored in those bindings, so it lives as long as they do. It names them in turn, so a copy of the
 * bindings, which has the same entry, can be told from the original.
 */
final class MirrorSet {
  static final String KEY = "jlua.scope";

  final Map<Supplier<LuaBuilder>, EngineState> bySettings = new ConcurrentHashMap<>();

  volatile Bindings bindings;

  MirrorSet(Bindings bindings) {
    this.bindings = bindings;
  }
}
