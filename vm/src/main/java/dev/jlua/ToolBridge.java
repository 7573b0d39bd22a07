package dev.jlua;

import dev.jlua.vm.host.Anchor;
import dev.jlua.vm.host.ApiInsides;
import dev.jlua.vm.host.HostState;
import dev.jlua.vm.host.setup.Settings;

/** Lets jlua's own commands at what this package does not export. */
final class ToolBridge extends ApiInsides<LuaBuilder, Lua, LuaFunction> {
  ToolBridge() {
    super(LuaBuilder.class, Lua.class, LuaFunction.class);
  }

  @Override
  public Settings settingsOf(LuaBuilder builder) {
    return builder.settings;
  }

  @Override
  public HostState stateOf(Lua lua) {
    return lua.state();
  }

  @Override
  public LuaFunction functionOf(Anchor anchor) {
    return new LuaFunction(anchor);
  }
}
