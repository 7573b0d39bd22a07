package dev.jlua;

import dev.jlua.vm.api.Internals;
import dev.jlua.vm.api.Machine;
import dev.jlua.vm.api.Settings;
import dev.jlua.vm.interpreter.LuaError;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Lets the jlua command at what this package does not export. */
final class CommandAccess extends Internals {
  @Override
  public Settings settings(Object builder) {
    return ((LuaBuilder) builder).settings;
  }

  @Override
  public Machine machine(Object lua) {
    return ((Lua) lua).state().machine;
  }

  @Override
  public Object load(Object lua, byte[] text, String chunkName, @Nullable IntConsumer observer) {
    State state = ((Lua) lua).state();
    long mark = state.enter();
    try {
      return take(state, state.machine.loader.loadTyped(text, chunkName), observer);
    } catch (RuntimeException | OutOfMemoryError thrown) {
      throw state.translate(thrown);
    } finally {
      state.leave(mark);
    }
  }

  @Override
  public Object loadFile(Object lua, @Nullable String name, @Nullable IntConsumer observer) {
    State state = ((Lua) lua).state();
    long mark = state.enter();
    try {
      return take(state, state.machine.loader.loadFile(name), observer);
    } catch (RuntimeException | OutOfMemoryError thrown) {
      throw state.translate(thrown);
    } finally {
      state.leave(mark);
    }
  }

  /** Takes what the libraries' loader has pushed: a function, or else an error. */
  private static LuaFunction take(State state, boolean isLoaded, @Nullable IntConsumer observer) {
    int slot = state.vm.top() - 1;
    if (!isLoaded) {
      throw state.failures.of(LuaError.Kind.RUNTIME, state.vm.get(slot), null);
    }
    if (observer != null) {
      observer.accept(slot);
    }
    return new LuaFunction(state.handles.share(state.vm.get(slot)));
  }

  @Override
  public RuntimeException translate(Machine machine, RuntimeException ending) {
    return Failures.ofEnding(ending, machine.vm);
  }
}
