package dev.jlua.vm.host;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.table.TableTraversal;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.host.convert.Coercion;
import dev.jlua.vm.host.convert.GenericTypes;
import dev.jlua.vm.host.convert.Mismatch;
import dev.jlua.vm.host.convert.ResultMaker;
import java.lang.reflect.Type;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes Java objects of Lua values. Making a handle is an allocation in the Lua heap. */
final class ToJava {
  private final HostState state;
  private final Heap heap;

  ToJava(HostState state) {
    this.state = state;
    this.heap = state.heap;
  }

  /** Returns a value's natural form. */
  @Nullable Object value(long value) {
    return Values.isNumber(value) ? (Object) Values.toDouble(value) : notNumber(value);
  }

  private @Nullable Object notNumber(long value) {
    if (Values.isString(value)) {
      return textOrBytes(value);
    } else if (Values.isReference(value)) {
      Object wrapped = state.objects.unwrap(value);
      return wrapped != null ? wrapped : state.api.newHandle(state.anchors.share(value));
    }
    return value == Values.NIL ? null : (Object) (value == Values.TRUE);
  }

  /** Returns an error's value. Unlike other handles, its own outlives the state. */
  @Nullable Object errorValue(long value) {
    if (Values.isTable(value)
        || (Values.isUserdata(value) && state.objects.unwrap(value) == null)) {
      Anchor anchor = state.anchors.add(value);
      anchor.outlivesState = true;
      return state.api.newHandle(anchor);
    }
    return value(value);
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
  <V> V results(int first, ResultMaker<V> results) {
    LuaThread thread = state.vm.thread();
    int count = thread.top - first;
    if (count == 1) {
      long value = thread.stack[first];
      return Values.isNumber(value)
          ? results.ofNumber(Values.toDouble(value))
          : results.ofValues(new Object[] {notNumber(value)});
    }
    return results.ofValues(array(thread, first, count));
  }

  @Nullable Object[] array(LuaThread thread, int first, int count) {
    @Nullable Object[] objects = new Object[count];
    Map<Long, @Nullable Object> longStrings = null;
    for (int index = 0; index < count; index++) {
      long value = thread.stack[first + index];
      if (Values.isLongString(value)) {
        longStrings = longStrings == null ? new HashMap<>() : longStrings;
        objects[index] = sharedText(value, longStrings);
      } else {
        objects[index] = value(value);
      }
    }
    return objects;
  }

  /** Returns the entries of a reachable table. */
  Map<Object, Object> entries(long table) {
    Map<Object, Object> entries = new LinkedHashMap<>();
    Map<Long, @Nullable Object> longStrings = new HashMap<>();
    int at = TableTraversal.firstEntryFrom(heap, table, 0);
    while (at != TableTraversal.END) {
      long value = TableTraversal.valueAt(heap, table, at);
      // In a weak table, making the key's handle could collect the value.
      state.vm.push(value);
      Object key = value(TableTraversal.keyAt(heap, table, at));
      Object item = Values.isLongString(value) ? sharedText(value, longStrings) : value(value);
      entries.put(Objects.requireNonNull(key), Objects.requireNonNull(item));
      state.vm.pop();
      at = TableTraversal.firstEntryFrom(heap, table, at + 1);
    }
    return entries;
  }

  /** A script must not fill the JVM by handing over one long string many times. */
  private Object sharedText(long string, Map<Long, @Nullable Object> copies) {
    Object copy = copies.get(string);
    if (copy == null) {
      heap.pin(string);
      copy = textOrBytes(string);
      copies.put(string, copy);
    }
    return copy;
  }

  /** Returns a reachable value as a given type, or throws {@link Mismatch}. */
  @Nullable Object convert(long value, Type type) {
    return Values.isTable(value) && Coercion.isContainer(GenericTypes.erase(type))
        ? new TableCopy(state).item(value, type)
        : state.api.coercion().convert(value(value), type);
  }
}
