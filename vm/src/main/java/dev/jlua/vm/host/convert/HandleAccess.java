package dev.jlua.vm.host.convert;

import dev.jlua.vm.heap.value.LuaType;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/** What conversion needs of the API's handles, whose types it may not name. */
public interface HandleAccess {
  /** Returns the Lua type for which a class of handles stands, or null for any other class. */
  @Nullable LuaType luaTypeOf(Class<?> type);

  int lengthOf(Object table);

  /** Returns a deep copy of a table as a container type, or throws {@link Mismatch}. */
  Object copyOf(Object table, Type type);

  /** Returns an instance of a functional interface that calls a function. */
  Object implement(Object function, Type type);

  /** Returns the object that the host put into a userdata, or null. */
  @Nullable Object payloadOf(Object userdata);

  /** Closes a value if it is a handle. */
  void release(@Nullable Object value);
}
