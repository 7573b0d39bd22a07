package dev.jlua;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.Userdata;
import dev.jlua.vm.heap.Values;
import dev.jlua.vm.interop.Types;
import java.lang.reflect.Type;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes Java objects of Lua values. Making a handle is an allocation in the Lua heap. */
final class ToJava {
  private final State state;
  private final Heap heap;

  ToJava(State state) {
    this.state = state;
    this.heap = state.heap;
  }

  static boolean needsHandle(long value) {
    return Values.isReference(value) && !Values.isString(value);
  }

  /** Returns a value's natural form. */
  @Nullable Object value(long value) {
    return Values.isNumber(value) ? (Object) Values.toDouble(value) : notNumber(value);
  }

  private @Nullable Object notNumber(long value) {
    if (Values.isString(value)) {
      return textOrBytes(value);
    } else if (Values.isTable(value)) {
      return new LuaTable(state, value);
    } else if (Values.isFunction(value)) {
      return new LuaFunction(state, value);
    } else if (Values.isThread(value)) {
      return new LuaCoroutine(state, value);
    } else if (Values.isUserdata(value)) {
      return Userdata.payload(heap, value) instanceof JavaObjects.Wrapper wrapper
          ? wrapper.object()
          : new LuaUserdata(state, value);
    }
    return value == Values.NIL ? null : (Object) (value == Values.TRUE);
  }

  private Object textOrBytes(long string) {
    byte[] bytes = Strings.bytes(heap, string);
    int offset = Strings.offset(heap, string);
    int length = Strings.length(heap, string);
    String text = new String(bytes, offset, length, StandardCharsets.UTF_8);
    if (text.indexOf('\uFFFD') < 0) {
      return text;
    }
    byte[] own = Strings.toBytes(heap, string);
    return Arrays.equals(own, text.getBytes(StandardCharsets.UTF_8)) ? text : own;
  }

  /** Returns the running thread's values from a slot up. */
  LuaValues values(int first) {
    LuaThread thread = state.vm.thread();
    int count = thread.top - first;
    if (count == 1) {
      long value = thread.stack[first];
      return Values.isNumber(value)
          ? new LuaValues(Values.toDouble(value))
          : new LuaValues(new Object[] {notNumber(value)});
    }
    return count == 0 ? LuaValues.NONE : new LuaValues(array(thread, first, count));
  }

  /** A script must not fill the JVM by passing one long string many times, so copies are shared. */
  @Nullable Object[] array(LuaThread thread, int first, int count) {
    @Nullable Object[] objects = new Object[count];
    Map<Long, @Nullable Object> longStrings = null;
    for (int index = 0; index < count; index++) {
      long value = thread.stack[first + index];
      if (Strings.isLong(value)) {
        longStrings = longStrings == null ? new HashMap<>() : longStrings;
        objects[index] = longStrings.computeIfAbsent(value, this::value);
      } else {
        objects[index] = value(value);
      }
    }
    return objects;
  }

  /** Returns a reachable value as a given type, or throws {@link Coercion.Mismatch}. */
  @Nullable Object convert(long value, Type type) {
    return Values.isTable(value) && Coercion.isContainer(Types.erase(type))
        ? new TableCopy(state).item(value, type)
        : Coercion.convert(value(value), type);
  }
}
