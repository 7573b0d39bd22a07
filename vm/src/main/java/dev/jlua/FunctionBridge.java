package dev.jlua;

import dev.jlua.vm.host.HostCall;
import dev.jlua.vm.host.HostFunction;
import org.jspecify.annotations.Nullable;

/** Lets one state call {@link JavaFunction}s. */
final class FunctionBridge implements HostFunction.Adapter {
  private final Lua lua;

  FunctionBridge(Lua lua) {
    this.lua = lua;
  }

  @Override
  public @Nullable HostFunction adapt(Object object) {
    return object instanceof JavaFunction function ? new Adapted(lua, function) : null;
  }

  @Override
  public @Nullable HostFunction openerOf(String module) {
    JavaFunction opener = ModuleBridge.find(module);
    return opener == null ? null : adapt(opener);
  }

  /** A function with the state that calls it. */
  record Adapted(Lua lua, JavaFunction function) implements HostFunction {
    @Override
    public @Nullable Object call(HostCall call) throws Exception {
      Arguments arguments = new Arguments(lua, call);
      try {
        Object result = function.call(arguments);
        return result == arguments ? call : result;
      } finally {
        arguments.expire();
      }
    }
  }
}
