package dev.jlua.vm.host;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import java.lang.reflect.Array;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes Lua values of Java objects. Each is pushed, which keeps it alive, and also returned. */
final class ToLua {
  /** How deep containers may nest, in either direction, so that a small Java stack suffices. */
  static final int MAX_DEPTH = 200;

  private final HostState state;
  private final Vm vm;
  private final Heap heap;

  ToLua(HostState state) {
    this.state = state;
    this.vm = state.vm;
    this.heap = state.heap;
  }

  /** Pushes the items of a varargs array, which is null when its one item was. */
  void pushAll(@Nullable Object @Nullable [] values) {
    if (values == null) {
      vm.push(Values.NIL);
      return;
    }
    for (Object value : values) {
      push(value);
    }
  }

  long push(@Nullable Object object) {
    long value;
    if (object instanceof Double number) {
      value = Values.foreignNumber(number);
    } else if (object instanceof Integer number) {
      value = Values.number(number);
    } else {
      return push(object, null, 0);
    }
    vm.push(value);
    return value;
  }

  private long push(@Nullable Object object, @Nullable Map<Object, Long> copies, int depth) {
    if (object == null) {
      return pushed(Values.NIL);
    } else if (object instanceof String text) {
      return pushText(text);
    } else if (object instanceof Boolean flag) {
      return pushed(Values.bool(flag));
    } else if (object instanceof byte[] bytes) {
      return pushed(Strings.create(heap, bytes));
    }
    Anchor anchor = object instanceof Anchor own ? own : state.api.anchorOf(object);
    if (anchor != null) {
      return anchor.pushOnto(state);
    }
    HostFunction function = object instanceof HostFunction own ? own : state.adapter.adapt(object);
    return function != null ? state.library.push(function) : pushOther(object, copies, depth);
  }

  private long pushOther(Object object, @Nullable Map<Object, Long> copies, int depth) {
    if (state.objects.isAllowed(object)) {
      return state.objects.push(object);
    } else if (object instanceof Number number) {
      return pushed(Values.foreignNumber(number.doubleValue()));
    } else if (object instanceof CharSequence || object instanceof Character) {
      return pushText(object.toString());
    } else if (object instanceof Enum<?> constant) {
      return pushText(constant.name());
    } else if (object instanceof Map
        || object instanceof Collection
        || object.getClass().isArray()) {
      return copies == null ? pushOutermostCopy(object) : pushCopy(object, copies, depth);
    }
    @Nullable Object[] items = state.api.itemsOf(object);
    return items == null ? state.objects.push(object) : push(Arrays.asList(items), copies, depth);
  }

  private long pushText(String text) {
    return pushed(Strings.create(heap, text.getBytes(StandardCharsets.UTF_8)));
  }

  private long pushed(long value) {
    vm.push(value);
    return value;
  }

  private long pushOutermostCopy(Object container) {
    int mark = heap.pinMark();
    try {
      return pushCopy(container, new IdentityHashMap<>(), 0);
    } finally {
      heap.unpinTo(mark);
    }
  }

  /** A container that occurs twice, or within itself, becomes one table. */
  private long pushCopy(Object container, Map<Object, Long> copies, int depth) {
    Long known = copies.get(container);
    if (known != null) {
      return pushed(known);
    }
    if (depth == MAX_DEPTH) {
      throw new IllegalArgumentException("containers nest more than " + MAX_DEPTH + " deep");
    }
    Object[] items = container instanceof Collection<?> collection ? collection.toArray() : null;
    int length =
        container instanceof Map ? 0 : items != null ? items.length : Array.getLength(container);
    long table = pushed(Tables.create(heap, length, 0));
    heap.pin(table);
    copies.put(container, table);
    int top = vm.top();
    if (container instanceof Map<?, ?> map) {
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        long key = push(entry.getKey(), copies, depth + 1);
        if (!Tables.isValidKey(key)) {
          throw new IllegalArgumentException("a table's key cannot be " + entry.getKey());
        }
        Tables.set(heap, table, key, push(entry.getValue(), copies, depth + 1));
        vm.setTop(top);
      }
    }
    for (int index = 0; index < length; index++) {
      Object item = items != null ? items[index] : Array.get(container, index);
      Tables.setIndex(heap, table, index + 1, push(item, copies, depth + 1));
      vm.setTop(top);
    }
    return table;
  }
}
