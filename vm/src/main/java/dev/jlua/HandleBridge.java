package dev.jlua;

import dev.jlua.vm.heap.value.LuaType;
import dev.jlua.vm.host.convert.Coercion;
import dev.jlua.vm.host.convert.HandleAccess;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/** Shows this package's handles to {@code dev.jlua.vm.host.convert}, which lies below it. */
final class HandleBridge implements HandleAccess {
  static final Coercion COERCION = new Coercion(new HandleBridge());

  private HandleBridge() {}

  @Override
  public @Nullable LuaType luaTypeOf(Class<?> type) {
    if (type == LuaTable.class) {
      return LuaType.TABLE;
    } else if (type == LuaFunction.class) {
      return LuaType.FUNCTION;
    } else if (type == LuaCoroutine.class) {
      return LuaType.THREAD;
    }
    return type == LuaUserdata.class ? LuaType.USERDATA : null;
  }

  @Override
  public int lengthOf(Object table) {
    return ((LuaTable) table).length();
  }

  @Override
  public Object copyOf(Object table, Type type) {
    return ((LuaTable) table).copy(type);
  }

  @Override
  public Object implement(Object function, Type type) {
    return ((LuaFunction) function).implement(type);
  }

  @Override
  public @Nullable Object payloadOf(Object userdata) {
    return ((LuaUserdata) userdata).payload();
  }

  @Override
  public void release(@Nullable Object value) {
    ApiBridge.INSTANCE.release(value);
  }
}
