package dev.jlua;

import org.jspecify.annotations.Nullable;

/** A Lua function written in Java. One instance can serve any number of states. */
@FunctionalInterface
public interface JavaFunction {
  /**
   * Runs the function.
   *
   * @param arguments what the script passed; good until this returns
   * @return one <a href="package-summary.html#values">value</a>; or {@link LuaValues#of} for none
   *     or several; or what {@link Arguments#yield} returned; or a {@code CompletionStage}, whose
   *     result the script {@linkplain LuaFunction#callAsync waits for}
   * @throws Exception to raise a Lua error; if the script does not catch it, the host gets a {@link
   *     LuaException} with this as its cause
   */
  @Nullable Object call(Arguments arguments) throws Exception;
}
