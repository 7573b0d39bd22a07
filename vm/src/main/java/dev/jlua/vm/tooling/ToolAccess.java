package dev.jlua.vm.tooling;

import dev.jlua.Lua;
import dev.jlua.LuaBuilder;
import dev.jlua.LuaException;
import dev.jlua.LuaFunction;
import dev.jlua.vm.host.ApiInsides;
import dev.jlua.vm.host.HostState;
import dev.jlua.vm.host.setup.Machine;
import dev.jlua.vm.host.setup.Settings;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A state as a command sees it: with names and messages as raw bytes, and with its VM for
 * diagnostics.
 */
public final class ToolAccess {
  private final HostState state;

  public ToolAccess(Lua lua) {
    state = insides().stateOf(lua);
  }

  /** Returns a builder's own settings, some of which the API has no method for. */
  public static Settings settingsOf(LuaBuilder builder) {
    return insides().settingsOf(builder);
  }

  public Machine machine() {
    return state.machine;
  }

  /** Makes a function as {@code loadstring} does, and shows its slot to an observer. */
  public LuaFunction load(byte[] text, String chunkName, @Nullable IntConsumer observer) {
    return insides().functionOf(state.factory.loadString(text, chunkName, observer));
  }

  /** Does the same as {@code loadfile} does; no name stands for standard input. */
  public LuaFunction loadFile(@Nullable String name, @Nullable IntConsumer observer) {
    return insides().functionOf(state.factory.loadFile(name, observer));
  }

  /** Returns the stop or {@code os.exit} that came from a finalizer as the state closed, if any. */
  public @Nullable LuaException endOfClosing() {
    try {
      state.checkEndOfClosing();
      return null;
    } catch (LuaException ending) {
      return ending;
    }
  }

  private static ApiInsides<LuaBuilder, Lua, LuaFunction> insides() {
    return ApiInsides.of(LuaBuilder.class, Lua.class, LuaFunction.class);
  }
}
