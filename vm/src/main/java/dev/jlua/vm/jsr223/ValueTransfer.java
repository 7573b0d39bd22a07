package dev.jlua.vm.jsr223;

import dev.jlua.Arguments;
import dev.jlua.LuaException;
import dev.jlua.LuaFunction;
import dev.jlua.LuaHandle;
import dev.jlua.LuaTable;
import dev.jlua.LuaValues;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import javax.script.ScriptContext;
import org.jspecify.annotations.Nullable;

/**
 * Makes values fit for one state, whichever state they come from. A table is copied, with its
 * metatable and all the tables in it. A coroutine or a file becomes nil. A function cannot be
 * copied: it becomes one that says so when it is called, unless its state is linked to this one.
 */
final class ValueTransfer {
  private final EngineState target;
  private final @Nullable Link link;
  private final Map<LuaHandle, LuaHandle> copies = new HashMap<>();
  private final Deque<Map.Entry<LuaTable, LuaTable>> unfilled = new ArrayDeque<>();

  /** Two states with the same settings that may call each other, under the monitor of the first. */
  record Link(EngineState shared, EngineState user) {
    EngineState opposite(EngineState side) {
      return side == shared ? user : shared;
    }
  }

  ValueTransfer(EngineState target) {
    this(target, null);
  }

  ValueTransfer(EngineState target, @Nullable Link link) {
    this.target = target;
    this.link = link;
  }

  @Nullable Object[] copyAll(@Nullable Object[] values) {
    @Nullable Object[] all = new Object[values.length];
    for (int index = 0; index < all.length; index++) {
      all[index] = copy(values[index]);
    }
    return all;
  }

  @Nullable Object copy(@Nullable Object value) {
    if (!(value instanceof LuaHandle handle) || target.owns(handle)) {
      return value;
    }
    boolean isLinked = link != null && link.opposite(target).owns(handle);
    Object copy = standIn(handle, isLinked);
    while (!unfilled.isEmpty()) {
      Map.Entry<LuaTable, LuaTable> next = unfilled.remove();
      fill(next.getKey(), next.getValue(), isLinked);
    }
    return copy;
  }

  private void fill(LuaTable original, LuaTable copy, boolean isLinked) {
    for (Map.Entry<Object, Object> entry : original.entries().entrySet()) {
      Object key = standIn(entry.getKey(), isLinked);
      if (key != null) {
        copy.rawSet(key, standIn(entry.getValue(), isLinked));
      }
    }
    copy.setMetatable((LuaTable) standIn(original.metatable(), isLinked));
  }

  private @Nullable Object standIn(@Nullable Object value, boolean isLinked) {
    if (!(value instanceof LuaHandle handle)) {
      return value;
    }
    LuaHandle copy = copies.get(handle);
    if (copy == null && handle instanceof LuaTable table) {
      LuaTable empty = target.lua.newTable();
      unfilled.add(Map.entry(table, empty));
      copy = empty;
    } else if (copy == null && handle instanceof LuaFunction function) {
      copy = link != null && isLinked ? relay(function, target, link) : refusal();
    }
    if (copy != null) {
      copies.put(handle, copy);
    }
    return copy;
  }

  private LuaFunction refusal() {
    return target.lua.newFunction(ValueTransfer::refuse);
  }

  private static Object refuse(Arguments arguments) {
    throw new LuaException("attempt to call a function that belongs to other bindings");
  }

  private static LuaFunction relay(LuaFunction function, EngineState caller, Link link) {
    EngineState home = link.opposite(caller);
    return caller.lua.newFunction(
        arguments -> {
          synchronized (link.shared()) {
            Object[] given = new ValueTransfer(home, link).copyAll(arguments.toList().toArray());
            ScriptContext context = caller.streams.context();
            Supplier<LuaValues> call = () -> function.call(given);
            LuaValues results = context == null ? call.get() : home.withStreams(context, call);
            return LuaValues.of(
                new ValueTransfer(caller, link).copyAll(results.toList().toArray()));
          }
        });
  }
}
