package dev.jlua.vm.jsr223;

import dev.jlua.Lua;
import dev.jlua.LuaBuilder;
import dev.jlua.LuaHandle;
import dev.jlua.LuaTable;
import java.util.function.Supplier;
import javax.script.ScriptContext;
import org.jspecify.annotations.Nullable;

/** A Lua state that takes its streams and its global scope from a script context. */
final class EngineState {
  final Supplier<LuaBuilder> settings;
  final ContextStreams streams = new ContextStreams();
  final Lua lua;
  final LuaTable globals;
  final GlobalVariables variables;
  final GlobalScopeView globalScope;

  /** Null if the bindings are the state's own globals. */
  @Nullable BindingsMirror mirror;

  private final ContextInput input;
  private final LuaTable emptyTable;
  private volatile boolean isClosed;

  @SuppressWarnings("NullAway") // The parts only keep the reference to this until they run.
  EngineState(Supplier<LuaBuilder> settings) {
    this.settings = settings;
    // Through its input the Lua state refers to this, so any handle keeps this for the engine.
    input = new ContextInput(this);
    lua =
        settings
            .get()
            .input(input)
            .output(streams.output(false))
            .errorOutput(streams.output(true))
            .build();
    globals = lua.globals();
    emptyTable = lua.newTable();
    input.attach(globals);
    variables = new GlobalVariables(this, globals);
    globalScope = new GlobalScopeView(this);
  }

  /** Does work with a context's bindings and streams. */
  <T extends @Nullable Object> T within(ScriptContext context, Supplier<T> work) {
    BindingsMirror own = mirror;
    // A script may call the host, which evaluates another: the outer one's changes come first.
    boolean wasShowing = globalScope.hide();
    if (own != null) {
      own.enter();
    }
    try {
      globalScope.show(context);
      return withStreams(context, work);
    } finally {
      globalScope.hide();
      if (own != null) {
        own.leave();
      }
      ScriptContext outer = streams.context();
      if (wasShowing && outer != null) {
        globalScope.show(outer);
      }
    }
  }

  <T extends @Nullable Object> T withStreams(ScriptContext context, Supplier<T> work) {
    input.readFrom(context.getReader());
    ScriptContext outer = streams.use(context);
    try {
      return work.get();
    } finally {
      streams.use(outer);
      if (outer != null) {
        input.readFrom(outer.getReader());
      }
    }
  }

  /** Whether a handle stands for an object of this state. A closed one throws. */
  boolean owns(LuaHandle handle) {
    try {
      emptyTable.rawGet(handle);
      return true;
    } catch (IllegalArgumentException ofAnotherState) {
      return false;
    }
  }

  boolean isClosed() {
    return isClosed;
  }

  void close() {
    lua.close();
    isClosed = true;
    if (mirror != null) {
      mirror.withdraw();
    }
  }

  /** Closes a value if it is a handle. */
  static void release(@Nullable Object value) {
    if (value instanceof LuaHandle handle) {
      handle.close();
    }
  }
}
