package dev.jlua;

import java.util.HashMap;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Opens a {@link LuaModule} for {@code require}. */
record ModuleBridge(LuaModule module) implements JavaFunction {
  /** Stays null after a failed search, so that each {@code require} can say what is wrong. */
  private static final AtomicReference<@Nullable Map<String, LuaModule>> INSTALLED =
      new AtomicReference<>();

  /** Returns the function that opens a module, or null if no library provides it. */
  static @Nullable JavaFunction find(String name) {
    Map<String, LuaModule> installed = INSTALLED.get();
    if (installed == null) {
      installed = new HashMap<>();
      try {
        for (LuaModule module :
            ServiceLoader.load(LuaModule.class, LuaModule.class.getClassLoader())) {
          installed.putIfAbsent(module.name(), module);
        }
      } catch (ServiceConfigurationError | LinkageError broken) {
        throw new LuaException(
            "a Java library's module cannot be loaded: " + broken.getMessage(), broken);
      }
      INSTALLED.set(installed);
    }
    LuaModule module = installed.get(name);
    return module == null ? null : new ModuleBridge(module);
  }

  @Override
  public @Nullable Object call(Arguments arguments) throws Exception {
    return module.open(arguments.lua());
  }
}
