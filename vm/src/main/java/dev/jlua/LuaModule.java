package dev.jlua;

import org.jspecify.annotations.Nullable;

/**
 * A Lua module that a Java library provides through {@link java.util.ServiceLoader}. With the
 * library beside jlua on the class or module path, {@code require} finds the module after it has
 * searched {@code package.path}. A sandbox gets it only if its builder {@linkplain
 * LuaBuilder#allowModules names it}.
 *
 * <p>One instance serves all states and threads.
 */
public interface LuaModule {
  /** Returns the name that {@code require} knows it by. */
  String name();

  /**
   * Makes the module for one state, when that first requires it. An exception becomes a Lua error.
   *
   * @return what {@code require} returns, converted as the result of a {@link JavaFunction} is
   */
  @Nullable Object open(Lua lua) throws Exception;
}
